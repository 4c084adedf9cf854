//! A file with something appended to its last word.
//!
//! A shortened word with zeros behind it is a codeword too, of a longer message that ends with some of the parity. So
//! padding passes unseen, and a line break is corrected to a zero.

use super::reading::{GoodFrame, Reading, DECISIVE_BITS};

pub struct PaddedTail {
    m: usize,
    /// The word that starts the last frame with more than zeros, and the symbols that seem appended to it.
    suspect: Option<(usize, usize)>,
}

impl PaddedTail {
    pub fn new(reading: &Reading) -> Self {
        Self { m: reading.code.m(), suspect: None }
    }

    pub fn see(&mut self, &GoodFrame { first_word, received, corrected, .. }: &GoodFrame) {
        let Some(last) = corrected.iter().rposition(|&symbol| symbol != 0) else {
            self.suspect.iter_mut().for_each(|(_, appended)| *appended += corrected.len());
            return;
        };
        let (tail, bits) = (&received[last + 1..], (corrected.len() - last - 1) * self.m);
        let is_line_break = matches!(tail, [.., 0x0a]) && self.m == 8;
        // One word in 256 ends in a zero byte, but its errors seldom lie only there.
        let has_only_errors_there =
            bits >= 8 && tail.iter().all(|&symbol| symbol != 0) && received[..=last] == corrected[..=last];
        let is_suspect = bits >= DECISIVE_BITS || is_line_break || has_only_errors_there;
        self.suspect = is_suspect.then_some((first_word, tail.len()));
    }

    pub fn objection(self) -> Option<String> {
        let (word, appended) = self.suspect?;
        Some(format!(
            "the frame of word {word} ends in corrected or padded zeros, so it has slipped and its message ends with \
             parity; cut the last {appended} symbol(s) off the file"
        ))
    }
}
