//! The loops between a file of messages and a file of line bits.

use std::collections::VecDeque;
use std::ops::Range;

use indicatif::ProgressBar;

use super::line_ends::{Receiving, Sending};
use super::log::WordLog;
use super::read_back::ReadBack;
use super::tally::Tally;
use crate::capture::files::{output, Frame, SymbolReader, SymbolWriter};
use crate::capture::opinion::{GoodFrame, SecondOpinion};
use crate::code::Symbol;
use crate::error::{Error, Result};
use crate::link::{Line, LineBits, LinkFrame, LinkState};

/// Bits that are read at a time. Few, so that a live pipe's frames are not held back.
const CHUNK_BITS: usize = 2048;

/// What a receiver made of a file, beside the [`Tally`] of its words.
#[derive(Default)]
pub struct LineTally {
    pub frames: usize,
    pub misframed_frames: usize,
    /// Those that the line's rhythm has places for, and that were not found.
    pub missing_frames: usize,
    /// Whether the marker is too short to find every frame behind the noise that the line has.
    pub may_hide_frames: bool,
    /// Bits that are in no frame that was written, nor in its marker.
    pub skipped_bits: u64,
    pub state: LinkState,
}

/// One file on its way to another, across a link layer.
pub struct LineTransfer {
    pub line: Line,
    /// Channel bits in a symbol of the file that holds the line, and whether that symbol is a soft value.
    pub symbol_bits: usize,
    pub is_soft: bool,
    /// Bits of the input before those that are read.
    pub skipped_bits: u64,
    pub reader: SymbolReader,
    pub writer: SymbolWriter,
    pub log: Option<WordLog>,
    /// Counts the words that have been written.
    pub progress: ProgressBar,
}

/// A line on its way into a file.
struct Writing {
    transmitter: Box<dyn Sending>,
    line: LineBits,
    /// The protocol's bits that are in the file, and those of each frame that is not.
    written: u64,
    spans: VecDeque<u64>,
    frames: usize,
    read_back: ReadBack,
}

/// What is known so far of a line that is being read.
struct Reading<A> {
    tally: Tally,
    line: LineTally,
    opinion: SecondOpinion,
    /// The protocol's bits in the frames so far.
    framed_bits: u64,
    was_good: bool,
    good_only: bool,
    announce: A,
}

impl LineTransfer {
    pub fn encode(mut self, transmitter: Box<dyn Sending>, read_back: ReadBack) -> Result<Tally> {
        let (length, protocol) = (self.line.format.message_length(), self.line.format.protocol.clone());
        let (mut tally, [mut leading, trailing]) = (Tally::default(), protocol.fillers());
        let mut out = Writing {
            transmitter,
            line: LineBits::default(),
            written: 0,
            spans: VecDeque::new(),
            frames: 0,
            read_back,
        };
        let (marker, group, mut overwritten) =
            (self.line.format.inside_marker(), self.line.format.group(), 0);
        while let Some(mut message) = self.read(length, protocol.has_any_length())? {
            if let Some((own, due)) =
                message.iter().zip(protocol.message_prefix()).find(|(own, due)| own != due)
            {
                return Err(Error::new(format!(
                    "packet {} starts with {own:02x}, but --link {} takes packets of {length} bytes that start with {due:02x}",
                    tally.words,
                    protocol.name()
                )));
            }
            if message.len() < length && !protocol.has_any_length() {
                tally.warn(format!(
                    "the last message has {} of {length} symbols, and is filled up with zeros",
                    message.len()
                ));
                message.resize(length, 0);
            }
            leading.drain(..).try_for_each(|filler| self.send(&filler, &mut out))?;
            if out.frames.is_multiple_of(group) {
                let start = &mut message[..marker.len()];
                overwritten += usize::from(*start != marker && start.iter().any(|&symbol| symbol != 0));
                start.copy_from_slice(&marker);
            }
            out.read_back.expect(message.clone());
            self.send(&message, &mut out)?;
            tally.words += self.line.format.depth;
            self.progress.inc(self.line.format.depth as u64);
        }
        self.reader.check_no_bits_left(self.line.format.code.m())?;
        if overwritten > 0 {
            tally.warn(format!(
                "the marker replaces the first {} symbols of {overwritten} message(s), which held data",
                marker.len()
            ));
        }
        let lacking = out.frames.next_multiple_of(group) - out.frames;
        if lacking > 0 {
            tally
                .warn(format!("one marker leads {group} frames, so {lacking} message(s) of zeros are added"));
        }
        for zeros in vec![vec![0; length]; lacking] {
            out.read_back.expect(zeros.clone());
            self.send(&zeros, &mut out)?;
            tally.words += self.line.format.depth;
        }
        trailing.iter().filter(|_| tally.words > 0).try_for_each(|filler| self.send(filler, &mut out))?;
        out.transmitter.finish(&mut out.line);
        self.write_line(&mut out)?;
        let last_symbol = out.line.end() - out.line.end() % self.symbol_bits as u64;
        out.line.push_zeros_to_fill(self.symbol_bits);
        if last_symbol < out.line.end() {
            self.write_bits(last_symbol..out.line.end(), &mut out)?;
        }
        out.read_back.finish()?;
        self.finish(tally)
    }

    /// Writes the frames that are found. Those that are not good are passed to `announce`.
    pub fn decode(
        mut self,
        mut receiver: Box<dyn Receiving>,
        good_only: bool,
        opinion: SecondOpinion,
        mut announce: impl FnMut(String),
    ) -> Result<(Tally, LineTally)> {
        let (progress, mut bits) = (self.progress.clone(), 0);
        let announce = |failure| progress.suspend(|| announce(failure));
        let (tally, line) = Default::default();
        let mut reading =
            Reading { tally, line, opinion, framed_bits: 0, was_good: false, good_only, announce };
        while let Some(symbols) = self.read(CHUNK_BITS / self.symbol_bits, false)? {
            bits += (symbols.len() * self.symbol_bits) as u64;
            let (symbols, m) = self.for_receiver(symbols, self.is_soft);
            let frames = receiver.receive(&symbols, m);
            frames.into_iter().try_for_each(|frame| self.write_frame(frame, &mut reading))?;
        }
        let (frames, state) = receiver.finish();
        frames.into_iter().try_for_each(|frame| self.write_frame(frame, &mut reading))?;
        let Reading { mut tally, line, opinion, framed_bits, announce, .. } = reading;
        tally.end_streak().into_iter().for_each(announce);
        tally.objections = opinion.objections();
        let skipped_bits = bits.saturating_sub(self.line.channel_bits(framed_bits));
        Ok((self.finish(tally)?, LineTally { skipped_bits, state, ..line }))
    }

    fn write_frame(&mut self, frame: LinkFrame, reading: &mut Reading<impl FnMut(String)>) -> Result<()> {
        let (is_good, LinkFrame { message, words, misframed, source }) = (frame.is_good(), frame);
        let Reading { tally, line, opinion, announce, .. } = reading;
        let (first_word, start) = (tally.words, self.skipped_bits + source.start);
        let (received, corrected) = (&source.received[..], &source.corrected[..]);
        reading.framed_bits += self.line.format.span(line.frames, message.len()) as u64;
        if is_good || !reading.good_only {
            self.writer.write(&Frame { symbols: message, ..Frame::default() })?;
        }
        self.log
            .as_mut()
            .map_or(Ok(()), |log| log.add(first_word, &words, [received, corrected], Some(start)))?;
        words.iter().filter_map(|&changed| tally.count(changed, None)).for_each(announce);
        if is_good && !corrected.is_empty() && self.line.format.protocol.is_uniform() {
            let (position, lead) = (
                start / self.line.format.code.m() as u64,
                source.lead.as_deref().filter(|_| reading.was_good),
            );
            opinion.see(&GoodFrame { first_word, position, lead, received, corrected });
        }
        reading.was_good = is_good;
        line.frames += 1;
        line.misframed_frames += usize::from(misframed);
        line.missing_frames += source.missing;
        line.may_hide_frames |= source.may_hide_frames;
        self.progress.inc(words.len() as u64);
        Ok(())
    }

    fn send(&mut self, message: &[Symbol], out: &mut Writing) -> Result<()> {
        out.spans.push_back(self.line.format.span(out.frames, message.len()) as u64);
        out.frames += 1;
        out.transmitter.send(message, &mut out.line);
        self.write_line(out)
    }

    /// Writes each frame that the line has completed by itself.
    fn write_line(&mut self, out: &mut Writing) -> Result<()> {
        let (line, bits) = (self.line.clone(), self.symbol_bits as u64);
        let place = |written: u64| line.channel_bits(written) / bits * bits;
        while let Some(end) =
            out.spans.front().map(|span| out.written + span).filter(|&end| place(end) <= out.line.end())
        {
            self.write_bits(place(out.written)..place(end), out)?;
            out.written = end;
            out.spans.pop_front();
        }
        out.line.forget_before(place(out.written));
        Ok(())
    }

    fn write_bits(&mut self, bits: Range<u64>, out: &mut Writing) -> Result<()> {
        let symbols = out.line.symbols(
            bits.start,
            (bits.end - bits.start) as usize / self.symbol_bits,
            self.symbol_bits,
        );
        let (values, m) = self.for_receiver(symbols.clone(), false);
        out.read_back.read(&values, m)?;
        self.writer.write(&Frame { symbols, ..Frame::default() })
    }

    /// The file's `symbols` as a receiver takes them, and the bits in each. An inner decoder takes only soft values.
    fn for_receiver(&self, symbols: Vec<Symbol>, are_soft: bool) -> (Vec<Symbol>, usize) {
        if self.line.inner.is_none() {
            return (symbols, self.symbol_bits);
        }
        let values = |symbol: Symbol| {
            (0..self.symbol_bits).rev().map(move |bit| self.line.clean(symbol >> bit & 1 == 1))
        };
        (
            if are_soft { symbols } else { symbols.into_iter().flat_map(values).collect() },
            self.line.value_bits(),
        )
    }

    fn read(&mut self, length: usize, by_line: bool) -> Result<Option<Vec<Symbol>>> {
        match self.reader.read(length, by_line)? {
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
