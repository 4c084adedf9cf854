//! Why a search found no code.

use crate::capture::detect::file::{Sample, MAX_BYTES};
use crate::capture::detect::link::{LONGEST_SHORT_PERIOD, SEARCHED_BITS};
use crate::capture::detect::{Capture, Hints, Reach, MAX_DEPTH, MAX_NOISY_DEPTH};
use crate::capture::files::Format;
use crate::cli::report::Report;
use crate::code::{MAX_PARITY, WIDTHS};
use crate::link::Marker;

/// With fewer different symbols than this, a code can be there and not show.
const ENOUGH_SYMBOLS: usize = 512;

/// What was searched, and how far.
pub struct Search<'a> {
    pub sample: &'a Sample,
    pub format: Format,
    pub capture: &'a Capture,
    pub hints: &'a Hints,
    pub reach: Reach,
    /// A known marker that recurs, and its period in bits.
    pub marker: Option<(Marker, usize)>,
}

impl Search<'_> {
    pub fn report(&self, warnings: Vec<String>) -> Report {
        let mut report = Report::default();
        report.field_as("found", false, "nothing: no Reed-Solomon code explains this capture");
        let variety = self.capture.variety(ENOUGH_SYMBOLS);
        let too_little = (variety < ENOUGH_SYMBOLS).then(|| {
            format!(
                "there may be too little data to tell: only about {variety} symbols do not repeat. With no flags, ruling out \
                 chance takes up to 64 bits of parity in different clean words. Give more words, or the flags that you know"
            )
        });
        let marked = self.marker.map(|(marker, period)| {
            format!("the marker {marker} recurs every {period} bits, but the frames behind it have another kind of code, or none, or are too noisy")
        });
        report.json_only("marker", self.marker.map(|(marker, _)| marker.to_string()));
        for warning in warnings.into_iter().chain(marked).chain(too_little) {
            report.caution(warning);
        }
        let limits = self.limits();
        for (index, limit) in limits.iter().enumerate() {
            report.text_only(if index == 0 { "limits" } else { "" }, limit);
        }
        report.json_only("limits", limits);
        report.text_only("check", "that any inner code is decoded, that a scrambler restarts with each frame or is undone, and any flags you gave");
        report
    }

    fn limits(&self) -> Vec<String> {
        let (Self { hints, format, .. }, Reach { common_fields, all_fields }) = (self, self.reach);
        let depths = match hints.interleave {
            Some(depth) => format!("interleaving depth {depth}"),
            None if all_fields == MAX_DEPTH => format!("interleaving depths up to {MAX_DEPTH}"),
            None => format!(
                "interleaving depths up to {MAX_DEPTH} where lines are frames; otherwise up to {common_fields} with the common \
                 polynomials and {all_fields} with the others, and further with --poly or --interleave"
            ),
        };
        let (narrowest, widest) = WIDTHS.into_inner();
        let is_bits = matches!(format, Format::Bits | Format::Packed);
        let limits = [
            Some(format!("symbols of {narrowest} to {widest} bits, read as --format {format}, and at most {MAX_PARITY} parity symbols")),
            Some(depths),
            (is_bits && hints.m.is_none()).then(|| "only the common polynomials at widths other than 8, unless you give --m".into()),
            Some(format!("with no clean word, only presets and codes given in full, in a stream up to depth {MAX_NOISY_DEPTH}")),
            Some(format!("unknown markers of 24 bits or more in the first {} KiB, and shorter ones up to {LONGEST_SHORT_PERIOD} bits apart", SEARCHED_BITS >> 13)),
            self.sample.is_cut().then(|| format!("the first {} MiB of the file", MAX_BYTES >> 20)),
        ];
        limits.into_iter().flatten().collect()
    }
}
