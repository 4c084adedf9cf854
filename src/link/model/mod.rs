//! Link layers in software. A receiver here gives the same frames as the hardware, on any input.

mod bits;
mod dvb;
mod frame;
mod marked;
mod synchroniser;

pub use bits::LineBits;
pub use dvb::Branches;
pub use frame::{LinkFrame, LinkState};

use self::dvb::{DvbReception, DvbTransmission};
use self::marked::{MarkedReception, MarkedTransmission};
use crate::code::model::FrameCodec;
use crate::code::Symbol;
use crate::link::format::{Framing, LineFormat};

fn codec(format: &LineFormat, dual_basis: bool) -> FrameCodec {
    FrameCodec::new(&format.code, format.depth, dual_basis).punctured(format.punctured)
}

/// Turns messages into line bits.
pub enum ModelTransmitter {
    Marked(MarkedTransmission),
    Dvb(DvbTransmission),
}

impl ModelTransmitter {
    pub fn new(format: &LineFormat, dual_basis: bool) -> Self {
        let codec = codec(format, dual_basis);
        match format.framing {
            Framing::Marked { marker, scrambler } => {
                Self::Marked(MarkedTransmission::new(format, codec, marker, scrambler))
            }
            Framing::Dvb => Self::Dvb(DvbTransmission::new(codec)),
        }
    }

    /// Adds one period to `line`. The message has its full length.
    pub fn send(&mut self, message: &[Symbol], line: &mut LineBits) {
        match self {
            Self::Marked(marked) => marked.send(message, line),
            Self::Dvb(dvb) => dvb.send(message, line),
        }
    }
}

/// Finds and corrects the frames in a stream of line bits, in constant memory.
pub struct ModelReceiver {
    format: LineFormat,
    line: LineBits,
    reception: Reception,
}

enum Reception {
    Marked(MarkedReception),
    Dvb(DvbReception),
}

impl ModelReceiver {
    pub fn new(format: &LineFormat, dual_basis: bool) -> Self {
        let codec = codec(format, dual_basis);
        let reception = match format.framing {
            Framing::Marked { marker, scrambler } => {
                Reception::Marked(MarkedReception::new(format, codec, marker, scrambler))
            }
            Framing::Dvb => Reception::Dvb(DvbReception::new(codec)),
        };
        Self { format: format.clone(), line: LineBits::default(), reception }
    }

    /// Takes the next bits, as `symbols` of `m` bits each. Gives the frames that they settle.
    pub fn receive(&mut self, symbols: &[Symbol], m: usize) -> Vec<LinkFrame> {
        self.line.extend(symbols, m);
        match &mut self.reception {
            Reception::Marked(marked) => marked.receive(&mut self.line),
            Reception::Dvb(dvb) => dvb.receive(&mut self.line),
        }
    }

    /// Ends the stream. Gives its last frames, and the state without the loss of lock that the end brings.
    pub fn finish(mut self) -> (Vec<LinkFrame>, LinkState) {
        self.line.push_zeros_to_fill(self.format.step_bits());
        let mut frames = self.receive(&[], 1);
        let lock_losses = self.state().lock_losses;
        frames.extend(self.receive(&vec![0; self.format.closing_bits()], 1));
        if let Reception::Marked(marked) = &self.reception {
            frames.extend(marked.unsettled_frame(&self.line));
        }
        (frames, LinkState { lock_losses, ..self.state() })
    }

    fn state(&self) -> LinkState {
        match &self.reception {
            Reception::Marked(marked) => marked.state(),
            Reception::Dvb(dvb) => dvb.state(),
        }
    }
}
