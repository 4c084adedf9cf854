//! The loops that read a frame, hand it to an engine and write the result.

use indicatif::ProgressBar;

use super::engine::Engine;
use super::log::WordLog;
use super::tally::Tally;
use crate::capture::files::output;
use crate::capture::files::{Frame, SymbolReader, SymbolWriter};
use crate::capture::opinion::{GoodFrame, SecondOpinion};
use crate::code::model::{add_to, Reversal};
use crate::code::{Code, Symbol};
use crate::error::{Error, Result};

/// How words are laid out in a file.
pub struct WordLayout {
    pub code: Code,
    pub interleave: usize,
    /// Parity symbols at the end of each word that are not in the file.
    pub punctured: usize,
    /// Each line of text is a frame, however short.
    pub variable_length: bool,
    pub reversal: Reversal,
    /// What a scrambler XORs onto each frame of the file. It may be empty.
    pub sequence: Vec<Symbol>,
    /// Symbols of the file before its first frame.
    pub skipped: usize,
    /// Why a message may not be short, if it may not.
    pub refusal_of_short: Option<&'static str>,
}

/// What a decoder writes.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct Written {
    /// Write whole corrected words, not only their messages
    #[arg(long)]
    pub keep_parity: bool,
    /// Write only the frames of which every word is good
    #[arg(long)]
    pub good_only: bool,
}

impl WordLayout {
    /// Plain frames from the file's first symbol on.
    pub fn new(code: Code, interleave: usize, variable_length: bool) -> Self {
        let (reversal, sequence) = Default::default();
        Self {
            code,
            interleave,
            punctured: 0,
            variable_length,
            reversal,
            sequence,
            skipped: 0,
            refusal_of_short: None,
        }
    }

    /// Scrambles or descrambles a frame that is in the file's order.
    fn scramble(&self, frame: &mut Frame) {
        add_to(&mut frame.symbols, &self.sequence);
        frame.erasures.iter().for_each(|&position| frame.symbols[position] = 0);
    }

    fn parity_length(&self) -> usize {
        (self.code.parity() - self.punctured) * self.interleave
    }

    fn word_length(&self) -> usize {
        self.code.n() - self.punctured
    }

    /// A core takes only frames whose words are equally long. The ragged end of a file is the exception.
    fn is_ragged_line(&self, frame: &Frame) -> bool {
        self.variable_length && frame.line.is_some() && !frame.symbols.len().is_multiple_of(self.interleave)
    }

    /// Turns a frame from the file's order to the code's, or back.
    fn reorder(&self, frame: &mut Frame) {
        self.reversal.apply(&mut frame.symbols, self.code.m());
        if self.reversal.symbols {
            frame.erasures =
                frame.erasures.iter().rev().map(|place| frame.symbols.len() - 1 - place).collect();
        }
    }
}

/// One file on its way to another.
pub struct Transfer {
    pub layout: WordLayout,
    pub engine: Box<dyn Engine>,
    pub reader: SymbolReader,
    pub writer: SymbolWriter,
    /// Where a decoder lists its verdicts.
    pub log: Option<WordLog>,
    /// Counts the words that have been written.
    pub progress: ProgressBar,
}

impl Transfer {
    /// Encodes every message, and counts the words.
    pub fn encode(mut self) -> Result<Tally> {
        let depth = self.layout.interleave;
        let mut tally = Tally::default();
        self.writer.keep_readable(self.layout.word_length() * depth);
        while let Some(mut frame) = self.read(self.layout.code.k())? {
            // A frame of a binary file may be about to become a line.
            frame.line = frame.line.or(self.writer.has_lines().then_some(tally.words / depth + 1));
            let line = frame.line.unwrap_or_default();
            if !frame.erasures.is_empty() {
                return Err(Error::new(format!(
                    "the message that starts on line {line} holds ??, but only a received word can have erasures"
                )));
            }
            if self.layout.is_ragged_line(&frame) {
                return Err(Error::new(format!(
                    "line {line} has {} symbols, but with --interleave {depth} it needs a multiple of {depth}",
                    frame.symbols.len()
                )));
            }
            if let Some(refusal) = self.layout.refusal_of_short {
                if frame.symbols.len() / depth + self.layout.code.parity() < self.layout.code.field().order()
                {
                    return Err(Error::new(refusal));
                }
            }
            frame.symbols = self.engine.encode(&frame.symbols)?;
            self.layout.reorder(&mut frame);
            self.layout.scramble(&mut frame);
            self.write(&frame)?;
            tally.words += depth;
        }
        self.reader.check_no_bits_left(self.layout.code.m())?;
        self.finish(tally)
    }

    /// Decodes every frame. What cannot be corrected is written as it came, and passed to `announce`.
    pub fn decode(
        mut self,
        written: Written,
        mut opinion: SecondOpinion,
        mut announce: impl FnMut(String),
    ) -> Result<Tally> {
        let (depth, n) = (self.layout.interleave, self.layout.word_length());
        let (mut tally, mut position, mut follows) = (Tally::default(), self.layout.skipped as u64, false);
        let progress = self.progress.clone();
        let mut announce = |failure| progress.suspend(|| announce(failure));
        while let Some(mut frame) = self.read(n)? {
            let (length, first_word) = (frame.symbols.len(), tally.words);
            let is_misframed = length <= self.layout.parity_length() || self.layout.is_ragged_line(&frame);
            self.layout.scramble(&mut frame);
            self.layout.reorder(&mut frame);
            let received = frame.symbols.clone();
            let verdicts = if is_misframed {
                vec![None; depth]
            } else {
                self.engine.decode(&mut frame.symbols, &frame.erasures)?
            };
            let (is_good, corrected) = (!verdicts.contains(&None), &frame.symbols[..]);
            self.log
                .as_mut()
                .map_or(Ok(()), |log| log.add(first_word, &verdicts, [&received, corrected], None))?;
            verdicts.iter().filter_map(|&changed| tally.count(changed, frame.line)).for_each(&mut announce);
            // An erased symbol is corrected wherever it lies, which tells nothing.
            let is_telling = is_good && frame.erasures.is_empty();
            if is_telling {
                let lead = (follows && !self.layout.reversal.symbols).then_some(&[][..]);
                opinion.see(&GoodFrame { first_word, position, lead, received: &received, corrected });
            }
            (position, follows) = (position + length as u64, is_telling);

            frame.erasures.retain(|position| verdicts[position % depth].is_none());
            if written.keep_parity || is_misframed {
                self.layout.reorder(&mut frame);
            } else {
                frame.symbols.truncate(length - self.layout.parity_length());
            }
            if is_good || !written.good_only {
                self.write(&frame)?;
            }
            if is_misframed || !is_good && length < n * depth && !self.layout.variable_length {
                tally.warn(self.explain_length(first_word, length, is_misframed));
            }
        }
        tally.end_streak().into_iter().for_each(announce);
        tally.objections = opinion.objections();
        self.finish(tally)
    }

    fn finish(self, mut tally: Tally) -> Result<Tally> {
        output::commit([self.writer.finish()?].into_iter().chain(self.log.map(WordLog::into_file)))?;
        tally.warnings.splice(..0, self.reader.warnings());
        Ok(tally)
    }

    fn explain_length(&self, first_word: usize, length: usize, is_misframed: bool) -> String {
        let (depth, full) = (self.layout.interleave, self.layout.word_length() * self.layout.interleave);
        let reason = if !is_misframed {
            "the file may be truncated; --keep-parity writes all that came".to_owned()
        } else if length <= self.layout.parity_length() {
            "it is truncated, with no room for a message before the parity, and is written whole".to_owned()
        } else {
            format!("that is no multiple of --interleave {depth}, so it is written whole")
        };
        format!("the frame of word {first_word} has only {length} of {full} symbols: {reason}")
    }

    fn read(&mut self, symbols_per_word: usize) -> Result<Option<Frame>> {
        self.reader.read(symbols_per_word * self.layout.interleave, self.layout.variable_length)
    }

    fn write(&mut self, frame: &Frame) -> Result<()> {
        self.progress.inc(self.layout.interleave as u64);
        self.writer.write(frame)
    }
}
