//! The CCSDS dual (Berlekamp) basis: another way to write the symbols of one field as bytes.

use super::{Code, Symbol};
use crate::error::{Error, Result};

/// The only field for which the basis is defined.
pub const POLY: u32 = 0x187;

/// The images of bits 0 to 7 under each linear map, from CCSDS 131.0-B.
const TO_DUAL: [Symbol; 8] = [0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d];
const FROM_DUAL: [Symbol; 8] = [0xcc, 0xac, 0x79, 0xf0, 0xfd, 0x2e, 0x42, 0xc5];

/// A conventional symbol as it is sent.
pub fn to_dual(symbol: Symbol) -> Symbol {
    apply(&TO_DUAL, symbol)
}

/// A received symbol in the conventional basis.
pub fn from_dual(symbol: Symbol) -> Symbol {
    apply(&FROM_DUAL, symbol)
}

fn apply(images: &[Symbol; 8], symbol: Symbol) -> Symbol {
    images.iter().enumerate().fold(0, |sum, (bit, image)| sum ^ (image * (symbol >> bit & 1)))
}

/// Refuses a code whose field has no dual basis.
pub fn check(code: &Code) -> Result<()> {
    if code.poly() == POLY {
        return Ok(());
    }
    Err(Error::new(format!(
        "the CCSDS dual basis is defined only for polynomial {POLY:#x}, not {:#x}; \
         for the conventional basis, give --no-dual-basis",
        code.poly()
    )))
}
