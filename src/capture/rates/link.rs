//! The frames that a whole link loses in Gaussian noise, from its transmitter to its receiver.

use std::collections::VecDeque;

use rand::Rng;
use rand_distr::StandardNormal;

use super::simulation::Estimate;
use crate::capture::files::soft;
use crate::code::Symbol;
use crate::link::{Line, LineBits, LinkFrame, ModelReceiver, ModelTransmitter};

/// A point is measured until this many frames were lost, which gives about ±20%.
const ENOUGH_LOST_FRAMES: u64 = 100;
/// More frames than any receiver holds.
const MOST_IN_FLIGHT: usize = 512;

/// The result at one Eb/N0.
#[derive(Clone, Debug, Default)]
pub struct LinkMeasurement {
    pub ebn0_db: f64,
    /// The share of the channel bits whose sign was wrong.
    pub input_ber: f64,
    pub frames: u64,
    /// Those that did not come back good and exact, and those that were good and not what was sent.
    pub lost_frames: u64,
    pub wrong_frames: u64,
    in_flight: VecDeque<Vec<Symbol>>,
}

impl LinkMeasurement {
    pub fn frame_errors(&self) -> Estimate {
        Estimate::of(self.lost_frames as f64, self.frames as f64)
    }

    fn count(&mut self, frames: Vec<LinkFrame>) {
        for frame in frames.into_iter().filter(LinkFrame::is_good) {
            match self.in_flight.iter().position(|message| *message == frame.message) {
                Some(passed_over) => {
                    self.lost_frames += passed_over as u64;
                    self.in_flight.drain(..=passed_over);
                }
                None => self.wrong_frames += 1,
            }
        }
        let overdue = self.in_flight.len().saturating_sub(MOST_IN_FLIGHT);
        self.lost_frames += self.in_flight.drain(..overdue).len() as u64;
    }
}

/// Sends up to `most_frames` of random messages by BPSK. The receiver is the one that `decode` runs on a file of floats.
pub fn simulate(
    line: &Line,
    dual_basis: bool,
    ebn0_db: f64,
    most_frames: u64,
    random: &mut impl Rng,
) -> LinkMeasurement {
    let (format, prefix) = (&line.format, line.format.message_start());
    // The marker and both codes' redundancy take their energy from the message bits.
    let rate = format.efficiency() * line.bits_per_beat() / line.beat_values() as f64;
    let deviation = (2.0 * rate * 10f64.powf(ebn0_db / 10.0)).sqrt().recip() as f32;
    let (mut transmitter, mut receiver) =
        (ModelTransmitter::new(line, dual_basis), ModelReceiver::new(line, dual_basis));
    let (mut point, [leading, trailing]) =
        (LinkMeasurement { ebn0_db, ..Default::default() }, format.protocol.fillers());
    let (mut fillers, mut bits, mut wrong_bits, mut is_last) = (leading, 0, 0, false);
    while !is_last {
        let fresh =
            (prefix.len()..format.message_length()).map(|_| random.gen_range(0..1 << format.code.m()));
        let message: Vec<Symbol> = prefix.iter().copied().chain(fresh).collect();
        point.frames += 1;
        is_last = (point.frames >= most_frames || point.lost_frames >= ENOUGH_LOST_FRAMES)
            && point.frames.is_multiple_of(format.group() as u64);
        let mut sent = LineBits::default();
        let messages = fillers.iter().chain([&message]).chain(trailing.iter().filter(|_| is_last));
        messages.for_each(|message| transmitter.send(message, &mut sent));
        fillers.clear();
        point.in_flight.push_back(message);
        let noisy = |bit: bool| {
            let value = if bit { 1.0 } else { -1.0 } + deviation * random.sample::<f32, _>(StandardNormal);
            wrong_bits += u64::from((value > 0.0) != bit);
            value
        };
        let values: Vec<f32> = sent.bits_from(0).map(noisy).collect();
        bits += sent.end();
        point.count(receiver.receive(&soft::quantise(&values, line.value_bits()), line.value_bits()));
    }
    point.count(receiver.finish().0);
    point.lost_frames += point.in_flight.drain(..).len() as u64;
    LinkMeasurement { input_ber: wrong_bits as f64 / bits as f64, ..point }
}
