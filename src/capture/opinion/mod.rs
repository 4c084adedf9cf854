//! A second opinion on a decoded file: does another start, scrambler or code explain it clearly better?
//!
//! A wrong setting can turn each codeword into another codeword, so that no word fails. Each module here watches for
//! one such mistake, in constant memory.

mod parity;
mod reading;
mod scrambler;
mod start;
mod tail;

pub use reading::{GoodFrame, Reading};

use self::parity::MoreParity;
use self::scrambler::OtherScrambler;
use self::start::OtherStart;
use self::tail::PaddedTail;

pub struct SecondOpinion {
    start: OtherStart,
    scrambler: OtherScrambler,
    parity: MoreParity,
    tail: PaddedTail,
}

impl SecondOpinion {
    pub fn new(reading: &Reading) -> Self {
        Self {
            start: OtherStart::new(reading),
            scrambler: OtherScrambler::new(reading),
            parity: MoreParity::new(reading),
            tail: PaddedTail::new(reading),
        }
    }

    pub fn see(&mut self, frame: &GoodFrame) {
        self.start.see(frame);
        self.scrambler.see(frame);
        self.parity.see(frame);
        self.tail.see(frame);
    }

    /// Why the output is wrong, and what mends it. A sound file has none.
    pub fn objections(self) -> Vec<String> {
        let out_of_frame = self.start.objection().or(self.tail.objection());
        [out_of_frame, self.scrambler.objection(), self.parity.objection()].into_iter().flatten().collect()
    }
}
