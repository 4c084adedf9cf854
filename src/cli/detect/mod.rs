//! `rsfec detect`: the code and the link of a capture.

mod answer;
mod flags;
mod nothing;

use std::path::PathBuf;

use clap::ValueEnum;

use self::flags::Flags;
use super::code_args::CodeArgs;
use super::link_args::LinkArgs;
use super::outcome::Outcome;
use super::transfer_args::interleave_parser;
use crate::capture::detect::file::Sample;
use crate::capture::detect::{explain, explain_soft, Hints};
use crate::capture::files::input::Input;
use crate::capture::files::Format;
use crate::code::{Code, Field, Preset};
use crate::error::Result;
use crate::ip::cores::Options;
use crate::link::Marker;

#[derive(clap::Args)]
#[command(after_help = "Each flag that you give narrows the search. What you leave out is searched for.")]
pub struct Args {
    /// The capture, or - for standard input. In text, each line is a frame, or else the lines are joined
    file: PathBuf,
    /// The capture's format [default: its ending, such as .s8, or else what it looks like, of hex, dec, bits and raw]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// The first frame starts after this many symbols
    #[arg(long, value_name = "N")]
    skip: Option<usize>,
    /// Words in a frame
    #[arg(long, value_name = "I", value_parser = interleave_parser())]
    interleave: Option<usize>,
    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    link: LinkArgs,
}

impl Args {
    pub fn hints(&self) -> Result<Hints> {
        let Options { inner, inner_taps, qpsk, nrzm, .. } = self.link.coded(Options::default())?;
        let marking = self.link.named()?.and_then(|link| link.protocol.marking());
        let marking = marking.or(self.link.scrambler()?.map(|scrambler| (Marker::CCSDS, scrambler)));
        let hints = hints(&self.link.code(&self.code))?;
        Ok(Hints {
            interleave: self.interleave,
            is_aligned: self.skip.is_some(),
            marking,
            inner,
            inner_taps,
            qpsk,
            nrzm,
            ..hints
        })
    }
}

pub fn run(args: Args) -> Result<Outcome> {
    let (hints, skip) = (args.hints()?, args.skip.unwrap_or(0));
    let sample = Sample::take(Input::open(&args.file)?)?;
    let preset = args.code.code.as_deref().map(Preset::find).transpose()?;
    let ending = args.file.extension().and_then(|ending| Format::from_str(ending.to_str()?, true).ok());
    // A file named .hex or .raw is often something else, which its contents show.
    let named = args.format.or(ending.filter(|format| !matches!(format, Format::Raw | Format::Hex)));
    let plain = named.unwrap_or(sample.plain_format());
    if plain.is_soft() {
        let (report, outcome) = match explain_soft(sample.values(plain)?, &sample.line(plain), &hints) {
            Some(finding) => {
                answer::report(&finding, &Flags { format: plain, layout: &finding.layout, preset })
            }
            None => (nothing::of_soft_values(), Outcome::Failed),
        };
        return report.print(args.json).map(|()| outcome);
    }
    let likelier = sample.likelier_format(plain);
    let guess = likelier.filter(|_| named.is_none());
    let guess = guess.and_then(|format| Some((format, sample.readings(format, hints.m, skip).ok()?)));
    let mut attempts: Vec<_> = guess.into_iter().collect();
    match sample.readings(plain, hints.m, skip) {
        Ok(readings) => attempts.push((plain, readings)),
        Err(error) if attempts.is_empty() => return Err(error),
        Err(_) => {}
    }

    for &(format, ref readings) in &attempts {
        let Some(mut finding) = explain(readings, &sample.line(format), &hints) else { continue };
        finding.layout.skip += if finding.settings.link().is_some() { 0 } else { skip };
        let (report, outcome) = answer::report(&finding, &Flags { format, layout: &finding.layout, preset });
        return report.print(args.json).map(|()| outcome);
    }
    let (format, readings) = &attempts[0];
    let mut report = nothing::report(&readings[0], &sample.line(*format), *format, &hints);
    if let Some(format) = likelier {
        report.caution(format!("the file looks like --format {format}"));
    }
    report.print(args.json).map(|()| Outcome::Failed)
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
            ..Hints::default()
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
    Ok(Hints { n, k, m, poly, first_root, root_step, dual_basis: flags.basis(), ..Hints::default() })
}
