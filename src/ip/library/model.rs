//! The software codec, for callers whose frames have not been checked.

use std::fmt;

use super::frames::{check_symbols, refuse};
use crate::code::model::FrameCodec;
use crate::code::{Code, Symbol};
use crate::error::Result;
use crate::ip::cores::{Kind, Options, Plan};

/// The encoder and decoder in plain software: the golden model that every core is tested against.
///
/// It works on frames. A frame is one word, or with `interleave`, so many words, where symbol j belongs to word
/// j mod the depth. A frame that is shorter than a full one holds shortened words.
#[derive(Clone)]
pub struct Model {
    codec: FrameCodec,
    code: Code,
    depth: usize,
    /// The parity symbols of a frame that are sent.
    parity: usize,
}

impl Model {
    /// The model of the cores with these `options`. Of those, it reads `interleave`, `dual_basis`, `puncture` and
    /// `zeros`.
    ///
    /// # Errors
    /// [`InvalidOptions`](crate::ErrorKind::InvalidOptions), if one of those does not suit the code.
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        let Options { interleave, dual_basis, puncture, .. } = *options;
        let layout = Options { interleave, dual_basis, puncture, ..Options::default() };
        let depth = Plan::new(Kind::Encoder, code, &layout)?.depth();
        Ok(Self {
            codec: FrameCodec::new(code, depth, dual_basis).punctured(puncture).zeros(options.zeros),
            code: code.clone(),
            depth,
            parity: depth * (code.parity() - puncture),
        })
    }

    /// The message followed by its parity.
    ///
    /// # Errors
    /// [`InvalidFrame`](crate::ErrorKind::InvalidFrame), unless each word gets the same number of symbols, from 1
    /// to k, and each symbol fits m bits.
    pub fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>> {
        self.check_length("message", message.len(), 0)?;
        check_symbols(&self.code, message, &[])?;
        Ok(self.codec.encode(message))
    }

    /// Corrects each word of `frame` in which 2·errors + erasures is at most the number of parity symbols sent.
    /// `erasures` are positions in `frame`.
    ///
    /// Gives, for each word, how many symbols were changed, or `None` if the word failed and is left as it was.
    ///
    /// # Errors
    /// [`InvalidFrame`](crate::ErrorKind::InvalidFrame), unless `frame` is as long as one that
    /// [`encode`](Self::encode) gives, each symbol fits m bits, and each erasure lies inside it.
    pub fn decode(&self, frame: &mut [Symbol], erasures: &[usize]) -> Result<Vec<Option<usize>>> {
        self.check_length("frame", frame.len(), self.parity)?;
        check_symbols(&self.code, frame, erasures)?;
        Ok(self.codec.decode(frame, erasures))
    }

    fn check_length(&self, what: &str, length: usize, parity: usize) -> Result<()> {
        let depth = self.depth;
        let (least, most) = (parity + depth, parity + depth * self.code.k());
        if (least..=most).contains(&length) && length.is_multiple_of(depth) {
            return Ok(());
        }
        let steps = if depth > 1 { format!(", in steps of {depth}") } else { String::new() };
        refuse(format!("the {what} has {length} symbols, and must have {least} to {most}{steps}"))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Model({}, depth {})", self.code, self.depth)
    }
}
