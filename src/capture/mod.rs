//! Data on its way through a code: files, encoding and decoding them, finding their code, and error rates.

pub mod detect;
pub mod files;
pub mod opinion;
pub mod rates;
pub mod transfer;
