//! The loops between a file of a PCS's blocks and a file of 25G Ethernet's line.

use super::log::WordLog;
use super::tally::Tally;
use crate::capture::files::{output, Frame, SymbolReader, SymbolWriter};
use crate::code::{Code, Symbol};
use crate::error::{Error, Result};
use crate::ip::cores::Plan;
use crate::ip::sim::SublayerDriver;
use crate::link::ethernet::model::{Block, SublayerReceiver, SublayerTransmitter};
use crate::link::ethernet::{Sublayer, BLOCK_BITS, CONTROL, DATA, INVALID, WORD_BITS, WORD_BLOCKS};

/// One file of bits on its way to another.
pub struct SublayerTransfer {
    pub sublayer: Sublayer,
    pub code: Code,
    /// The core that makes the output, unless the model does. The model always counts the words, and ends the file.
    pub plan: Option<Plan>,
    /// Bits of the input before those that are read.
    pub skipped_bits: u64,
    pub reader: SymbolReader,
    pub writer: SymbolWriter,
    pub log: Option<WordLog>,
}

/// A core beside the model.
struct Simulated {
    driver: SublayerDriver,
    /// Its output that is not yet written, and how many bits more than those written the model has given.
    ready: Vec<Symbol>,
    owed: usize,
    was_locked: bool,
}

impl Simulated {
    fn new(plan: &Plan) -> Self {
        Self { driver: SublayerDriver::new(plan), ready: Vec::new(), owed: 0, was_locked: false }
    }

    /// Takes the `input`, for which the model has given so many `bits`, and gives as many of its own as it has.
    fn pass(&mut self, input: &[Symbol], bits: usize) -> Vec<Symbol> {
        self.driver.push(input);
        for beat in self.driver.feed() {
            if beat.is_real {
                self.ready.extend(beat.bits);
            } else if self.was_locked {
                self.ready.extend(Block { header: INVALID, payload: 0 }.bits());
            }
            self.was_locked = beat.is_real;
        }
        let count = (self.owed + bits).min(self.ready.len());
        self.owed = self.owed + bits - count;
        self.ready.drain(..count).collect()
    }
}

impl SublayerTransfer {
    /// Fills the last word up with idles.
    pub fn encode(mut self) -> Result<Tally> {
        let (mut model, mut core) =
            (SublayerTransmitter::new(&self.sublayer, &self.code), self.plan.as_ref().map(Simulated::new));
        let (mut blocks, mut invalid, mut has_ended) = (0, 0, false);
        loop {
            let read = if has_ended { Vec::new() } else { self.read(BLOCK_BITS)? };
            has_ended = read.len() < BLOCK_BITS;
            if has_ended && (read.len() >= 8 || read.contains(&1)) {
                return Err(Error::new(format!(
                    "the input ends {} bits into block {blocks}; --link 25g takes whole blocks of 66 bits",
                    read.len()
                )));
            }
            if has_ended && model.is_empty() {
                break;
            }
            let (block, mut line) =
                (if has_ended { model.next_idle() } else { Block::from_bits(&read) }, Vec::new());
            blocks += usize::from(!has_ended);
            invalid += usize::from(![DATA, CONTROL].contains(&block.header));
            model.send(block, &mut line);
            self.write(&mut core, &block.bits().collect::<Vec<_>>(), line)?;
        }
        // The transcoder keeps only the fact of an invalid header, so other bits would not come back as they were.
        if 4 * invalid > blocks {
            return Err(Error::new(format!(
                "{invalid} of {blocks} sync headers are invalid; --link 25g takes a PCS's blocks of 66 bits, from the first bit of one on"
            )));
        }
        let mut tally = Tally::default();
        tally.words = model.words;
        tally.warnings.extend((invalid > 0).then(|| format!("{invalid} block(s) have an invalid sync header, which spoils the four that are transcoded together")));
        self.finish(core, tally)
    }

    /// Writes the blocks of each lock. Words that fail are passed to `announce`.
    pub fn decode(mut self, mut announce: impl FnMut(String)) -> Result<Tally> {
        let (mut model, mut core) =
            (SublayerReceiver::new(&self.code), self.plan.as_ref().map(Simulated::new));
        let mut tally = Tally::default();
        loop {
            let (line, mut blocks) = (self.read(WORD_BITS)?, Vec::new());
            for word in model.receive(&line) {
                if let Some(log) = &mut self.log {
                    log.add(
                        tally.words,
                        &[word.changed],
                        [&word.received, &word.corrected],
                        Some(self.skipped_bits + word.start),
                    )?;
                }
                tally.count(word.changed, None).into_iter().for_each(&mut announce);
                blocks.extend(word.blocks.into_iter().flat_map(Block::bits));
            }
            self.write(&mut core, &line, blocks)?;
            if line.is_empty() {
                break;
            }
        }
        tally.end_streak().into_iter().for_each(announce);
        if tally.words == 0 {
            let bits = self.sublayer.period * WORD_BITS;
            tally.objections.push(format!("no marker was found; one comes in every {bits} bits, and --format packed reads each byte from its lowest bit"));
        }
        self.finish(core, tally)
    }

    fn read(&mut self, bits: usize) -> Result<Vec<Symbol>> {
        Ok(self.reader.read(bits, false)?.map_or(Vec::new(), |frame| frame.symbols))
    }

    /// Writes the `output` that the model has given for this `input`, or what the `core` makes of that.
    fn write(&mut self, core: &mut Option<Simulated>, input: &[Symbol], output: Vec<Symbol>) -> Result<()> {
        let symbols = match core {
            Some(core) => core.pass(input, output.len()),
            None => output,
        };
        self.writer.write(&Frame { symbols, ..Frame::default() })
    }

    fn finish(mut self, mut core: Option<Simulated>, mut tally: Tally) -> Result<Tally> {
        // Any bits push out what a core still holds.
        let beats = self.plan.as_ref().map_or(0, |plan| plan.latency() + WORD_BLOCKS);
        self.write(&mut core, &vec![0; beats * BLOCK_BITS], Vec::new())?;
        output::commit([self.writer.finish()?].into_iter().chain(self.log.map(WordLog::into_file)))?;
        tally.warnings.splice(..0, self.reader.warnings());
        Ok(tally)
    }
}
