//! The report of a search that found no code.

use crate::capture::detect::file::MAX_BYTES;
use crate::capture::detect::link::{find_uncoded, SEARCHED_BITS};
use crate::capture::detect::{Capture, Hints, MAX_DEPTH};
use crate::capture::files::Format;
use crate::cli::report::Report;
use crate::code::{MAX_PARITY, WIDTHS};
use crate::link::{LineBits, Scrambler};

/// With fewer different symbols than this, a code can be there and not show.
const ENOUGH_SYMBOLS: usize = 512;

pub fn report(capture: &Capture, line: &LineBits, format: Format, hints: &Hints) -> Report {
    let mut report = Report::default();
    report
        .field_as("found", false, "nothing: no Reed-Solomon code explains this capture")
        .json_only("marker", ());
    if let Some((marker, spacing, scrambler)) = find_uncoded(line, hints) {
        report.field("marker", marker.to_string()).caution(format!(
            "the marker {marker} recurs every {spacing} bits, but its frames show no evidence of a code: they are \
             idle, too noisy, or have another kind of code or none"
        ));
        if scrambler.is_some() {
            report.field("scrambler", Scrambler::name(scrambler));
        }
    }
    let variety = capture.variety(ENOUGH_SYMBOLS);
    if variety < ENOUGH_SYMBOLS {
        report.caution(format!(
            "there may be too little data to tell: only about {variety} symbols do not repeat. With no flags, ruling out \
             chance takes up to 64 bits of parity in different clean words. Give more words, or the flags that you know"
        ));
    }
    let (narrowest, widest) = WIDTHS.into_inner();
    let limits = [
        format!("symbols of {narrowest} to {widest} bits, read as --format {format}, and at most {MAX_PARITY} parity symbols"),
        format!("interleaving depths up to {MAX_DEPTH}, but fewer in uncommon fields unless you give --m, --poly or --interleave"),
        "with no clean word, only presets and codes given in full".to_owned(),
        format!("the first {} MiB, and unknown markers in the first {} KiB", MAX_BYTES >> 20, SEARCHED_BITS >> 13),
    ];
    report.table(limits.iter().map(|limit| vec!["limit".to_owned(), limit.clone()]).collect());
    report.json_only("limits", limits.to_vec());
    report.text_only("check", "that any inner code is decoded, that a scrambler restarts with each frame or is undone, and any flags you gave");
    report
}

/// The same for a file of soft values.
pub fn of_soft_values() -> Report {
    let mut report = Report::default();
    report.field_as("found", false, "no link, by itself or under NRZ-M or an inner code").caution(
        "only the first million values were searched, and only the polynomials 171 and 133. Each value has to be one \
         channel bit, as a demodulator gives it. Give --inner-taps or --marker if you know them"
            .into(),
    );
    report
}
