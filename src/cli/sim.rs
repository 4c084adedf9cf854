//! `rsfec sim`: a file through the simulated encoder, a noisy channel and the simulated decoder.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use super::core_args::{core_report, CoreArgs};
use super::outcome::Outcome;
use super::progress::Progress;
use super::report::{self, Report};
use crate::capture::files::input::Input;
use crate::capture::files::output::{self, OutputFile};
use crate::capture::files::paths;
use crate::error::{Error, Result};
use crate::ip::cores::Plan;
use crate::ip::sim::{Channel, EthernetLoopback, LineLoopback, Loopback, Simulation, Totals};

/// What is sent when no file is named.
const SAMPLE: &str = "The quick brown fox jumps over the lazy dog, and arrives without a scratch.\n";
const SAMPLE_LINES: usize = 200;
/// The decoder with one multiplier takes tens of cycles for each symbol.
const SLOW_SAMPLE_LINES: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    /// The file to send; - is standard input [default: a built-in sample]
    file: Option<PathBuf>,
    /// Symbol errors in each word [default: as many as the code corrects; half with --variable-parity; none with --burst]
    #[arg(long, value_name = "N")]
    errors: Option<usize>,
    /// Symbols to erase in each word; implies --erasures
    #[arg(long, value_name = "N")]
    erase: Option<usize>,
    /// Neighbouring symbols to damage in each frame
    #[arg(long, value_name = "N")]
    burst: Option<usize>,
    /// The seed of the errors
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Write a waveform of both cores' ports
    #[arg(long, value_name = "PATH")]
    vcd: Option<PathBuf>,
    /// Write the file as it came back
    #[arg(long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub core: CoreArgs,
}

pub fn run(mut args: Args) -> Result<Outcome> {
    args.core.options.erasures |= args.erase.is_some();
    let kind = args.core.receiving_kind()?;
    let (code, options) = args.core.resolve(kind)?;
    let erasures = args.erase.unwrap_or(0);
    // Half the errors leave room for a frame's parity to vary.
    let parity = code.parity().saturating_sub(options.puncture) / (1 + usize::from(options.variable_parity));
    let correctable = if args.burst.is_some() { 0 } else { parity.saturating_sub(erasures) / 2 };
    let channel =
        Channel { errors: args.errors.unwrap_or(correctable), erasures, burst: args.burst.unwrap_or(0) };

    let outputs: Vec<&Path> = args.output.iter().chain(&args.vcd).map(PathBuf::as_path).collect();
    if let [output, vcd] = outputs[..] {
        paths::check_apart(("--output", output), ("--vcd", vcd))?;
    }
    let reporting = report::Channel::beside(outputs.iter().copied(), args.json);
    let source: Box<dyn Read> = match &args.file {
        Some(file) => {
            outputs.iter().try_for_each(|output| paths::check_distinct(file, output))?;
            Input::open(file)?.into_reader()
        }
        None if args.core.plan(kind)?.is_small() => Box::new(Cursor::new(SAMPLE.repeat(SLOW_SAMPLE_LINES))),
        None => Box::new(Cursor::new(SAMPLE.repeat(SAMPLE_LINES))),
    };
    if options.sublayer.is_some() {
        simulate(EthernetLoopback::new(&code, &options, channel, args.seed, source)?, &args, reporting)
    } else if options.link.is_some() {
        simulate(LineLoopback::new(&code, &options, channel, args.seed, source)?, &args, reporting)
    } else {
        simulate(Loopback::new(&code, &options, channel, args.seed, source)?, &args, reporting)
    }
}

fn simulate(mut link: impl Simulation, args: &Args, reporting: report::Channel) -> Result<Outcome> {
    let mut recovered = args.output.as_deref().map(OutputFile::create).transpose()?;
    let mut waveform = args.vcd.as_deref().map(OutputFile::create).transpose()?;
    let (input, vcd) = (args.file.clone().unwrap_or_default(), args.vcd.clone().unwrap_or_default());
    let vcd_error = |cause| Error::io("write", &vcd, cause);
    let mut trace = waveform.as_mut().map(|file| link.trace(file)).transpose().map_err(vcd_error)?;

    let mut progress =
        Progress::new(input.metadata().ok().filter(|file| file.is_file()).map(|file| file.len()));
    while link.refill().map_err(|cause| Error::io("read", &input, cause))? {
        let bytes = link.step(trace.as_mut()).map_err(vcd_error)?;
        recovered.as_mut().map_or(Ok(()), |file| file.put(&bytes))?;
        if reporting.takes_notes() {
            progress.show(link.totals());
        }
    }
    drop((progress, trace));
    output::commit(recovered.into_iter().chain(waveform))?;

    report(link.plan(), link.totals()).warn(args.core.code.warning()).print_to(reporting)?;
    Ok(Outcome::done_if(
        link.totals().failed_words + link.totals().wrong_words + link.totals().lost_frames == 0,
    ))
}

fn report(plan: &Plan, totals: &Totals) -> Report {
    let rate = totals.symbols as f64 / totals.input_cycles.max(1) as f64;
    let mut report = core_report(plan);
    report
        .field("bytes", totals.bytes)
        .field("words", totals.words)
        .field("errors_added", totals.errors_added);
    if plan.options().erasures {
        report.field("erasures_added", totals.erasures_added);
    }
    if plan.options().sublayer.is_some() {
        report.field("frames", totals.frames).field("lost_frames", totals.lost_frames);
    }
    let counts = [
        ("symbols corrected", "corrected_symbols", totals.corrected_symbols),
        ("words flagged", "failed_words", totals.failed_words),
        ("words wrongly accepted", "wrongly_accepted_words", totals.wrong_words),
    ];
    for (label, key, count) in counts {
        report.text_only(label, count.to_string()).json_only(key, count);
    }
    let result = match (totals.failed_words, totals.wrong_words) {
        (0, 0) => "every word came back exact",
        (_, 0) => "some words had more damage than the code corrects, and were flagged",
        _ => "some words were damaged so far that they lay closer to another codeword",
    };
    report
        .field("cycles", totals.cycles)
        .field_as("symbols_per_clock", rate, format!("{rate:.*}", if plan.is_slow() { 4 } else { 2 }))
        .field_as("latency", totals.latency, format!("{} cycles", totals.latency))
        .text_only("result", result);
    report
}
