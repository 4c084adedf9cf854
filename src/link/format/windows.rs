//! Where a synchroniser looks for a marker that is not in its place.

/// A slip of up to so many bits condemns a frame, since even a wrong one may decode with no correction.
const NEAR_BITS: usize = 16;
/// Scrambled bits are never this long without a change.
const SILENT_BITS: usize = 32;

/// Distances on a line whose beats have `line_bits` bits.
#[derive(Clone, Copy, Debug)]
pub struct SyncWindows {
    pub line_bits: usize,
    /// Bits from the end of one marker to the end of the next.
    pub period: usize,
    /// Beats on each side of a marker's place, within which another one shows a slip.
    pub near: usize,
    /// Beats after a marker's place, within which a slip could make a frame decode to a rotated codeword.
    pub far: usize,
}

impl SyncWindows {
    /// In beats. The windows of one frame end before those of the next begin.
    pub const SHORTEST_PERIOD: usize = 4;

    /// `reach` is the most bits of a frame that its code corrects.
    pub fn new(marker_bits: usize, frame_bits: usize, reach: usize, line_bits: usize) -> Self {
        let period = marker_bits + frame_bits;
        let room = period / line_bits - 2;
        let near = NEAR_BITS.min(marker_bits).div_ceil(line_bits).min(room / 2);
        Self { line_bits, period, near, far: reach.max(SILENT_BITS).div_ceil(line_bits).min(room) }
    }
}
