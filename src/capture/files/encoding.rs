//! Text in the encodings that editors save.

use std::io::Read;

use encoding_rs::{UTF_16BE, UTF_16LE, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// `bytes` as UTF-8, with what is not valid replaced. `start` is a copy of the first of them.
pub fn as_utf8<R: Read>(start: &[u8], bytes: R) -> impl Read + use<R> {
    // A byte-order mark overrides this guess.
    let encoding = match start {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => UTF_8,
    };
    DecodeReaderBytesBuilder::new().encoding(Some(encoding)).bom_override(true).build(bytes)
}
