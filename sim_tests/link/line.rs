//! Lines to test with, and what the model and the hardware make of them.

use rand::Rng;
use rsfec::internals::{Line, LineBits, LineFormat, LinkFrame, LinkState, Plan};
use rsfec::internals::{ModelReceiver, ModelTransmitter, ReceiverDriver};
use rsfec::Symbol;

use crate::support::traffic::plan;
use crate::support::words::random_symbols;

/// A bit in each.
pub type Bits = Vec<Symbol>;
pub type Message = Vec<Symbol>;

pub struct TestLink {
    pub flags: String,
    pub receiver: Plan,
    pub line: Line,
    pub format: LineFormat,
}

pub fn noise(bits: usize, random: &mut impl Rng) -> Bits {
    random_symbols(bits, 1, random)
}

/// So many `bits` of one byte repeated.
pub fn fill(byte: u8, bits: usize) -> Bits {
    (0..bits).map(|bit| Symbol::from(byte >> (7 - bit % 8) & 1)).collect()
}

pub fn packed(line: &[Symbol]) -> Vec<u8> {
    let byte = |bits: &[u16]| bits.iter().zip((0..8).rev()).map(|(&bit, place)| (bit as u8) << place).sum();
    line.chunks(8).map(byte).collect()
}

pub fn bytes(messages: &[Message]) -> Vec<u8> {
    messages.concat().into_iter().map(|symbol| symbol as u8).collect()
}

pub fn invert(bits: &mut [Symbol]) {
    bits.iter_mut().for_each(|bit| *bit ^= 1);
}

pub fn add_bit_errors(bits: &mut [Symbol], rate: f64, random: &mut impl Rng) {
    bits.iter_mut().for_each(|bit| *bit ^= Symbol::from(random.gen_bool(rate)));
}

/// The line with `change` bits more at `at`, or fewer.
pub fn slipped(line: &[Symbol], at: usize, change: isize, random: &mut impl Rng) -> Bits {
    let (extra, lost) = (change.max(0) as usize, (-change).max(0) as usize);
    [&line[..at], &noise(extra, random), &line[at + lost..]].concat()
}

pub fn good(frames: &[LinkFrame]) -> Vec<Message> {
    frames.iter().filter(|frame| frame.is_good()).map(|frame| frame.message.clone()).collect()
}

/// How many of the `sent` messages are not among the good frames. Every good frame must be one, in their order.
#[track_caller]
pub fn lost(sent: &[Message], frames: &[LinkFrame], case: &str) -> usize {
    let (good, mut rest) = (good(frames), sent.iter());
    assert!(good.iter().all(|message| rest.any(|sent| sent == message)), "a wrong frame is good: {case}");
    sent.len() - good.len()
}

pub fn bits_of(line: &LineBits) -> Bits {
    line.symbols(0, line.end() as usize, 1)
}

impl TestLink {
    pub fn new(flags: &str) -> Self {
        let receiver = plan(&format!("receiver {flags}"));
        let line = receiver.line().unwrap().clone();
        Self { flags: flags.into(), format: line.format.clone(), line, receiver }
    }

    pub fn is_dvb(&self) -> bool {
        self.format.protocol.name() == "dvb"
    }

    /// DVB has a sync byte in the place of a marker.
    pub fn marker_bits(&self) -> usize {
        self.format.protocol.marker().map_or(8, |marker| marker.bits())
    }

    pub fn messages(&self, count: usize, random: &mut impl Rng) -> Vec<Message> {
        let (start, group) = (self.format.message_start(), self.format.group());
        let message = |index: usize| {
            let mut message = random_symbols(self.format.message_length(), self.format.code.m(), random);
            if index.is_multiple_of(group) {
                message[..start.len()].copy_from_slice(&start);
            }
            message
        };
        (0..count).map(message).collect()
    }

    pub fn send(&self, messages: &[Message]) -> Bits {
        let mut line = LineBits::default();
        let mut transmitter = ModelTransmitter::new(&self.line, self.receiver.options().dual_basis);
        messages.iter().for_each(|message| transmitter.send(message, &mut line));
        bits_of(&line)
    }

    pub fn model(&self, line: &[Symbol]) -> (Vec<LinkFrame>, LinkState) {
        let mut receiver = ModelReceiver::new(&self.line, self.receiver.options().dual_basis);
        let mut frames: Vec<_> =
            line.chunks(1001).flat_map(|bits| receiver.receive(bits, self.line.value_bits())).collect();
        let (last, state) = receiver.finish();
        frames.extend(last);
        (frames, state)
    }

    pub fn receive(&self, line: &[Symbol]) -> Vec<LinkFrame> {
        self.model(line).0
    }

    /// The hardware, with `line` yet to be sent.
    pub fn driver(&self, line: &[Symbol]) -> ReceiverDriver {
        let mut driver = ReceiverDriver::new(&self.receiver);
        driver.push(line, self.line.value_bits());
        driver
    }

    /// What the hardware makes of a line, which must be what the model does.
    #[track_caller]
    pub fn receive_in_both(&self, line: &[Symbol]) -> Vec<LinkFrame> {
        let (mut driver, frames) = (self.driver(line), self.receive(line));
        driver.finish();
        assert!(driver.frames == frames && driver.overflows == 0, "{}: the hardware differs", self.flags);
        frames
    }

    /// Each message as a burst of its own, with what `gap` gives between them.
    pub fn send_apart(&self, messages: &[Message], mut gap: impl FnMut() -> Bits) -> Bits {
        messages.chunks(1).flat_map(|message| [self.send(message), gap()].concat()).collect()
    }

    /// Bursts of frames with every kind of trouble in them and between them.
    pub fn troubled_line(&self, bursts: usize, random: &mut impl Rng) -> Bits {
        let (period, mut line) = (self.format.period(), Vec::new());
        let marker_bits = self.marker_bits();
        for _ in 0..bursts {
            let count = if self.is_dvb() { random.gen_range(28..45) } else { random.gen_range(1..6) };
            let mut messages = self.messages(count * self.format.group(), random);
            if random.gen_bool(0.2) {
                messages[count / 2][usize::from(self.is_dvb())..].fill(0);
            }
            let mut burst = self.send(&messages);
            let marker = period * random.gen_range(0..count);
            let spread = [marker_bits + 24, period][random.gen_range(0..2)].min(period - 16);
            let at = marker + random.gen_range(0..spread);
            match random.gen_range(0..11) {
                0 | 1 => {
                    burst =
                        slipped(&burst, at, [-16, -8, -1, 1, 3, 8, 24, 40][random.gen_range(0..8)], random)
                }
                2 => invert(&mut burst[at..]),
                3 => add_bit_errors(&mut burst[marker..marker + marker_bits], 0.5, random),
                4 => add_bit_errors(&mut burst[marker..marker + marker_bits], 0.07, random),
                5 => burst[marker..marker + period].fill(0),
                6 => burst.truncate(at),
                7 => drop(burst.drain(marker..marker + period)),
                8 => burst[at..].fill(0),
                _ => {}
            }
            let correctable =
                (self.format.code.t() * self.format.depth * self.format.group()) as f64 / period as f64;
            add_bit_errors(&mut burst, correctable * [0.0, 0.3, 0.9][random.gen_range(0..3)], random);
            if random.gen() {
                invert(&mut burst);
            }
            let longest = [2, 40, period / 4, 2 * period][random.gen_range(0..4)];
            let gap = if random.gen_bool(0.1) { period } else { random.gen_range(0..longest) };
            line.extend(if random.gen() {
                noise(gap, random)
            } else {
                fill([0, 0x55][random.gen_range(0..2)], gap)
            });
            line.extend(burst);
        }
        line
    }
}
