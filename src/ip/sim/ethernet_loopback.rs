//! 25G Ethernet in the simulator: a MAC's frames through the transmitter, a noisy line and the receiver.

use std::collections::VecDeque;
use std::io::{self, Read, Write};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Channel, Simulation, SublayerDriver, Totals, Trace};
use crate::code::{Code, Symbol};
use crate::error::Result;
use crate::ip::cores::{Kind, Options, Plan};
use crate::link::ethernet::model::pcs::{FrameReceiver, FrameSender};
use crate::link::ethernet::model::Block;
use crate::link::ethernet::{BLOCK_BITS, SYMBOL_BITS};

/// Words between markers. A short file then meets one, and the longest frames still leave it room.
const PERIOD: usize = 16;
/// The octets of a frame before its checksum.
const LENGTHS: std::ops::RangeInclusive<usize> = 60..=1514;

/// Sends a stream of bytes as frames of random lengths, back to back, once the receiver has locked on idles.
pub struct EthernetLoopback<R> {
    plan: Plan,
    channel: Channel,
    random: ChaCha8Rng,
    source: R,
    sender: FrameSender,
    transmitter: SublayerDriver,
    /// The errors of the rest of the word that is on the line.
    errors: VecDeque<Symbol>,
    receiver: SublayerDriver,
    pcs: FrameReceiver,
    /// The frames in flight, each with the number of its octets that are the source's.
    frames: VecDeque<(Vec<u8>, usize)>,
    has_locked: bool,
    /// Once the source has ended: the cycles for which its last frame may still be in flight.
    cycles_left: Option<usize>,
    flight: usize,
    totals: Totals,
}

impl<R: Read> EthernetLoopback<R> {
    pub fn new(code: &Code, options: &Options, channel: Channel, seed: u64, source: R) -> Result<Self> {
        let plan = Plan::new(Kind::Receiver, code, options)?;
        channel.check(code.n(), 1)?;
        let sublayer = options.sublayer.map(|sublayer| sublayer.with_period(PERIOD));
        let options = Options { sublayer, counters: true, counter_bits: None, ..options.clone() };
        let [sending, receiving] =
            [Kind::Transmitter, Kind::Receiver].map(|kind| Plan::new(kind, code, &options.only_for(kind)));
        let (sending, mut receiver, mut random) =
            (sending?, SublayerDriver::new(&receiving?), ChaCha8Rng::seed_from_u64(seed));
        receiver.push(&vec![0; random.gen_range(0..BLOCK_BITS)]);
        let latency = sending.latency() + plan.latency();
        Ok(Self {
            channel,
            random,
            source,
            sender: FrameSender::default(),
            transmitter: SublayerDriver::new(&sending),
            errors: VecDeque::new(),
            receiver,
            pcs: FrameReceiver::default(),
            frames: VecDeque::new(),
            has_locked: false,
            cycles_left: None,
            flight: latency + 2 * plan.cycles_per_frame(),
            totals: Totals { latency: latency as u64, ..Totals::default() },
            plan,
        })
    }

    fn next_blocks(&mut self) -> io::Result<Vec<Block>> {
        let mut frame = Vec::new();
        if self.has_locked && self.cycles_left.is_none() {
            self.source.by_ref().take(self.random.gen_range(LENGTHS) as u64).read_to_end(&mut frame)?;
            self.cycles_left = frame.is_empty().then_some(self.flight);
        }
        let length = frame.len();
        if length == 0 {
            return Ok(self.sender.idle(2));
        }
        frame.resize(length.max(*LENGTHS.start()), 0);
        frame.extend(crc32fast::hash(&frame).to_le_bytes());
        self.totals.frames += 1;
        self.frames.push_back((frame.clone(), length));
        Ok(self.sender.send(&frame))
    }

    /// What is XORed onto the line's next bit. Only words that may hold frames are damaged, and the counters see them all.
    fn next_error(&mut self) -> Symbol {
        if self.errors.is_empty() {
            let mut errors = vec![0; self.plan.code().n()];
            if self.has_locked && self.cycles_left.is_none() {
                errors = self.channel.damage(&errors, 1, SYMBOL_BITS, &mut self.random).symbols;
            }
            self.totals.errors_added += errors.iter().filter(|&&error| error != 0).count() as u64;
            self.errors.extend(
                errors.into_iter().flat_map(|error| (0..SYMBOL_BITS).map(move |bit| error >> bit & 1)),
            );
        }
        self.errors.pop_front().unwrap_or(0)
    }

    /// The source's bytes in a frame that the PCS has passed, unless a MAC would drop it.
    fn accept(&mut self, frame: &[u8]) -> Option<Vec<u8>> {
        let (octets, checksum) = frame.split_last_chunk()?;
        (crc32fast::hash(octets).to_le_bytes() == *checksum).then_some(())?;
        let place = self.frames.iter().position(|(sent, _)| sent == frame);
        self.totals.wrong_words += u64::from(place.is_none());
        self.totals.lost_frames += place? as u64;
        let (_, length) = self.frames.drain(..=place?).next_back()?;
        self.totals.bytes += length as u64;
        Some(octets[..length].to_vec())
    }
}

impl<R: Read> Simulation for EthernetLoopback<R> {
    fn plan(&self) -> &Plan {
        &self.plan
    }

    fn totals(&self) -> &Totals {
        &self.totals
    }

    fn trace<W: Write>(&mut self, file: W) -> io::Result<Trace<W>> {
        Trace::new(file, &[("transmitter", self.transmitter.ports()), ("receiver", self.receiver.ports())])
    }

    fn refill(&mut self) -> io::Result<bool> {
        if self.transmitter.is_hungry() {
            let bits: Vec<_> = self.next_blocks()?.into_iter().flat_map(Block::bits).collect();
            self.transmitter.push(&bits);
        }
        if self.cycles_left == Some(0) {
            let counts = &self.receiver.ports().counters;
            let [words, failed, corrected] = [&counts.words, &counts.failed_words, &counts.corrected_symbols]
                .map(|count| count.val().index() as u64);
            (self.totals.words, self.totals.failed_words, self.totals.corrected_symbols) =
                (words, failed, corrected);
            self.totals.lost_frames += self.frames.drain(..).len() as u64;
        }
        Ok(self.cycles_left != Some(0))
    }

    fn step<W: Write>(&mut self, mut trace: Option<&mut Trace<W>>) -> io::Result<Vec<u8>> {
        let mut traced = Ok(());
        let mut sample = |core, ports: &_| {
            if let (Some(trace), Ok(())) = (&mut trace, &traced) {
                traced = trace.sample(core, ports);
            }
        };
        let sent = self.transmitter.step(true, |ports| sample(0, ports)).map_or(Vec::new(), |beat| beat.bits);
        let line: Vec<_> = sent.into_iter().map(|bit| bit ^ self.next_error()).collect();
        self.receiver.push(&line);
        // The counts take a few cycles to settle.
        self.receiver.ports().counters_snapshot.next = (self.cycles_left == Some(8)).into();
        let given = self.receiver.step(true, |ports| sample(1, ports));
        traced?;
        trace.map_or(Ok(()), Trace::end_cycle)?;
        self.totals.cycles += 1;
        self.totals.input_cycles += u64::from(!line.is_empty());
        self.totals.symbols = self.totals.input_cycles * line.len() as u64 / SYMBOL_BITS as u64;
        self.cycles_left = self.cycles_left.map(|cycles| cycles - 1);
        self.has_locked |= given.as_ref().is_some_and(|beat| beat.is_real);
        let frame = given.and_then(|beat| self.pcs.receive(Block::from_bits(&beat.bits)));
        Ok(frame.and_then(|frame| self.accept(&frame)).unwrap_or_default())
    }
}
