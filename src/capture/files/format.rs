//! How symbols are written in a file.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Format {
    /// A byte per symbol up to 8 bits, else two, little-endian
    Raw,
    /// Hexadecimal text, with ?? for an erased symbol
    Hex,
    /// Decimal text, with ?? for an erased symbol
    Dec,
    /// One bit in each byte, most significant first
    Bits,
    /// Symbols end to end with no padding, least significant bit first
    Packed,
    /// A line of soft values: signed bytes, positive for a 1
    S8,
    /// The same as bytes around 128
    U8,
    /// The same as little-endian floats
    F32,
}

impl Format {
    /// The format where none is named. Only text shows where frames of different lengths end.
    pub fn usual(variable_length: bool) -> Self {
        if variable_length {
            Self::Hex
        } else {
            Self::Raw
        }
    }

    /// The bits in a symbol of a file of line bits.
    pub fn line_symbol_bits(self) -> usize {
        match self {
            Self::Bits | Self::Packed | Self::S8 | Self::U8 | Self::F32 => 1,
            Self::Raw | Self::Hex | Self::Dec => 8,
        }
    }

    /// Whether it holds a soft value for each channel bit of a line, and no symbols.
    pub fn is_soft(self) -> bool {
        matches!(self, Self::S8 | Self::U8 | Self::F32)
    }

    /// Whether its lines can be frames.
    pub fn has_lines(self) -> bool {
        matches!(self, Self::Hex | Self::Dec)
    }
}
