//! `rsfec board`: talks to the demo over its serial port.

use std::path::PathBuf;
use std::time::Duration;

use super::decode;
use super::file_args::{DecodeArgs, Files};
use super::outcome::Outcome;
use super::report::{Channel, Report};
use crate::capture::files::Format;
use crate::capture::opinion::{Reading, SecondOpinion};
use crate::capture::transfer::{Transfer, WordLayout};
use crate::error::{Error, Result};
use crate::fpga::demo::host::{BoardDecoder, Host};
use crate::fpga::demo::protocol::Identity;

#[derive(clap::Args)]
pub struct Args {
    /// The board's serial port, such as /dev/ttyUSB1 or COM4
    #[arg(long, global = true)]
    port: Option<String>,
    /// The rate in the board's file
    #[arg(long, global = true, default_value_t = 115_200, value_parser = clap::value_parser!(u32).range(1200..))]
    baud: u32,
    /// How long to wait for an overdue reply before asking again
    #[arg(long, global = true, value_name = "MS", default_value_t = 500)]
    timeout: u32,
    /// Report as JSON
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    request: Request,
}

#[derive(clap::Subcommand)]
enum Request {
    /// Show the design and the self-test's counters
    Status {
        /// First restart the self-test, with this many errors in each word
        #[arg(long, value_name = "N")]
        errors: Option<usize>,
    },
    /// Send a file of received words through the board's decoder, and write their messages
    Decode(DecodeFiles),
}

#[derive(clap::Args)]
struct DecodeFiles {
    /// The file to read, or - for standard input
    #[arg(value_name = "FILE")]
    input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// The format of both files [default: raw, or hex if the demo has --variable-length]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    #[command(flatten)]
    decoding: DecodeArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let port =
        args.port.ok_or_else(|| Error::new("give the board's serial port, as in --port /dev/ttyUSB1"))?;
    let open = || Host::open(&port, args.baud, Duration::from_millis(args.timeout.into()));
    match args.request {
        Request::Status { errors } => status(open()?, errors, args.json),
        Request::Decode(names) => {
            let files = Files::open(&names.input, &names.output, names.decoding.log.as_deref())?;
            decode_file(files, open()?, &names, args.json)
        }
    }
}

fn status(mut host: Host, errors: Option<usize>, json: bool) -> Result<Outcome> {
    if let Some(errors) = errors {
        host.set_errors(errors)?;
    }
    let status = host.status()?;
    let Identity { code, lanes, interleave, khz, .. } = &status.identity;
    let mhz = *khz as f64 / 1e3;
    let words = status.frames.saturating_mul(*interleave as u64);
    let gbps = words as f64 * (code.k() * code.m()) as f64 * mhz / 1e3 / status.cycles.max(1) as f64;
    let verdict = match (status.failed(), status.frames) {
        (true, _) => "fail",
        (false, 0) => "starting",
        (false, _) => "pass",
    };
    report(&status.identity)
        .field("lanes", *lanes)
        .field_as("mhz", mhz, format!("{mhz}"))
        .field("errors_per_word", status.errors)
        .field("cycles", status.cycles)
        .field("words", words)
        .field("corrected_symbols", status.corrected_symbols)
        .field("flagged_frames", status.flagged_frames)
        .field("wrong_frames", status.wrong_frames)
        .field("stalled", status.stalled)
        .field_as("gbps", gbps, format!("{gbps:.3}"))
        .field("self_test", verdict)
        .print(json)?;
    Ok(Outcome::done_if(!status.failed()))
}

fn decode_file(files: Files, mut host: Host, args: &DecodeFiles, json: bool) -> Result<Outcome> {
    let identity = host.status()?.identity;
    if args.decoding.written.keep_parity && identity.strip_parity {
        return Err(Error::new("--keep-parity needs a demo that was built without --strip-parity"));
    }
    let report = report(&identity);
    let Identity { code, interleave, variable_length, .. } = identity.clone();
    let format = args.format.unwrap_or(Format::usual(variable_length));
    let (reader, writer, log) = files.of_symbols([format; 2], [code.m(); 2], 0, false)?;
    let opinion = SecondOpinion::new(&Reading::new(&code, interleave, identity.dual_basis));
    let transfer = Transfer {
        progress: indicatif::ProgressBar::hidden(),
        reader,
        writer,
        log,
        layout: WordLayout::new(code, interleave, variable_length),
        engine: Box::new(BoardDecoder { host, identity }),
    };
    let channel =
        Channel::beside([args.output.as_path()].into_iter().chain(args.decoding.log.as_deref()), json);
    let tally = transfer.decode(args.decoding.written, opinion, |failure| channel.note(&failure))?;
    decode::report_words(tally, report, channel)
}

fn report(identity: &Identity) -> Report {
    let mut report = Report::new(&identity.code, identity.dual_basis);
    report.field("interleave", identity.interleave);
    report
}
