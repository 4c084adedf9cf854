//! The loops that read a frame, hand it to an engine and write the result.

use indicatif::ProgressBar;

use super::engine::Engine;
use super::log::WordLog;
use super::slip::SlipWatch;
use super::tally::Tally;
use crate::capture::files::output;
use crate::capture::files::{Frame, SymbolReader, SymbolWriter};
use crate::code::model::Reversal;
use crate::code::Code;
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
}

impl WordLayout {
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
            frame.symbols = self.engine.encode(&frame.symbols)?;
            self.layout.reorder(&mut frame);
            self.write(&frame)?;
            tally.words += depth;
        }
        self.reader.check_no_bits_left(self.layout.code.m())?;
        self.finish(tally)
    }

    /// Decodes every frame. What cannot be corrected is written as it came, and passed to `announce`.
    pub fn decode(mut self, keep_parity: bool, mut announce: impl FnMut(String)) -> Result<Tally> {
        let (depth, n) = (self.layout.interleave, self.layout.word_length());
        let (mut tally, mut slips) = (Tally::default(), SlipWatch::new(&self.layout.code, depth));
        let progress = self.progress.clone();
        let mut announce = |failure| progress.suspend(|| announce(failure));
        while let Some(mut frame) = self.read(n)? {
            let (length, first_word) = (frame.symbols.len(), tally.words);
            let is_misframed = length <= self.layout.parity_length() || self.layout.is_ragged_line(&frame);
            let is_telling = length == n * depth
                && frame.erasures.is_empty()
                && frame.symbols.iter().any(|&symbol| symbol != frame.symbols[0]);
            let (verdicts, corrected) = if is_misframed {
                (vec![None; depth], Vec::new())
            } else {
                self.correct(&mut frame, keep_parity)?
            };
            self.write(&frame)?;
            self.log.as_mut().map_or(Ok(()), |log| log.add(first_word, &verdicts, &corrected))?;
            verdicts.iter().filter_map(|&changed| tally.count(changed, frame.line)).for_each(&mut announce);
            let has_failed = verdicts.contains(&None);
            if is_telling && !has_failed {
                slips.see(first_word, &corrected);
            }
            if is_misframed || has_failed && length < n * depth && !self.layout.variable_length {
                tally.warn(self.explain_length(first_word, length, is_misframed));
            }
        }
        tally.end_streak().into_iter().for_each(announce);
        tally.warnings.extend(slips.finish());
        self.finish(tally)
    }

    /// Gives each word's verdict, and the positions that changed, in the code's order.
    fn correct(&mut self, frame: &mut Frame, keep_parity: bool) -> Result<(Vec<Option<usize>>, Vec<usize>)> {
        self.layout.reorder(frame);
        let received = frame.symbols.clone();
        let verdicts = self.engine.decode(&mut frame.symbols, &frame.erasures)?;
        let differing = (0..received.len()).filter(|&position| received[position] != frame.symbols[position]);
        let corrected = differing.take(verdicts.iter().flatten().sum()).collect();
        frame.erasures.retain(|position| verdicts[position % self.layout.interleave].is_none());
        if keep_parity {
            self.layout.reorder(frame);
        } else {
            frame.symbols.truncate(frame.symbols.len() - self.layout.parity_length());
        }
        Ok((verdicts, corrected))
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
