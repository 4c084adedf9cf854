//! A whole link in the simulator: encoder, channel and decoder.

use std::collections::VecDeque;
use std::io::{self, Read, Write};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::packing::{Packer, Unpacker};
use super::{Channel, Driver, Pace, Received, Sent, Trace};
use crate::code::{Code, Symbol};
use crate::error::Result;
use crate::ip::cores::{Kind, Options, Plan};

/// What a run has seen so far.
#[derive(Clone, Debug, Default)]
pub struct Totals {
    pub bytes: u64,
    pub words: u64,
    pub symbols: u64,
    pub errors_added: u64,
    pub erasures_added: u64,
    pub corrected_symbols: u64,
    pub failed_words: u64,
    /// Words that the decoder passed as good, and that differ from what was sent.
    pub wrong_words: u64,
    /// Ethernet frames that were sent, and those of them that did not arrive.
    pub frames: u64,
    pub lost_frames: u64,
    pub cycles: u64,
    /// From the decoder's first input beat to its last, but for those in which it waits for a narrower encoder.
    pub input_cycles: u64,
    /// The decoder's longest.
    pub latency: u64,
}

/// Two cores with a channel between them, run a cycle at a time.
pub trait Simulation {
    /// That of the receiving core.
    fn plan(&self) -> &Plan;

    fn totals(&self) -> &Totals;

    fn trace<W: Write>(&mut self, file: W) -> io::Result<Trace<W>>;

    /// Reads the next message if the sending core needs one. `false` when all has been sent and has come back.
    fn refill(&mut self) -> io::Result<bool>;

    /// Runs both cores for a cycle, and returns any bytes that came back.
    fn step<W: Write>(&mut self, trace: Option<&mut Trace<W>>) -> io::Result<Vec<u8>>;
}

/// Sends a stream of bytes over a simulated link. Only the frames in flight are in memory.
pub struct Loopback<R> {
    plan: Plan,
    channel: Channel,
    random: ChaCha8Rng,
    packer: Packer<R>,
    unpacker: Unpacker,
    encoder: Driver,
    decoder: Driver,
    /// The frames in flight: each one's message, and its sideband value.
    messages: VecDeque<(Vec<Symbol>, u128)>,
    /// What the encoder made of those that it has finished.
    codewords: VecDeque<Vec<Symbol>>,
    exhausted: bool,
    /// Whether the encoder is too narrow to keep the decoder busy.
    is_starved: bool,
    first_input: Option<u64>,
    totals: Totals,
}

impl<R: Read> Loopback<R> {
    pub fn new(code: &Code, options: &Options, channel: Channel, seed: u64, source: R) -> Result<Self> {
        let plan = Plan::new(Kind::Decoder, code, &options.only_for(Kind::Decoder))?;
        // An encoder whose parity varies takes one symbol of a word at a time.
        let lanes = if options.variable_parity { plan.frame().engines } else { options.lanes };
        let encoder = Plan::new(Kind::Encoder, code, &Options { lanes, ..options.only_for(Kind::Encoder) })?;
        channel.check(plan.frame().word.length(), plan.depth())?;
        Ok(Self {
            channel,
            is_starved: lanes < options.lanes,
            random: ChaCha8Rng::seed_from_u64(seed),
            packer: Packer::new(source, code.m()),
            unpacker: Unpacker::new(code.m()),
            encoder: Driver::new(&encoder),
            decoder: Driver::new(&plan),
            messages: VecDeque::new(),
            codewords: VecDeque::new(),
            exhausted: false,
            first_input: None,
            totals: Totals::default(),
            plan,
        })
    }

    /// The next frame's parity and message, in symbols of a word. Where they vary, they leave room for the damage.
    fn choose_sizes(&mut self) -> (usize, usize) {
        let (word, depth) = (&self.plan.frame().word, self.plan.depth());
        let mut parity = word.code.parity();
        if word.variable_parity {
            let least = word.punctured + self.channel.parity_needed(depth).max(1);
            parity = self.random.gen_range(least.min(parity)..=parity);
        }
        let longest = word.code.n() - parity;
        let shortest =
            self.channel.shortest_word(depth).max(word.shortest).saturating_sub(parity - word.punctured);
        (
            parity,
            if word.variable_length { self.random.gen_range(shortest.max(1)..=longest) } else { longest },
        )
    }

    fn transmit(&mut self, Received { symbols, id, .. }: Received) {
        let frame = self.channel.damage(&symbols, self.plan.depth(), self.plan.code().m(), &mut self.random);
        let is_error = |&at: &usize| frame.symbols[at] != symbols[at] && !frame.erased.contains(&at);
        self.totals.errors_added += (0..symbols.len()).filter(is_error).count() as u64;
        self.totals.erasures_added += frame.erased.len() as u64;
        self.totals.symbols += symbols.len() as u64;
        let message = &self.messages[self.codewords.len()].0;
        let parity = (symbols.len() - message.len()) / self.plan.depth() + self.plan.options().puncture;
        self.codewords.push_back(symbols);
        self.decoder.push(Sent { id, parity: Some(parity), ..frame });
    }

    fn compare(&mut self, frame: &Received) -> Vec<u8> {
        let ((message, id), codeword) =
            self.messages.pop_front().zip(self.codewords.pop_front()).expect("it was sent");
        let depth = self.plan.depth();
        let expected = message.iter().chain(&codeword[message.len()..]);
        let mut differs = vec![frame.id != id || frame.symbols.len() < message.len(); depth];
        for (at, (sent, received)) in expected.zip(&frame.symbols).enumerate() {
            differs[at % depth] |= sent != received;
        }
        let totals = &mut self.totals;
        totals.words += depth as u64;
        totals.corrected_symbols += frame.verdict.changed as u64;
        // A verdict stands for one word, or for all those of a deep frame.
        for (verdict, words) in frame.words.iter().zip(differs.chunks(depth / frame.words.len())) {
            let differing = words.iter().filter(|&&differs| differs).count() as u64;
            if verdict.failed {
                totals.failed_words += differing.max(1);
            } else {
                totals.wrong_words += differing;
            }
        }
        totals.latency = totals.latency.max(frame.latency);
        let bytes = self
            .unpacker
            .bytes(&frame.symbols[..message.len().min(frame.symbols.len())], self.packer.bytes_read);
        totals.bytes += bytes.len() as u64;
        bytes
    }
}

impl<R: Read> Simulation for Loopback<R> {
    fn totals(&self) -> &Totals {
        &self.totals
    }

    fn plan(&self) -> &Plan {
        &self.plan
    }

    fn trace<W: Write>(&mut self, file: W) -> io::Result<Trace<W>> {
        Trace::new(file, &[("encoder", self.encoder.ports()), ("decoder", self.decoder.ports())])
    }

    fn refill(&mut self) -> io::Result<bool> {
        // Waiting for a decoder that has fallen behind keeps the queue between the two cores short.
        if self.encoder.is_hungry() && self.decoder.queued() < 3 && !self.exhausted {
            let (parity, length) = self.choose_sizes();
            let mut symbols = self.packer.symbols(length * self.plan.depth())?;
            self.exhausted = symbols.is_empty();
            if !self.exhausted {
                symbols.resize(length * self.plan.depth(), 0);
                let id =
                    self.random.gen::<u128>().unbounded_shr(u128::BITS - self.plan.frame().sideband as u32);
                self.messages.push_back((symbols.clone(), id));
                self.encoder.push(Sent { id, parity: Some(parity), ..symbols.into() });
            }
        }
        Ok(!self.exhausted || !self.messages.is_empty())
    }

    fn step<W: Write>(&mut self, mut trace: Option<&mut Trace<W>>) -> io::Result<Vec<u8>> {
        if !self.decoder.is_hungry() {
            let first = *self.first_input.get_or_insert(self.totals.cycles);
            self.totals.input_cycles =
                1 + if self.is_starved { self.totals.input_cycles } else { self.totals.cycles - first };
        }
        for (index, driver) in [&mut self.encoder, &mut self.decoder].into_iter().enumerate() {
            let mut traced = Ok(());
            driver.step(Pace::FULL, |ports| {
                traced = trace.as_mut().map_or(Ok(()), |trace| trace.sample(index, ports))
            });
            traced?;
        }
        trace.map_or(Ok(()), Trace::end_cycle)?;
        self.totals.cycles += 1;
        if let Some(codeword) = self.encoder.pop() {
            self.transmit(codeword);
        }
        Ok(self.decoder.pop().map_or(Vec::new(), |frame| self.compare(&frame)))
    }
}
