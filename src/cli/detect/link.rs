//! The report of a link that was found.

use super::found::{add_gen_flags, add_preset, code_and_depth, still_scrambled, Context};
use crate::capture::detect::link::Framing;
use crate::capture::detect::link::{LinkFinding, Mask, Reception};
use crate::capture::files::Format;
use crate::cli::outcome::Outcome;
use crate::cli::report::Report;
use crate::link::{dvb, Marker, Scrambler};

pub fn report(finding: &LinkFinding, context: Context, warnings: Vec<String>) -> (Report, Outcome) {
    let LinkFinding { settings, interleave, inverted, start, reception, .. } = finding;
    let (mut report, m) = (Report::new(&settings.code, settings.dual_basis), settings.code.m() as u64);
    for warning in doubts(finding).into_iter().chain(warnings) {
        report.caution(warning);
    }
    add_preset(settings, context, &mut report);
    let framing = reception.as_ref().map(|reception| &reception.framing);
    let (marker, scrambler) = match (framing, finding.mask) {
        (Some(Framing::Dvb), _) => (Some(format!("{:x}", dvb::SYNC)), "dvb".to_owned()),
        (_, Mask::Known(scrambler)) => {
            (finding.marker.map(|marker| marker.to_string()), Scrambler::name(scrambler))
        }
        (_, Mask::Unknown) => (finding.marker.map(|marker| marker.to_string()), "unknown".to_owned()),
    };
    report
        .field("interleave", *interleave)
        .field_as("marker", marker.clone(), marker.unwrap_or("none".into()))
        .field("scrambler", scrambler)
        .field("inverted", *inverted)
        .field("skip", start / m)
        .field("bit_offset", start % m);
    let Some(Reception { framing, frames, clean, corrected, failed, .. }) = reception else {
        report.field_as("found", false, "only the code of the frames");
        return (report, Outcome::Failed);
    };
    let words = clean + corrected + failed;
    report
        .text_only(
            "evidence",
            format!(
                "of {words} words in {frames} frames, {clean} clean, {corrected} corrected, {failed} failed"
            ),
        )
        .json_only("found", true)
        .json_only("frames", *frames)
        .json_only("words", words)
        .json_only("clean_words", *clean)
        .json_only("corrected_words", *corrected)
        .json_only("failed_words", *failed);
    for key in ["variable_length", "reverse_bits", "reverse_symbols"] {
        report.json_only(key, false);
    }
    let format =
        if context.format == Format::Raw { String::new() } else { format!(" --format {}", context.format) };
    add_gen_flags("receiver", flags(framing, finding, context), &mut report);
    report.field("decode_flags", flags(framing, finding, context) + &format);
    let others: Vec<_> =
        finding.alternatives.iter().map(|other| flags(other, finding, context) + &format).collect();
    for flags in &others {
        report.text_only("fits as well", flags);
    }
    report.json_only("alternatives", others);
    (report, Outcome::Done)
}

fn doubts(finding: &LinkFinding) -> Vec<String> {
    let Some(reception) = &finding.reception else {
        return vec![format!("no flags decode this capture: {}", obstacle(finding))];
    };
    let (failed, words) = (reception.failed, reception.clean + reception.corrected + reception.failed);
    let differs = |marker_too: bool| {
        finding.alternatives.iter().any(|other| match (other, &reception.framing) {
            (Framing::Marked { marker, .. }, Framing::Marked { marker: own, .. }) => {
                (marker != own) == marker_too
            }
            _ => false,
        })
    };
    let (frames, sightings) = (reception.frames, finding.sightings);
    let doubts = [
        (4 * (frames + 1) < 3 * sightings, format!("a receiver finds only {frames} of about {sightings} frames: the marker is short enough to occur in the data")),
        (2 * failed > words, format!("most words fail with these flags, {failed} of {words}: the capture is very noisy, or its marker is short enough to occur in the data")),
        (differs(false), "a scrambler's sequence is itself a codeword here, and the messages look random with it and without; only they show which --scrambler is right".to_owned()),
        (differs(true), "this code takes inverted frames too, so the marker may be the inverse; only the messages show which --marker is right".to_owned()),
    ];
    doubts.into_iter().filter(|(applies, _)| *applies).map(|(_, doubt)| doubt).collect()
}

fn obstacle(finding: &LinkFinding) -> String {
    match (finding.mask, finding.marker) {
        (Mask::Unknown, marker) => {
            let rest = if marker.is_some() {
                "If you know it, give --marker and --scrambler TAPS:START. The marker's end is a guess, and with it n and k, since a fixed header looks the same"
            } else {
                "Undo it first"
            };
            format!("its frames are XORed with an unknown scrambler or mask, and the code shows only in the XOR of two frames. {rest}")
        }
        (Mask::Known(Some(scrambler)), None) => still_scrambled(scrambler),
        (Mask::Known(None), None) => {
            "its frames have no marker, and start inside a byte; drop the bits before the first".to_owned()
        }
        (Mask::Known(_), Some(_)) => {
            "a receiver does not lock to it: the marker is so short that it also recurs in the data, or the frames are very short".to_owned()
        }
    }
}

/// The flags that `gen receiver` and `decode` have in common.
fn flags(framing: &Framing, finding: &LinkFinding, context: Context) -> String {
    let code = code_and_depth(&finding.settings, finding.interleave, context);
    let Framing::Marked { marker, scrambler } = *framing else { return "--link dvb".to_owned() };
    let is_ccsds = marker == Marker::CCSDS && (code == "--code ccsds" || code.starts_with("--code ccsds "));
    let scrambler_flag = format!(" --scrambler {}", Scrambler::name(scrambler));
    match (is_ccsds, scrambler) {
        (true, Some(Scrambler::CCSDS)) => code.replacen("--code", "--link", 1),
        (true, _) => code.replacen("--code", "--link", 1) + &scrambler_flag,
        (false, None) => format!("{code} --marker {marker}"),
        (false, _) => format!("{code} --marker {marker}{scrambler_flag}"),
    }
}
