//! How a code's frames lie in a stream of line bits. The model and the hardware both follow this.

pub mod dvb;
mod marker;
mod scrambler;
mod windows;

pub use marker::{Marker, Tolerances};
pub use scrambler::Scrambler;
pub use windows::SyncWindows;

use crate::code::Code;
use crate::error::{Error, Result};

const LINE_WIDTHS: [usize; 7] = [1, 2, 4, 8, 16, 32, 64];

/// A link layer: what lies between a code's frames and the bits of a modem. `docs/links.md` describes them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub(crate) framing: Framing,
    pub(crate) line_bits: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Framing {
    /// The marker, and then a frame that is XORed with the scrambler's sequence.
    Marked {
        marker: Marker,
        scrambler: Option<Scrambler>,
    },
    Dvb,
}

impl Link {
    /// CCSDS 131.0-B: the marker `1acffc1d`, and the randomiser of 255 bits.
    pub fn ccsds() -> Self {
        Self::marked(Marker::CCSDS, Some(Scrambler::CCSDS))
    }

    /// The outer layer of DVB-S, DVB-C and DVB-T.
    pub fn dvb() -> Self {
        Self { framing: Framing::Dvb, line_bits: 8 }
    }

    /// A link of your own. The arguments are written as for `--marker` and `--scrambler`.
    pub fn custom(marker: &str, scrambler: &str) -> Result<Self> {
        Ok(Self::marked(marker.parse()?, Scrambler::parse(scrambler)?))
    }

    /// The same link with so many bits in a beat on the line side. It is 8 otherwise.
    pub fn with_line_bits(self, line_bits: usize) -> Self {
        Self { line_bits, ..self }
    }

    pub(crate) fn marked(marker: Marker, scrambler: Option<Scrambler>) -> Self {
        Self { framing: Framing::Marked { marker, scrambler }, line_bits: 8 }
    }

    /// The value of `--link` that gives its framing, or `custom`.
    pub(crate) fn name(&self) -> &'static str {
        match &self.framing {
            Framing::Dvb => "dvb",
            framing if *framing == Self::ccsds().framing => "ccsds",
            Framing::Marked { .. } => "custom",
        }
    }

    /// The flags that give this link, beside those of its code.
    pub(crate) fn flags(&self) -> Vec<String> {
        let framing = match self.framing {
            Framing::Marked { marker, scrambler } => {
                format!("--marker {marker} --scrambler {}", Scrambler::name(scrambler))
            }
            Framing::Dvb => "--link dvb".to_owned(),
        };
        vec![framing, format!("--line-bits {}", self.line_bits)]
    }
}

/// A link together with the frames that it carries, which suit it.
#[derive(Clone, Debug)]
pub struct LineFormat {
    pub framing: Framing,
    /// Bits in a beat on the line side.
    pub line_bits: usize,
    pub code: Code,
    /// Words in a frame.
    pub depth: usize,
    /// Parity symbols of each word that are not sent.
    pub punctured: usize,
}

impl LineFormat {
    pub fn new(link: &Link, code: &Code, depth: usize, punctured: usize) -> Result<Self> {
        let Link { framing, line_bits } = link.clone();
        if !LINE_WIDTHS.contains(&line_bits) {
            return Err(Error::new(format!(
                "--line-bits {line_bits} is no width; use 1, 2, 4, 8, 16, 32 or 64"
            )));
        }
        code.check_puncture(punctured)?;
        let format = Self { framing, line_bits, code: code.clone(), depth, punctured };
        if format.framing == Framing::Dvb {
            dvb::check(code, depth, punctured, line_bits)?;
        } else if format.period() < SyncWindows::SHORTEST_PERIOD * line_bits {
            return Err(Error::new(format!(
                "a frame and its marker have {} bits, and must last {} beats of the line; use --line-bits {}",
                format.period(),
                SyncWindows::SHORTEST_PERIOD,
                1 << (format.period() / SyncWindows::SHORTEST_PERIOD).ilog2()
            )));
        }
        Ok(format)
    }

    /// Symbols of a frame on the line.
    pub fn frame_length(&self) -> usize {
        (self.code.n() - self.punctured) * self.depth
    }

    /// Symbols of a frame without its parity.
    pub fn message_length(&self) -> usize {
        self.code.k() * self.depth
    }

    pub fn frame_bits(&self) -> usize {
        self.frame_length() * self.code.m()
    }

    /// Bits from one frame's start to the next one's.
    pub fn period(&self) -> usize {
        match self.framing {
            Framing::Marked { marker, .. } => marker.bits() + self.frame_bits(),
            Framing::Dvb => self.frame_bits(),
        }
    }

    /// Where a synchroniser for `marker` looks for one that has slipped.
    pub fn windows(&self, marker: Marker) -> SyncWindows {
        let reach = self.code.t() * self.depth * self.code.m();
        SyncWindows::new(marker.bits(), self.frame_bits(), reach, self.line_bits)
    }

    /// The zero bits, in whole beats, after which a receiver has given out the last whole frame.
    pub fn closing_bits(&self) -> usize {
        match self.framing {
            Framing::Marked { marker, .. } => {
                (marker.bits().div_ceil(self.line_bits) + self.windows(marker).far) * self.line_bits
            }
            Framing::Dvb => 0,
        }
    }

    /// The bits that a receiver looks at in one step.
    pub fn step_bits(&self) -> usize {
        if self.framing == Framing::Dvb {
            8
        } else {
            self.line_bits
        }
    }
}
