//! The records that pass between the stages of a link.

use crate::codec::framing::status::Status;
use crate::hdl::prelude::*;

record! {
    /// A beat of a frame, or of a line. The spare lanes of a frame's `last` beat are zero.
    pub struct Symbols {
        symbols: Bus,
        last: Flag,
    }

    /// A beat from a decoder. `errors` is what it has XORed onto the symbols.
    pub struct Decoded {
        symbols: Bus,
        errors: Bus,
        keep: Bus,
        last: Flag,
        status: Status,
    }

    /// The line's bits of one cycle.
    pub struct LineBeat {
        valid: Flag,
        bits: Bus,
    }

    /// What the markers around a frame say of it.
    pub struct Evidence {
        /// The next marker is in its place.
        closed: Flag,
        /// Its own marker was missing. In a frame that is not closed: that marker may have been noise.
        weak: Flag,
        /// The next marker came early or inverted, so the line has slipped.
        slipped: Flag,
        /// A marker came early, but it is too short to prove anything by itself.
        hinted: Flag,
        /// It follows the last frame directly, on a line whose bursts can ruin both its end and the marker behind it.
        steady: Flag,
        /// Where a header gives the length: the word is shortened, so its rotations are no codewords.
        shortened: Flag,
        /// That header had wrong bits, so the length may be wrong.
        repaired: Flag,
    }

    /// The line, with what a synchroniser has found in it.
    pub struct Marks {
        line: LineBeat,
        /// A frame starts behind bit `offset` of this beat. Others follow it at the period, until the next `start`.
        start: Flag,
        offset: Wire,
        /// The polarity of the frame that started last.
        inverted: Flag,
        /// The frame that has just ended is to be decoded.
        approved: Flag,
    }

    /// A beat of a frame. The frame is `approved` at any time from its last beat but one until the next one's first.
    pub struct Slice {
        valid: Flag,
        first: Flag,
        last: Flag,
        /// On the first beat: the stream can be taken up here after a frame was dropped.
        entry: Flag,
        symbols: Bus,
        approved: Flag,
    }
}

/// A beat of a line on a port: bytes, or the first bits of one.
pub fn line_beat(bits: usize) -> Bus {
    lanes(bits.div_ceil(8), bits.min(8))
}

impl Symbols {
    pub fn new(symbols: &Bus) -> Self {
        Self { symbols: symbols.untimed(), last: flag() }
    }

    /// Beats that belong to no frame, or to one whose length is known.
    pub fn unframed(symbols: &Bus) -> Self {
        Self { last: flag().only_if(false), ..Self::new(symbols) }
    }
}

impl LineBeat {
    /// It starts the receiver's pipeline.
    pub fn new(bits: usize) -> Self {
        Self { valid: strobe(), bits: lanes(bits, 1) }.at(0)
    }
}

impl Evidence {
    pub fn new(is_marker_short: bool, has_bursts: bool) -> Self {
        let (hinted, absent) = (flag().only_if(is_marker_short), flag().only_if(false));
        Self {
            closed: flag(),
            weak: flag(),
            slipped: flag(),
            hinted,
            steady: flag().only_if(has_bursts),
            shortened: absent.clone(),
            repaired: absent,
        }
    }

    /// Of a frame whose header gives its length.
    pub fn with_length(self) -> Self {
        Self { shortened: flag(), repaired: flag(), ..self }
    }
}

impl Slice {
    pub fn new(symbols: &Bus) -> Self {
        Self {
            valid: strobe(),
            first: flag(),
            last: flag(),
            entry: flag(),
            symbols: symbols.untimed(),
            approved: strobe(),
        }
    }
}
