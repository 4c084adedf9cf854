//! The report of a code that was found.

use crate::capture::detect::link::HiddenScrambler;
use crate::capture::detect::{Census, Finding, Settings};
use crate::capture::files::Format;
use crate::cli::core_args::plan_from_flags;
use crate::cli::outcome::Outcome;
use crate::cli::report::Report;
use crate::code::{code_flags, Preset};
use crate::link::Scrambler;

/// What the flags of a finding depend on besides.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub format: Format,
    /// Symbols that were passed over before the search.
    pub skipped: usize,
    /// The preset that the user named. Others may have the same code.
    pub preset: Option<&'a Preset>,
}

impl Context<'_> {
    /// The presets that have the code of `settings`, the user's first.
    fn presets(&self, settings: &Settings) -> Vec<&'static Preset> {
        let mut presets: Vec<_> = settings.presets().collect();
        presets.sort_by_key(|preset| self.preset.is_none_or(|named| named.name != preset.name));
        presets
    }
}

pub fn report(
    finding: &Finding,
    hidden: Option<HiddenScrambler>,
    context: Context,
    warnings: Vec<String>,
) -> (Report, Outcome) {
    let skip = context.skipped + finding.skip;
    let mut report = Report::new(&finding.settings.code, finding.settings.dual_basis);
    let scrambler = match hidden {
        Some(HiddenScrambler::There(scrambler)) => Some(scrambler),
        _ => None,
    };
    report.json_only("marker", ()).json_only("scrambler", Scrambler::name(scrambler));
    report.json_only("inverted", false).json_only("bit_offset", 0);
    if let Some(gap) = finding.gap {
        let length = finding.settings.code.n() * finding.interleave;
        report.field("interleave", finding.interleave).json_only("gap", gap).caution(format!(
            "no flags decode this capture, and most words would fail or come out wrong: {gap} symbols, such as a sync marker, \
             stand between its frames of {length}. If they are a marker, give it with --marker. Else remove them, and undo any scrambling"
        ));
        report.field_as("found", false, "only the code of the frames");
        return (report, Outcome::Failed);
    }
    if let Some(scrambler) = scrambler {
        report.caution(format!(
            "no flags decode this capture, although its words are codewords: {}",
            still_scrambled(scrambler)
        ));
        report.field("interleave", finding.interleave).field("skip", skip);
        report.field_as("found", false, "only the code of the frames");
        return (report, Outcome::Failed);
    }
    let possible = hidden.map(|(HiddenScrambler::There(scrambler) | HiddenScrambler::Possible(scrambler))| {
        format!(
            "the messages look random, and this code does not show the scrambler {}; make sure that it has been undone",
            Scrambler::name(Some(scrambler))
        )
    });
    for warning in doubts(finding, skip).into_iter().chain(possible).chain(warnings) {
        report.caution(warning);
    }
    describe(finding, context, &mut report);
    (report, Outcome::Done)
}

pub fn still_scrambled(scrambler: Scrambler) -> String {
    format!(
        "its frames are still XORed with the scrambler {}. Use the capture with its markers, or undo the scrambler first",
        Scrambler::name(Some(scrambler))
    )
}

fn doubts(finding: &Finding, skip: usize) -> Vec<String> {
    let (census, (before, after)) = (&finding.census, finding.slack);
    let failing = (2 * census.failed > census.busy()).then(|| {
        format!(
            "most words fail with these flags, {} of {}: the capture is very noisy, or this is not all of its format",
            census.failed,
            census.busy()
        )
    });
    let start = (before + after > 0).then(|| {
        format!(
            "frames that start up to {before} symbols before symbol {skip} or {after} after it fit as well, since \
             they repeat; only the messages show which --skip is right"
        )
    });
    let stray = finding.log2_chance_of_stray_root.map(|log2| {
        format!(
            "so few words differ that, with a chance of 1 in {:.0}, they share a root more than their code has, and k is too small",
            (-log2).exp2()
        )
    });
    let spare = (finding.spare_roots > 0).then(|| {
        let k = finding.settings.code.k().saturating_sub(finding.spare_roots);
        format!(
            "so few words differ that they also fit a less usual code with more parity, which --k {k} gives"
        )
    });
    [failing, start, stray, spare].into_iter().flatten().collect()
}

fn describe(finding: &Finding, context: Context, report: &mut Report) {
    let (settings, format, skip) = (&finding.settings, context.format, context.skipped + finding.skip);
    add_preset(settings, context, report.json_only("found", true));
    report
        .field("interleave", finding.interleave)
        .field("skip", skip)
        .field("variable_length", finding.variable_length)
        .field("reverse_bits", settings.reversal.bits)
        .field("reverse_symbols", settings.reversal.symbols);
    let Census {
        clean: clean_words, corrected: corrected_words, failed: failed_words, idle: idle_words, ..
    } = finding.census;
    let words = finding.census.words();
    let tally =
        format!("{clean_words} clean, {corrected_words} corrected, {failed_words} failed, {idle_words} idle");
    report
        .text_only("evidence", format!("of {words} words, {tally}"))
        .json_only("words", words)
        .json_only("clean_words", clean_words)
        .json_only("corrected_words", corrected_words)
        .json_only("failed_words", failed_words)
        .json_only("idle_words", idle_words);
    // The bound is not exact enough to be worth more digits.
    let chance = finding.log2_chance.exp2().max(1e-30);
    report.field_as("chance", chance, format!("at most {chance:.0e} that random symbols fit as well"));

    let decode_flags = |settings: &Settings| {
        let file_flags = [
            (format != Format::Raw, &*format!(" --format {format}")),
            (skip > 0, &*format!(" --skip {skip}")),
            (settings.reversal.bits, " --reverse-bits"),
            (settings.reversal.symbols, " --reverse-symbols"),
        ];
        core_flags(settings, finding, context) + &those_that_apply(&file_flags)
    };
    add_gen_flags("decoder", core_flags(settings, finding, context), report);
    report.field("decode_flags", decode_flags(settings));
    let alternatives: Vec<_> = finding.alternatives.iter().map(decode_flags).collect();
    for flags in &alternatives {
        report.text_only("fits as well", flags);
    }
    report.json_only("alternatives", alternatives);
}

pub fn add_preset(settings: &Settings, context: Context, report: &mut Report) {
    let presets: Vec<_> = context.presets(settings).iter().map(|preset| preset.name).collect();
    let lineage = match settings.parent() {
        _ if !presets.is_empty() => presets.join(" or "),
        Some(parent) => format!("none, but {} has the same roots and longer words", parent.name),
        None => "none".to_owned(),
    };
    report.field_as("preset", presets.first().copied(), lineage);
}

/// Adds `flags` if a core of this `kind` can have them, and else the reason why not.
pub fn add_gen_flags(kind: &str, flags: String, report: &mut Report) {
    match plan_from_flags(&format!("{kind} {flags}")) {
        Ok(_) => report.field("gen_flags", flags),
        Err(refusal) => {
            let reason = format!("no core has {flags}: {refusal}");
            report.field_as("gen_flags", (), &reason).json_only("gen_refusal", reason)
        }
    };
}

/// The flags that `gen` and `decode` have in common.
fn core_flags(settings: &Settings, finding: &Finding, context: Context) -> String {
    code_and_depth(settings, finding.interleave, context)
        + if finding.variable_length { " --variable-length" } else { "" }
}

pub fn code_and_depth(settings: &Settings, depth: usize, context: Context) -> String {
    let (code, preset) = (&settings.code, context.presets(settings).into_iter().next());
    let name = match preset {
        Some(Preset { name, .. }) => format!("--code {name}"),
        None => code_flags(code),
    };
    let implies_dual = preset.is_some_and(|preset| preset.dual_basis);
    name + &those_that_apply(&[
        (settings.dual_basis && !implies_dual, " --dual-basis"),
        (!settings.dual_basis && implies_dual, " --no-dual-basis"),
        (depth > 1, &format!(" --interleave {depth}")),
    ])
}

fn those_that_apply(flags: &[(bool, &str)]) -> String {
    flags.iter().filter(|(applies, _)| *applies).map(|(_, flag)| *flag).collect()
}
