//! `rsfec detect`: the code of a capture.

use std::path::PathBuf;

use super::code_args::CodeArgs;
use super::link_args::interleave_parser;
use super::outcome::Outcome;
use super::report::Report;
use crate::code::{code_flags, Code, Field, Preset};
use crate::error::{Error, Result};
use crate::files::input::Input;
use crate::files::{capture, Format};
use crate::model::detect::{detect, Finding, Hints, Settings};

#[derive(clap::Args)]
#[command(after_help = "Each flag that you give narrows the search. What you leave out is searched for.")]
pub struct Args {
    /// The capture, or - for standard input. In hex, each line is a frame; a raw file starts with one
    file: PathBuf,
    /// The capture's format [default: hex for text, else raw]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Words in a frame
    #[arg(long, value_name = "I", value_parser = interleave_parser())]
    interleave: Option<usize>,
    /// Lengths may always vary; this lets the flags of `decode` be pasted here
    #[arg(long, hide = true)]
    variable_length: bool,
    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    code: CodeArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let hints = Hints { interleave: args.interleave, ..hints(&args.code)? };
    let input = Input::open(&args.file)?;
    let name = input.name().to_owned();
    let format = args.format.unwrap_or(if input.looks_like_text() { Format::Hex } else { Format::Raw });
    let readings = capture::readings(input, format, hints.m)?;
    if readings[0].symbols.is_empty() {
        return Err(Error::new(format!("{} holds no symbols", name.display())));
    }
    let finding = detect(&readings, &hints);
    finding.as_ref().map_or_else(nothing_found, |finding| describe(finding, format)).print(args.json)?;
    Ok(Outcome::done_if(finding.is_some()))
}

fn hints(flags: &CodeArgs) -> Result<Hints> {
    if flags.code.is_some() {
        let resolved = flags.resolve()?;
        let code = resolved.code;
        return Ok(Hints {
            n: Some(code.n()),
            k: Some(code.k()),
            m: Some(code.m()),
            poly: Some(code.poly()),
            first_root: Some(code.first_root()),
            root_step: Some(code.root_step()),
            dual_basis: Some(resolved.dual_basis),
            interleave: None,
        });
    }
    let &CodeArgs { n, k, poly, first_root, root_step, .. } = flags;
    // Flags that no code can satisfy are a mistake, not a search that found nothing.
    let has_field = poly.is_some() || flags.m.is_some();
    let field = Field::new(flags.poly_or(Field::usual_poly(12)?)?)?;
    let trial_n = n.unwrap_or(k.unwrap_or(1).saturating_add(1));
    let trial_step = root_step.filter(|_| has_field).unwrap_or(1);
    Code::new(trial_n, k.unwrap_or(trial_n.max(2) - 1), field.poly(), first_root.unwrap_or(0), trial_step)?;
    let m = has_field.then(|| field.m());
    Ok(Hints { n, k, m, poly, first_root, root_step, dual_basis: flags.basis(), interleave: None })
}

fn nothing_found() -> Report {
    let mut report = Report::default();
    report.field_as("found", false, "nothing: no Reed-Solomon code explains this capture");
    report.text_only("check", "that sync markers are removed, scrambling is undone and symbols are aligned,");
    report
        .text_only("", "that the capture starts at a frame and has some clean words, and any flags you gave");
    report
}

fn describe(finding: &Finding, format: Format) -> Report {
    let settings = &finding.settings;
    let presets: Vec<_> = settings.presets().map(|preset| preset.name).collect();
    let mut report = Report::new(&settings.code, settings.dual_basis);
    report.json_only("found", true).json_only("preset", presets.first().copied());
    let lineage = match settings.parent() {
        _ if !presets.is_empty() => presets.join(" or "),
        Some(parent) => format!("none, but {} has the same roots and longer words", parent.name),
        None => "none".to_owned(),
    };
    report
        .text_only("preset", lineage)
        .field("interleave", finding.interleave)
        .field("variable_length", finding.variable_length)
        .field("reverse_bits", settings.reversal.bits)
        .field("reverse_symbols", settings.reversal.symbols);
    let Finding { clean_words, corrected_words, failed_words, idle_words, .. } = *finding;
    let words = clean_words + corrected_words + failed_words + idle_words;
    let tally =
        format!("{clean_words} clean, {corrected_words} corrected, {failed_words} failed, {idle_words} idle");
    report
        .text_only("evidence", format!("of {words} words, {tally}"))
        .json_only("words", words)
        .json_only("clean_words", clean_words)
        .json_only("corrected_words", corrected_words)
        .json_only("failed_words", failed_words)
        .json_only("idle_words", idle_words);

    let decode_flags = |settings: &Settings| {
        let file_flags = [
            (format == Format::Hex, " --format hex"),
            (settings.reversal.bits, " --reverse-bits"),
            (settings.reversal.symbols, " --reverse-symbols"),
        ];
        core_flags(settings, finding) + &those_that_apply(&file_flags)
    };
    report.field("gen_flags", core_flags(settings, finding)).field("decode_flags", decode_flags(settings));
    let alternatives: Vec<_> = finding.alternatives.iter().map(decode_flags).collect();
    for flags in &alternatives {
        report.text_only("fits as well", flags);
    }
    report.json_only("alternatives", alternatives);
    report
}

/// The flags that `gen` and `decode` have in common.
fn core_flags(settings: &Settings, finding: &Finding) -> String {
    let (code, preset) = (&settings.code, settings.presets().next());
    let name = match preset {
        Some(Preset { name, .. }) => format!("--code {name}"),
        None => code_flags(code),
    };
    let implies_dual = preset.is_some_and(|preset| preset.dual_basis);
    name + &those_that_apply(&[
        (settings.dual_basis && !implies_dual, " --dual-basis"),
        (!settings.dual_basis && implies_dual, " --no-dual-basis"),
        (finding.interleave > 1, &format!(" --interleave {}", finding.interleave)),
        (finding.variable_length, " --variable-length"),
    ])
}

fn those_that_apply(flags: &[(bool, &str)]) -> String {
    flags.iter().filter(|(applies, _)| *applies).map(|(_, flag)| *flag).collect()
}
