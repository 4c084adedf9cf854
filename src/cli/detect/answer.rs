//! The report of a finding.

use super::flags::Flags;
use crate::capture::detect::{Finding, Mask, Settings, WordCounts};
use crate::cli::core_args::plan_from_flags;
use crate::cli::outcome::Outcome;
use crate::cli::report::Report;
use crate::link::Link;

/// It has flags, and the outcome is good, only if most frames decode under them.
pub fn report(finding: &Finding, flags: &Flags) -> (Report, Outcome) {
    let mut report = describe(finding, flags);
    let obstacle = obstacle(finding, flags);
    for warning in
        obstacle.iter().map(|reason| format!("no flags decode this capture: {reason}")).chain(doubts(finding))
    {
        report.caution(warning);
    }
    if obstacle.is_some() {
        report.field_as("found", false, "only the code of the frames");
        return (report, Outcome::Failed);
    }
    let settings = &finding.settings;
    let (kind, core) = match settings.link() {
        Some(_) => ("receiver", flags.core(settings)),
        None => ("decoder", flags.core(&Settings { mask: Mask::NONE, ..settings.clone() })),
    };
    match plan_from_flags(&format!("{kind} {core}"))
        .map_err(|refusal| format!("no core has {core}: {refusal}"))
    {
        Ok(_) => report.field("gen_flags", core),
        Err(reason) => report.field_as("gen_flags", (), &reason).json_only("gen_refusal", reason),
    };
    report.json_only("found", true).field("decode_flags", flags.decode(settings));
    let alternatives: Vec<_> = finding.alternatives.iter().map(|other| flags.decode(other)).collect();
    report.table(alternatives.iter().map(|flags| vec!["fits as well".to_owned(), flags.clone()]).collect());
    report.json_only("alternatives", alternatives);
    (report, Outcome::Done)
}

fn describe(Finding { settings, layout, counts, log2_chance, .. }: &Finding, flags: &Flags) -> Report {
    let presets: Vec<_> = flags.presets(settings).iter().map(|preset| preset.name).collect();
    let preset_text = match settings.parent() {
        _ if !presets.is_empty() => presets.join(" or "),
        Some(parent) => format!("none, but {} has the same roots and longer words", parent.name),
        None => "none".to_owned(),
    };
    let (marker, scrambler) = match &settings.standard {
        Some(Link { protocol, .. }) => {
            let sync = protocol.message_prefix().first().map(|sync| format!("{sync:x}"));
            (protocol.marker().map(|marker| marker.to_string()).or(sync), protocol.name().to_owned())
        }
        None => (settings.marker.map(|marker| marker.to_string()), settings.mask.name()),
    };
    let mut report = Report::new(&settings.code, settings.dual_basis);
    report
        .field_as("preset", presets.first().copied(), preset_text)
        .field("interleave", settings.depth)
        .field_as("marker", marker.clone(), marker.unwrap_or("none".into()))
        .field("scrambler", scrambler)
        .field("inverted", layout.inverted)
        .field("skip", layout.skip)
        .field("bit_offset", layout.bit_offset)
        // The text has these in its flags.
        .json_only("inner", layout.coding.inner.map(|inner| inner.rate.to_string()))
        .json_only("inner_taps", layout.coding.inner.map(|inner| inner.taps.to_string()))
        .json_only("qpsk", layout.coding.inner.is_some_and(|inner| inner.qpsk))
        .json_only("nrzm", layout.coding.nrzm)
        .json_only("variable_length", layout.variable_length)
        .json_only("zeros", if layout.zeros_after { "after" } else { "before" })
        .json_only("reverse_bits", settings.reversal.bits)
        .json_only("reverse_symbols", settings.reversal.symbols)
        .json_only("gap", Some(layout.gap).filter(|&gap| gap > 0));
    // The bound is not exact enough to be worth more digits.
    if let Some(chance) = log2_chance.map(|log2| log2.exp2().max(1e-30)) {
        report.field_as("chance", chance, format!("at most {chance:.0e} that random symbols fit as well"));
    }
    let (&WordCounts { clean, corrected, failed, idle, frames, .. }, words) = (counts, counts.words());
    let kinds = format!("{clean} clean, {corrected} corrected, {failed} failed, {idle} idle");
    report.text_only("evidence", format!("of {words} words in {frames} frames, {kinds}"));
    report.json_only("frames", frames).json_only("words", words);
    for (kind, count) in [("clean", clean), ("corrected", corrected), ("failed", failed), ("idle", idle)] {
        report.json_only(&format!("{kind}_words"), count);
    }
    report
}

/// Why there are no flags.
fn obstacle(Finding { settings, layout, counts, .. }: &Finding, flags: &Flags) -> Option<String> {
    Some(if settings.mask == Mask::Unknown {
        "its frames are XORed with an unknown scrambler or mask, and the code shows only in the XOR of two frames. If \
         you know it, give --scrambler TAPS:START. Where a marker ends is a guess, and with it n and k, since a fixed \
         header looks the same"
            .to_owned()
    } else if layout.gap > 0 {
        let (gap, length) = (layout.gap, settings.frame_length());
        format!("{gap} symbols stand between its frames of {length}, and end in no marker. If they do, give it with --marker. Else remove them")
    } else if settings.link().is_none() && (layout.inverted || layout.bit_offset > 0) {
        "its frames have no marker, and are inverted or start inside a symbol; undo that first".to_owned()
    } else if !counts.most_decode() {
        let (good, busy, best) =
            (counts.good_frames, counts.frames - counts.idle_frames, flags.decode(settings));
        format!("only {good} of {busy} frames decode with the best, `{best}`. The capture is very noisy, or has a structure that no flags describe")
    } else {
        return None;
    })
}

/// What the code cannot settle.
fn doubts(Finding { settings, layout, alternatives, may_have_stray_root, .. }: &Finding) -> Vec<String> {
    let ((before, after), skip) = (layout.slack, layout.skip);
    let start = format!("frames that start up to {before} symbols before symbol {skip} or {after} after it fit as well, since they repeat");
    let least_k = alternatives.iter().map(|other| other.code.k()).fold(settings.code.k(), usize::min);
    let stronger =
        format!("so few words differ that they also fit a less usual code, which --k {least_k} gives");
    let has_other_mask = alternatives.iter().any(|other| other.mask != settings.mask);
    let has_other_marker = alternatives.iter().any(|other| other.marker != settings.marker);
    let doubts = [
        (before + after > 0, "--skip", start.as_str()),
        (least_k < settings.code.k(), "--k", &stronger),
        (*may_have_stray_root, "--k", "so few words differ that they may share a root more than their code has"),
        (has_other_mask, "--scrambler", "a scrambler's sequence is itself a codeword here, and the messages look random with it and without"),
        (has_other_marker, "--marker", "this code takes inverted frames too, so the marker may be the inverse"),
    ];
    let raised = doubts.into_iter().filter(|(applies, ..)| *applies);
    raised.map(|(_, flag, cause)| format!("{cause}; only the messages show which {flag} is right")).collect()
}
