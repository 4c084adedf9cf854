//! Finding the link layer of a capture: its marker, its scrambler, and the code under them.
//!
//! A marker recurs, which gives the period and cuts the line into rows. The XOR of two rows is a codeword whatever
//! fixed sequence scrambles them, which gives the code. Then each place for the marker's two ends is tried with each
//! known scrambler, and the one under which the words themselves decode is the answer.

mod candidates;
mod finding;
mod fit;
mod plainness;
mod recurrence;
mod rows;
mod search;

pub use finding::{LinkFinding, Reception};
pub use fit::Mask;
pub use plainness::{hidden_scrambler, HiddenScrambler};
pub use recurrence::{LONGEST_SHORT_PERIOD, SEARCHED_BITS};
pub use search::{masked_frames, LinkSearch};

/// A link that the search can find.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Framing {
    Marked { marker: crate::link::Marker, scrambler: Option<crate::link::Scrambler> },
    Dvb,
}

impl From<crate::link::Link> for Framing {
    fn from(link: crate::link::Link) -> Self {
        link.protocol.marking().map_or(Self::Dvb, |(marker, scrambler)| Self::Marked { marker, scrambler })
    }
}
