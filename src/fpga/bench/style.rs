//! What the plots have in common.

use std::ops::Range;

use plotters::prelude::RGBColor;

/// The label of the axis of area, by which an earlier plot is known.
pub const PLOT_MARK: &str = "LUT4 on the ECP5-85F";

pub const OURS: RGBColor = RGBColor(0x1f, 0x62, 0xb4);
pub const THEIRS: RGBColor = RGBColor(0xc0, 0x50, 0x10);
pub const FONT: &str = "sans-serif";
pub const WIDTH: i32 = 860;

/// A logarithmic axis for `values`, with `headroom` for the labels.
pub fn span(values: impl Iterator<Item = f64> + Clone, headroom: f64) -> Range<f64> {
    values.clone().fold(f64::MAX, f64::min) / 2.0..values.fold(0.0, f64::max) * headroom
}
