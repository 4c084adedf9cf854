//! The testbench of a receiver or a transmitter.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::beats::{lanes_of, one, status, Beat, Layout};
use crate::code::Symbol;
use crate::ip::cores::{Kind, Plan};
use crate::ip::export::template::fill;
use crate::link::{LineBits, LineFormat, LinkFrame, ModelReceiver, ModelTransmitter};

/// Frames, beside those that a link needs to lock and to empty itself.
const FRAMES: usize = 7;

/// The texts of the testbench, its stimulus and its expected output. `wiring` declares and connects the core.
pub fn texts(plan: &Plan, format: &LineFormat, name: &str, wiring: &[(&str, &str)]) -> [String; 3] {
    let (random, m) = (&mut ChaCha8Rng::seed_from_u64(1), format.code.m());
    let count = FRAMES + format.protocol.fillers().concat().len();
    let message = |_| (0..format.message_length()).map(|_| random.gen_range(0..1 << m)).collect();
    let messages: Vec<Vec<Symbol>> = (0..count).map(message).collect();
    let (mut transmitter, mut line) =
        (ModelTransmitter::new(format, plan.options().dual_basis), LineBits::default());
    messages.iter().for_each(|message| transmitter.send(message, &mut line));

    let (inputs, outputs, alarm) = if plan.kind() == Kind::Transmitter {
        let inputs = messages.iter().map(|message| message_beats(plan, message)).collect();
        (inputs, vec![line_beats("m_axis_tdata", format, &line)], "1'b0")
    } else {
        let (mut line, mut receiver) =
            (damaged(format, &line, random), ModelReceiver::new(format, plan.options().dual_basis));
        let mut frames = receiver.receive(&line.symbols(0, line.end() as usize, 1), 1);
        let ending = receiver.end();
        ending.close(&mut line);
        frames.extend(ending.frames);
        let outputs = frames.iter().map(|frame| frame_beats(plan, frame)).collect();
        (vec![line_beats("s_axis_tdata", format, &line)], outputs, "overflow")
    };
    let beats_in = |frames: &Vec<Vec<Beat>>| frames.iter().map(Vec::len).sum::<usize>().to_string();
    let values = [
        ("NAME", name),
        ("IN_BEATS", &beats_in(&inputs)),
        ("OUT_BEATS", &beats_in(&outputs)),
        ("SPACING", &plan.cycles_per_line_beat().to_string()),
        ("QUIET_CYCLES", &(plan.latency() + 4 * plan.cycles_per_frame() + 100).to_string()),
        ("OVERFLOW", alarm),
    ];
    [
        fill(include_str!("link.v.in"), &[&values, wiring].concat()),
        Layout::new(plan, true).render(&inputs),
        Layout::new(plan, false).render(&outputs),
    ]
}

/// `line` behind some noise and inverted, with a few wrong bits in each frame. It loses a bit three frames from its end.
fn damaged(format: &LineFormat, line: &LineBits, random: &mut impl Rng) -> LineBits {
    let (mut damaged, period) = (LineBits::default(), format.period() as u64);
    damaged.push(random.gen(), 43);
    let error_rate = (format.code.t() * format.depth) as f64 / (3 * period) as f64;
    for end in (1..=line.end()).filter(|&end| end != line.end() - 3 * period - period / 2) {
        damaged.push(!line.before(end) ^ u64::from(random.gen_bool(error_rate)), 1);
    }
    damaged
}

/// The whole beats of `line`.
fn line_beats(port: &'static str, format: &LineFormat, line: &LineBits) -> Vec<Beat> {
    let (width, lane_bits) = (format.line_bits as u64, format.line_bits.min(8));
    let lanes = |beat: u64| line.symbols(beat * width, format.line_bits / lane_bits, lane_bits);
    let beat = |beat| Beat::from([(port, lanes(beat).into_iter().map(|lane| Some(lane.into())).collect())]);
    (0..line.end() / width).map(beat).collect()
}

fn message_beats(plan: &Plan, message: &[Symbol]) -> Vec<Beat> {
    let count = message.len().div_ceil(plan.options().lanes);
    let beat = |beat| {
        Beat::from([
            ("s_axis_tdata", lanes_of(plan, beat, message.len(), |at| Some(message[at].into()))),
            ("s_axis_tlast", one(beat + 1 == count)),
        ])
    };
    (0..count).map(beat).collect()
}

fn frame_beats(plan: &Plan, LinkFrame { message, words, misframed, .. }: &LinkFrame) -> Vec<Beat> {
    let count = message.len().div_ceil(plan.options().lanes);
    let word_status = |word: &Option<usize>| Some(status(word.is_none(), *misframed, word.unwrap_or(0)));
    let beat = |beat| {
        Beat::from([
            ("m_axis_tdata", lanes_of(plan, beat, message.len(), |at| Some(message[at].into()))),
            ("m_axis_tkeep", lanes_of(plan, beat, message.len(), |_| Some(u128::MAX))),
            ("m_axis_tuser", one(status(words.contains(&None), *misframed, words.iter().flatten().sum()))),
            ("m_axis_word_status", words.iter().map(word_status).collect()),
            ("m_axis_tlast", one(beat + 1 == count)),
        ])
    };
    (0..count).map(beat).collect()
}
