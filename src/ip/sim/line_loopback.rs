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
use crate::link::format::{dvb, Framing, LineFormat};
use crate::link::model::{Branches, LineBits, LinkFrame};

/// Sends a stream of bytes over a line that starts at a random bit, and may be inverted.
///
/// The damage spares markers and sync bytes, so every frame arrives. A DVB packet carries 187 of the bytes.
pub struct LineLoopback<R> {
    plan: Plan,
    format: LineFormat,
    channel: Channel,
    random: ChaCha8Rng,
    packer: Packer<R>,
    unpacker: Unpacker,
    transmitter: TransmitterDriver,
    receiver: ReceiverDriver,
    /// What the transmitter has sent, what is to be XORed onto that, and how much of both has gone on.
    sent: LineBits,
    damage: LineBits,
    forwarded: u64,
    interleaver: Branches,
    inverts: bool,
    /// The messages in flight.
    messages: VecDeque<Vec<Symbol>>,
    /// Symbols at the start of a frame that carry no data: DVB's sync byte.
    header: usize,
    exhausted: bool,
    is_closed: bool,
    totals: Totals,
}

impl<R: Read> LineLoopback<R> {
    pub fn new(code: &Code, options: &Options, channel: Channel, seed: u64, source: R) -> Result<Self> {
        let plan = Plan::new(Kind::Receiver, code, options)?;
        let transmitter = Plan::new(Kind::Transmitter, code, &options.only_for(Kind::Transmitter))?;
        let format = plan.line().expect("a receiver has a line").clone();
        let header = usize::from(format.framing == Framing::Dvb);
        channel.check(plan.frame().word.length() - header, plan.depth())?;
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut receiver = ReceiverDriver::new(&plan);
        receiver.line.push_zeros(random.gen_range(0..format.line_bits.max(8)));
        let mut link = Self {
            channel,
            inverts: random.gen(),
            random,
            packer: Packer::new(source, code.m()),
            unpacker: Unpacker::new(code.m()),
            transmitter: TransmitterDriver::new(&transmitter),
            receiver,
            sent: LineBits::default(),
            damage: LineBits::default(),
            forwarded: 0,
            interleaver: Branches::interleaver(),
            messages: VecDeque::new(),
            header,
            exhausted: false,
            is_closed: false,
            totals: Totals { latency: plan.latency() as u64, ..Totals::default() },
            format,
            plan,
        };
        link.send_fillers(dvb::GROUP);
        Ok(link)
    }

    /// DVB packets that never arrive: a receiver locks on the first few, and the last stay in the interleaver.
    fn send_fillers(&mut self, count: usize) {
        for _ in 0..count * self.header {
            self.send(&[0], vec![0; dvb::WORD]);
        }
    }

    fn send(&mut self, message: &[Symbol], mut errors: Vec<Symbol>) {
        self.transmitter.push(message);
        if self.format.framing == Framing::Dvb {
            errors = self.interleaver.pass_word(errors);
        }
        self.damage.push_zeros(self.format.period() - self.format.frame_bits());
        self.damage.extend(&errors, self.format.code.m());
    }

    fn forward(&mut self) {
        for end in self.forwarded + 1..=self.sent.end() {
            self.receiver
                .line
                .push(self.sent.before(end) ^ self.damage.before(end) ^ u64::from(self.inverts), 1);
        }
        self.forwarded = self.sent.end();
        self.sent.forget_before(self.forwarded);
        self.damage.forget_before(self.forwarded);
        if self.exhausted && self.transmitter.is_idle() && !std::mem::replace(&mut self.is_closed, true) {
            self.receiver.line.push_zeros_to_fill(self.format.step_bits());
            self.receiver.line.push_zeros(self.format.closing_bits());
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
            let symbols = self.packer.symbols(length - self.header)?;
            self.exhausted = symbols.is_empty();
            if self.exhausted {
                self.send_fillers(dvb::DELAY);
                self.transmitter.end();
            } else {
                let mut message = [vec![dvb::SYNC.into(); self.header], symbols].concat();
                message.resize(length, 0);
                let clean = vec![0; self.format.frame_length() - self.header];
                let errors = self.channel.damage(&clean, self.format.depth, m, &mut self.random).symbols;
                self.totals.errors_added += errors.iter().filter(|&&error| error != 0).count() as u64;
                self.totals.symbols += self.format.frame_length() as u64;
                self.send(&message, [vec![0; self.header], errors].concat());
                self.messages.push_back(message);
            }
        }
        // A short marker can be mistaken, and then a frame is lost.
        if self.is_closed && self.receiver.is_idle() {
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
