//! A link layer in the simulator: transmitter, line and receiver.

use std::collections::VecDeque;
use std::io::{self, Read, Write};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::line::{ReceiverDriver, TransmitterDriver};
use super::packing::{Packer, Unpacker};
use super::{Channel, Simulation, Totals, Trace};
use crate::code::{Code, Symbol};
use crate::error::Result;
use crate::ip::cores::{Kind, Options, Plan};
use crate::link::{Line, LineBits, LineFormat, LinkFrame, ModelTransmitter};

/// Sends a stream of bytes over a line that starts at a random bit, and may be inverted.
///
/// The damage spares markers and sync bytes, so every frame arrives.
pub struct LineLoopback<R> {
    plan: Plan,
    line: Line,
    format: LineFormat,
    channel: Channel,
    random: ChaCha8Rng,
    packer: Packer<R>,
    unpacker: Unpacker,
    transmitter: TransmitterDriver,
    receiver: ReceiverDriver,
    /// What the transmitter has sent, and how much of that has gone on.
    sent: LineBits,
    forwarded: u64,
    /// The same frames from the model, without their errors and with them. The difference is the line's damage.
    models: [(ModelTransmitter, LineBits); 2],
    inverts: bool,
    /// The messages in flight.
    messages: VecDeque<Vec<Symbol>>,
    /// Symbols at the start of a frame that carry no data.
    header: usize,
    frames: usize,
    exhausted: bool,
    totals: Totals,
}

impl<R: Read> LineLoopback<R> {
    pub fn new(code: &Code, options: &Options, channel: Channel, seed: u64, source: R) -> Result<Self> {
        let plan = Plan::new(Kind::Receiver, code, options)?;
        let transmitter = Plan::new(Kind::Transmitter, code, &options.only_for(Kind::Transmitter))?;
        let line = plan.line().expect("a receiver has a line").clone();
        let format = line.format.clone();
        let header = format.message_start().len();
        channel.check(plan.frame().word.length() - header, plan.depth())?;
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut receiver = ReceiverDriver::new(&plan);
        // No frame is to be lost to the search for an inner code's alignment, so that line starts whole periods late.
        let offset = random.gen_range(0..format.line_bits.max(8))
            * line.inner.map_or(1, |inner| 2 * inner.rate.pattern().len());
        receiver.push(&vec![0; offset], line.value_bits());
        let mut link = Self {
            channel,
            inverts: random.gen(),
            random,
            packer: Packer::new(source, code.m()),
            unpacker: Unpacker::new(code.m()),
            transmitter: TransmitterDriver::new(&transmitter),
            receiver,
            sent: LineBits::default(),
            forwarded: 0,
            models: [(); 2].map(|()| (ModelTransmitter::new(&line, options.dual_basis), LineBits::default())),
            messages: VecDeque::new(),
            header,
            frames: 0,
            exhausted: false,
            totals: Totals { latency: plan.latency() as u64, ..Totals::default() },
            line,
            format,
            plan,
        };
        let [leading, _] = link.format.protocol.fillers();
        leading.iter().for_each(|filler| link.send(filler, &[]));
        Ok(link)
    }

    fn send(&mut self, message: &[Symbol], errors: &[Symbol]) {
        self.frames += 1;
        self.transmitter.push(message);
        for ((model, line), errors) in self.models.iter_mut().zip([&[], errors]) {
            model.send_damaged(message, errors, line);
        }
    }

    fn forward(&mut self) {
        let [(_, clean), (_, damaged)] = &mut self.models;
        for end in self.forwarded + 1..=self.sent.end() {
            let bit =
                self.sent.before(end) ^ clean.before(end) ^ damaged.before(end) ^ u64::from(self.inverts);
            self.receiver.push(&[self.line.clean(bit & 1 == 1)], self.line.value_bits());
        }
        self.forwarded = self.sent.end();
        [&mut self.sent, clean, damaged].into_iter().for_each(|line| line.forget_before(self.forwarded));
        if self.exhausted && self.transmitter.is_idle() {
            self.receiver.end();
        }
    }

    fn compare(&mut self, frame: &LinkFrame) -> Vec<u8> {
        let (message, depth) = (self.messages.pop_front().unwrap_or_default(), self.format.depth);
        for (word, verdict) in frame.words.iter().enumerate() {
            let [sent, received] =
                [&message, &frame.message].map(|frame| frame.iter().skip(word).step_by(depth));
            self.totals.words += 1;
            self.totals.corrected_symbols += verdict.unwrap_or(0) as u64;
            self.totals.failed_words += u64::from(verdict.is_none());
            self.totals.wrong_words += u64::from(verdict.is_some() && sent.ne(received));
        }
        let bytes = self.unpacker.bytes(&frame.message[self.header..], self.packer.bytes_read);
        self.totals.bytes += bytes.len() as u64;
        bytes
    }
}

impl<R: Read> Simulation for LineLoopback<R> {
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
        if self.transmitter.is_hungry() && !self.exhausted {
            let (length, m) = (self.format.message_length(), self.format.code.m());
            let (varies, parity) =
                (self.format.protocol.has_any_length(), self.format.frame_length() - length);
            let shortest = self.channel.shortest_word(1).saturating_sub(parity).max(1);
            let length = if varies { self.random.gen_range(shortest..=length) } else { length };
            let symbols = self.packer.symbols(length - self.header)?;
            self.exhausted = symbols.is_empty();
            if self.exhausted {
                let [_, trailing] = self.format.protocol.fillers();
                while !self.frames.is_multiple_of(self.format.group()) {
                    self.send(&vec![1; length], &[]);
                }
                // Hard bits cannot fall silent, so one more frame takes what their end does to an inner code.
                let last =
                    (self.line.inner.is_some() && self.line.value_bits() == 1).then(|| vec![1; length]);
                trailing.iter().chain(&last).for_each(|filler| self.send(filler, &[]));
                self.transmitter.end();
            } else {
                let mut message = [self.format.message_start(), symbols].concat();
                message.resize(if varies { shortest.max(message.len()) } else { length }, 0);
                let clean = vec![0; message.len() + parity - self.header];
                let errors = self.channel.damage(&clean, self.format.depth, m, &mut self.random).symbols;
                self.totals.errors_added += errors.iter().filter(|&&error| error != 0).count() as u64;
                self.totals.symbols += (message.len() + parity) as u64;
                self.send(&message, &[vec![0; self.header], errors].concat());
                self.messages.push_back(message);
            }
        }
        // A short marker can be mistaken, and then a frame is lost.
        if self.exhausted && self.transmitter.is_idle() && self.receiver.is_idle() {
            self.totals.failed_words += (self.messages.drain(..).len() * self.format.depth) as u64;
        }
        Ok(!self.exhausted || !self.messages.is_empty())
    }

    fn step<W: Write>(&mut self, mut trace: Option<&mut Trace<W>>) -> io::Result<Vec<u8>> {
        let mut traced = Ok(());
        let mut sample = |core, ports: &_| {
            if let (Some(trace), Ok(())) = (&mut trace, &traced) {
                traced = trace.sample(core, ports);
            }
        };
        // The transmitter waits for a slow receiver, as it would for a slow modulator.
        self.transmitter.step(true, self.receiver.queued() < 2, &mut self.sent, |ports| sample(0, ports));
        self.forward();
        self.totals.input_cycles += u64::from(self.receiver.queued() > 0);
        self.receiver.step(true, true, |ports| sample(1, ports));
        traced?;
        trace.map_or(Ok(()), Trace::end_cycle)?;
        self.totals.cycles += 1;
        Ok(self.receiver.frames.pop_front().map_or(Vec::new(), |frame| self.compare(&frame)))
    }
}
