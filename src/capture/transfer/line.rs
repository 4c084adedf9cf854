//! The loops between a file of messages and a file of line bits.

use std::ops::Range;

use indicatif::ProgressBar;

use super::line_ends::{Receiving, Sending};
use super::log::WordLog;
use super::tally::Tally;
use crate::capture::files::{output, Frame, SymbolReader, SymbolWriter};
use crate::code::Symbol;
use crate::error::{Error, Result};
use crate::link::format::{dvb, Framing, LineFormat};
use crate::link::model::{LineBits, LinkFrame, LinkState};

/// Bits that are read at a time. Few, so that a live pipe's frames are not held back.
const CHUNK_BITS: usize = 2048;

/// What a receiver made of a file, beside the [`Tally`] of its words.
#[derive(Default)]
pub struct LineTally {
    pub frames: usize,
    pub misframed_frames: usize,
    /// Bits that are in no frame that was written, nor in its marker.
    pub skipped_bits: u64,
    pub state: LinkState,
}

/// One file on its way to another, across a link layer.
pub struct LineTransfer {
    pub format: LineFormat,
    /// Bits in a symbol of the file that holds the line.
    pub symbol_bits: usize,
    pub reader: SymbolReader,
    pub writer: SymbolWriter,
    pub log: Option<WordLog>,
    /// Counts the words that have been written.
    pub progress: ProgressBar,
}

impl LineTransfer {
    pub fn encode(mut self, mut transmitter: Box<dyn Sending>) -> Result<Tally> {
        let (length, is_dvb) = (self.format.message_length(), self.format.framing == Framing::Dvb);
        let (mut tally, mut line, mut written) = (Tally::default(), LineBits::default(), 0);
        while let Some(mut message) = self.read(length)? {
            if is_dvb && message[0] != Symbol::from(dvb::SYNC) {
                return Err(Error::new(format!(
                    "packet {} starts with {:02x}, but --link dvb takes transport packets of 188 bytes that start with 47",
                    tally.words, message[0]
                )));
            }
            if message.len() < length {
                tally.warn(format!(
                    "the last message has {} of {length} symbols, and is filled up with zeros",
                    message.len()
                ));
                message.resize(length, 0);
            }
            transmitter.send(&message, &mut line);
            self.write_line(&mut line, &mut written)?;
            tally.words += self.format.depth;
            self.progress.inc(self.format.depth as u64);
        }
        self.reader.check_no_bits_left(self.format.code.m())?;
        transmitter.finish(&mut line);
        self.write_line(&mut line, &mut written)?;
        let last_symbol = line.end() - line.end() % self.symbol_bits as u64;
        line.push_zeros_to_fill(self.symbol_bits);
        if last_symbol < line.end() {
            self.write_bits(&line, last_symbol..line.end())?;
        }
        if is_dvb && tally.words > 0 {
            tally.warn(format!(
                "parts of the last {0} packets stay in the interleaver; to send them, end the input with {0} null packets",
                dvb::DELAY
            ));
        }
        self.finish(tally)
    }

    /// Writes every frame that is found. Those that are not good are passed to `announce`.
    pub fn decode(
        mut self,
        mut receiver: Box<dyn Receiving>,
        mut announce: impl FnMut(String),
    ) -> Result<(Tally, LineTally)> {
        let (mut tally, mut line, mut bits) = (Tally::default(), LineTally::default(), 0);
        let progress = self.progress.clone();
        let mut announce = |failure| progress.suspend(|| announce(failure));
        while let Some(symbols) = self.read(CHUNK_BITS / self.symbol_bits)? {
            bits += (symbols.len() * self.symbol_bits) as u64;
            let frames = receiver.receive(&symbols, self.symbol_bits);
            self.write_frames(frames, &mut tally, &mut line, &mut announce)?;
        }
        let (frames, state) = receiver.finish();
        self.write_frames(frames, &mut tally, &mut line, &mut announce)?;
        tally.end_streak().into_iter().for_each(announce);
        let skipped_bits = bits.saturating_sub(line.frames as u64 * self.format.period() as u64);
        Ok((self.finish(tally)?, LineTally { skipped_bits, state, ..line }))
    }

    fn write_frames(
        &mut self,
        frames: Vec<LinkFrame>,
        tally: &mut Tally,
        line: &mut LineTally,
        mut announce: impl FnMut(String),
    ) -> Result<()> {
        for LinkFrame { message, words, misframed } in frames {
            self.writer.write(&Frame { symbols: message, ..Frame::default() })?;
            self.log.as_mut().map_or(Ok(()), |log| log.add(tally.words, &words, &[]))?;
            words.iter().filter_map(|&changed| tally.count(changed, None)).for_each(&mut announce);
            line.frames += 1;
            line.misframed_frames += usize::from(misframed);
            self.progress.inc(words.len() as u64);
        }
        Ok(())
    }

    /// Writes each period that `line` has completed, as a frame of its own. `written` counts those.
    fn write_line(&mut self, line: &mut LineBits, written: &mut u64) -> Result<()> {
        let (period, bits) = (self.format.period() as u64, self.symbol_bits as u64);
        let start = |index: u64| index * period / bits * bits;
        while start(*written + 1) <= line.end() {
            self.write_bits(line, start(*written)..start(*written + 1))?;
            *written += 1;
        }
        line.forget_before(start(*written));
        Ok(())
    }

    fn write_bits(&mut self, line: &LineBits, bits: Range<u64>) -> Result<()> {
        let symbols =
            line.symbols(bits.start, (bits.end - bits.start) as usize / self.symbol_bits, self.symbol_bits);
        self.writer.write(&Frame { symbols, ..Frame::default() })
    }

    fn read(&mut self, length: usize) -> Result<Option<Vec<Symbol>>> {
        match self.reader.read(length, false)? {
            Some(Frame { erasures, line, .. }) if !erasures.is_empty() => Err(Error::new(format!(
                "there is a ?? on or after line {}, but a link has no erasures; write any value in its place",
                line.unwrap_or_default()
            ))),
            frame => Ok(frame.map(|frame| frame.symbols)),
        }
    }

    fn finish(self, mut tally: Tally) -> Result<Tally> {
        output::commit([self.writer.finish()?].into_iter().chain(self.log.map(WordLog::into_file)))?;
        tally.warnings.splice(..0, self.reader.warnings());
        Ok(tally)
    }
}
