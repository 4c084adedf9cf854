//! Link layers in software. A receiver here gives the same frames as the hardware, on any input.

use super::bits::LineBits;
use super::frame::{LinkFrame, LinkState};
use super::inner::{InnerDecoder, InnerEncoder};
use super::line::Line;
use super::protocol::{Reception, Transmission};
use crate::code::Symbol;

/// Soft values that are decoded before the protocol looks at their bits, so that its lock reaches the search in time.
const INNER_CHUNK: usize = 256;

/// Turns messages into channel bits.
pub struct ModelTransmitter {
    transmission: Box<dyn Transmission>,
    /// The level of NRZ-M, if the line has that.
    level: Option<bool>,
    inner: Option<InnerEncoder>,
}

impl ModelTransmitter {
    pub fn new(Line { format, nrzm, inner }: &Line, dual_basis: bool) -> Self {
        let transmission = format.protocol.transmission(format, format.codec(dual_basis));
        Self { transmission, level: nrzm.then_some(false), inner: inner.as_ref().map(InnerEncoder::new) }
    }

    /// Adds one frame to `line`. The message has its full length, unless the protocol takes any.
    pub fn send(&mut self, message: &[Symbol], line: &mut LineBits) {
        self.send_damaged(message, &[], line);
    }

    /// The same with `errors` in its words.
    pub fn send_damaged(&mut self, message: &[Symbol], errors: &[Symbol], line: &mut LineBits) {
        if self.level.is_none() && self.inner.is_none() {
            return self.transmission.send(message, errors, line);
        }
        let mut frame = LineBits::default();
        self.transmission.send(message, errors, &mut frame);
        for mut bit in frame.bits_from(0) {
            if let Some(level) = &mut self.level {
                *level ^= bit;
                bit = *level;
            }
            match &mut self.inner {
                Some(inner) => inner.encode(bit, line),
                None => line.push(bit.into(), 1),
            }
        }
    }
}

/// Finds and corrects the frames in a stream of channel bits, in constant memory.
pub struct ModelReceiver {
    inner: Option<InnerDecoder>,
    /// What NRZ-M has yet to undo, if the line has that.
    levels: Option<LineBits>,
    bits: LineBits,
    reception: Box<dyn Reception>,
    value_bits: usize,
}

/// How a stream ends. A line never does, so hardware needs some more of it to give its last frame.
pub struct Ending {
    /// Those that were still to come, and those that only the added bits complete.
    pub frames: Vec<LinkFrame>,
    pub cut_frames: Vec<LinkFrame>,
    /// Without the loss of lock that the end brings.
    pub state: LinkState,
    /// So many bits are taken off the line's end, and these are added.
    replaced: u64,
    added: LineBits,
}

impl Ending {
    /// The last bits of a stream, which may only fill a byte, and which an ending may replace.
    pub const OPEN_BITS: u64 = 7;

    /// Adds the bits that hardware needs to the `line` that has ended.
    pub fn close(&self, line: &mut LineBits) {
        line.truncate(line.end() - self.replaced);
        self.added.bits_from(0).for_each(|bit| line.push(bit.into(), 1));
    }
}

impl ModelReceiver {
    pub fn new(line: &Line, dual_basis: bool) -> Self {
        Self {
            inner: line.search().map(InnerDecoder::new),
            levels: line.nrzm.then(LineBits::default),
            bits: LineBits::default(),
            reception: line.format.protocol.reception(&line.format, line.format.codec(dual_basis)),
            value_bits: line.value_bits(),
        }
    }

    /// Takes the next `symbols` of `m` bits, and gives the frames that they settle. With an inner code, each is one soft value.
    pub fn receive(&mut self, symbols: &[Symbol], m: usize) -> Vec<LinkFrame> {
        if self.inner.is_none() {
            self.levels.as_mut().unwrap_or(&mut self.bits).extend(symbols, m);
            return self.frames();
        }
        let mut frames: Vec<_> = symbols.chunks(INNER_CHUNK).flat_map(|values| self.decode(values)).collect();
        self.locate(&mut frames);
        frames
    }

    fn decode(&mut self, values: &[Symbol]) -> Vec<LinkFrame> {
        self.inner
            .iter_mut()
            .for_each(|inner| inner.decode(values, self.levels.as_mut().unwrap_or(&mut self.bits)));
        let frames = self.frames();
        if self.reception.is_locked() || frames.iter().any(LinkFrame::is_good) {
            self.inner.iter_mut().for_each(InnerDecoder::note_frames);
        }
        frames
    }

    fn frames(&mut self) -> Vec<LinkFrame> {
        if let Some(levels) = &mut self.levels {
            levels.add_changes_to(&mut self.bits);
            levels.forget_before(levels.end().saturating_sub(Ending::OPEN_BITS + 1));
        }
        self.reception.receive(&mut self.bits)
    }

    /// Gives each frame's start in channel bits.
    fn locate(&self, frames: &mut [LinkFrame]) {
        let Some(inner) = &self.inner else { return };
        for frame in frames {
            frame.source.start = inner.channel_bit(frame.source.start);
        }
    }

    /// Whether an inner decoder trusts its alignment.
    pub fn is_inner_locked(&self) -> bool {
        self.inner.as_ref().is_some_and(InnerDecoder::is_locked)
    }

    /// Ends the stream, and gives its last frames.
    pub fn finish(self) -> (Vec<LinkFrame>, LinkState) {
        let Ending { frames, state, .. } = self.end();
        (frames, state)
    }

    pub fn end(mut self) -> Ending {
        let (mut lock_losses, mut added) = (self.reception.state().lock_losses, LineBits::default());
        let (end, replaced, mut frames);
        if let Some(inner) = &self.inner {
            let silence = vec![0; inner.flush_values()];
            (end, replaced, frames) = (inner.end(), 0, Vec::new());
            added.extend(&silence, self.value_bits);
            for values in silence.chunks(2) {
                frames.extend(self.decode(values));
                lock_losses =
                    if self.bits.end() <= end { self.reception.state().lock_losses } else { lock_losses };
            }
        } else {
            (end, replaced) = (self.bits.end(), self.bits.end().min(Ending::OPEN_BITS));
            self.reception.close(&mut self.bits);
            let mut level = self.levels.take().map(|levels| levels.before(end - replaced) & 1 == 1);
            for bit in self.bits.bits_from(end - replaced) {
                level = level.map(|level| level ^ bit);
                added.push(level.unwrap_or(bit).into(), 1);
            }
            frames = self.frames();
        }
        self.locate(&mut frames);
        let (frames, cut_frames) = frames.into_iter().partition(|frame| frame.source.end <= end);
        Ending {
            frames,
            cut_frames,
            state: LinkState { lock_losses, ..self.reception.state() },
            replaced,
            added,
        }
    }
}
