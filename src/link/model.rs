//! Link layers in software. A receiver here gives the same frames as the hardware, on any input.

use super::bits::LineBits;
use super::frame::{LinkFrame, LinkState};
use super::protocol::{LineFormat, Reception, Transmission};
use crate::code::Symbol;

/// Turns messages into line bits.
pub struct ModelTransmitter(Box<dyn Transmission>);

impl ModelTransmitter {
    pub fn new(format: &LineFormat, dual_basis: bool) -> Self {
        Self(format.protocol.transmission(format, format.codec(dual_basis)))
    }

    /// Adds one frame to `line`. The message has its full length.
    pub fn send(&mut self, message: &[Symbol], line: &mut LineBits) {
        self.send_damaged(message, &[], line);
    }

    /// The same with `errors` in its words.
    pub fn send_damaged(&mut self, message: &[Symbol], errors: &[Symbol], line: &mut LineBits) {
        self.0.send(message, errors, line);
    }
}

/// Finds and corrects the frames in a stream of line bits, in constant memory.
pub struct ModelReceiver {
    line: LineBits,
    reception: Box<dyn Reception>,
}

/// How a stream ends. A line never does, so hardware needs some more bits to give its last frame.
pub struct Ending {
    /// Those that were still to come.
    pub frames: Vec<LinkFrame>,
    /// The last of those frames, which only the added bits complete, and the locks that they end. Neither counts.
    pub cut_frames: usize,
    pub cut_locks: usize,
    state: LinkState,
    line: LineBits,
}

impl Ending {
    /// The last bits of a stream, which may only fill a byte, and which an ending may replace.
    pub const OPEN_BITS: u64 = 7;

    /// Adds the bits that hardware needs to the `line` that has ended.
    pub fn close(&self, line: &mut LineBits) {
        line.truncate(line.end().saturating_sub(Self::OPEN_BITS));
        (line.end() + 1..=self.line.end()).for_each(|end| line.push(self.line.before(end), 1));
    }
}

impl ModelReceiver {
    pub fn new(format: &LineFormat, dual_basis: bool) -> Self {
        Self {
            line: LineBits::default(),
            reception: format.protocol.reception(format, format.codec(dual_basis)),
        }
    }

    /// Takes the next bits, as `symbols` of `m` bits each. Gives the frames that they settle.
    pub fn receive(&mut self, symbols: &[Symbol], m: usize) -> Vec<LinkFrame> {
        self.line.extend(symbols, m);
        self.reception.receive(&mut self.line)
    }

    /// Ends the stream, and gives its last frames.
    pub fn finish(self) -> (Vec<LinkFrame>, LinkState) {
        let Ending { mut frames, cut_frames, state, .. } = self.end();
        frames.truncate(frames.len() - cut_frames);
        (frames, state)
    }

    pub fn end(mut self) -> Ending {
        let (end, lock_losses) = (self.line.end(), self.reception.state().lock_losses);
        self.reception.close(&mut self.line);
        let (line, frames, state) = (self.line.clone(), self.receive(&[], 1), self.reception.state());
        Ending {
            cut_frames: frames.iter().filter(|frame| frame.source.end > end).count(),
            frames,
            cut_locks: state.lock_losses - lock_losses,
            state: LinkState { lock_losses, ..state },
            line,
        }
    }
}
