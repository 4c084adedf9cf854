//! The numbers of clauses 49, 91 and 108.

use crate::error::{Error, Result};

/// The value of `--link`, and the preset of its code.
pub const NAME: &str = "25g";
pub const CODE: &str = "kr4";

pub const BLOCK_BITS: usize = 66;
/// Sync headers, with the first bit in time lowest. The last is one of the two that are invalid.
pub const DATA: usize = 0b10;
pub const CONTROL: usize = 0b01;
pub const INVALID: usize = 0b11;

/// The types of control block. Their low halves all differ, which lets a transcoder drop the high one.
pub const TYPES: [u8; 15] =
    [0x1e, 0x2d, 0x33, 0x66, 0x55, 0x78, 0x4b, 0x87, 0x99, 0xaa, 0xb4, 0xcc, 0xd2, 0xe1, 0xff];
/// A block of idles is this type and zeros.
pub const IDLE: u8 = 0x1e;
/// Eight error characters.
pub const ERROR_BLOCK: u64 = 0x3c78_f1e3_c78f_1e1e;
/// Those that start a frame, and those with only ordered sets and control characters.
pub const STARTS: [u8; 3] = [0x33, 0x66, 0x78];
pub const SEQUENCES: [u8; 3] = [0x2d, 0x55, 0x4b];

/// A *group* is four blocks, transcoded.
pub const GROUP_BLOCKS: usize = 4;
pub const GROUP_BITS: usize = 257;
pub const WORD_BLOCKS: usize = 80;
pub const MESSAGE_BITS: usize = GROUP_BITS * WORD_BLOCKS / GROUP_BLOCKS;
pub const WORD_BITS: usize = BLOCK_BITS * WORD_BLOCKS;
pub const SYMBOL_BITS: usize = 10;

/// The lanes of the encoder and the decoder. With 11 the gearboxes would be smaller, and the encoder far larger.
pub const LANES: usize = 8;
pub const BEAT_BITS: usize = LANES * SYMBOL_BITS;

/// The marker, apart from its last bit, which is 0. Each part is M0 M1 M2 B, and the same inverted.
pub const MARKER: [u64; 4] = [part(0x21_68c1), part(0xe6_c4f0), part(0x9b_65c5), part(0x3d_79a2)];
/// The bits of its first part that are fixed. Either half of those finds it, since its word has to decode too.
pub const MARKER_HALVES: [u64; 2] = [0xff_ffff, 0xff_ffff << 32];
pub const MARKER_MASK: u64 = MARKER_HALVES[0] | MARKER_HALVES[1];
pub const FAILURES_TO_UNLOCK: usize = 3;

/// Blocks that a transmitter may owe to its markers. Beyond that it deletes any, which no real load brings about.
pub const MOST_OWED: usize = 2 * GROUP_BLOCKS;

const fn part(m: u64) -> u64 {
    let half = m | 0x33 << 24;
    half | !half << 32
}

/// Whether block `index` of a failed word gets an invalid header. No frame of 64 octets fits between two, and so few
/// keep the PCS locked.
pub fn is_spoiled(index: usize) -> bool {
    index.is_multiple_of(2 * GROUP_BLOCKS) || index == WORD_BLOCKS - 1
}

/// The RS-FEC sublayer of 25G Ethernet, as `--link 25g` gives it. `docs/ethernet.md` describes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sublayer {
    pub(crate) line_bits: usize,
    /// Words from one marker to the next.
    pub(crate) period: usize,
}

impl Sublayer {
    /// With so many bits in a beat of the line: 66, or 64 for a raw transceiver.
    ///
    /// # Errors
    /// [`InvalidOptions`](crate::ErrorKind::InvalidOptions), for any other width.
    pub fn new(line_bits: usize) -> Result<Self> {
        if ![64, BLOCK_BITS].contains(&line_bits) {
            return Err(Error::new(format!(
                "--line-bits {line_bits} does not suit --link {NAME}; use 66 or 64"
            )));
        }
        Ok(Self { line_bits, period: 1024 })
    }

    /// The same with fewer words between markers than the standard has, so that a simulation soon sees several.
    #[doc(hidden)]
    pub fn with_period(self, period: usize) -> Self {
        Self { period, ..self }
    }

    pub(crate) fn period_blocks(&self) -> usize {
        self.period * WORD_BLOCKS
    }

    /// The cycle of block `index` at full rate. A line of 64 bits needs 33 cycles for 32 blocks.
    pub(crate) fn cycle_of(&self, index: usize) -> usize {
        index * BLOCK_BITS / self.line_bits
    }
}
