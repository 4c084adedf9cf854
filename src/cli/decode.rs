//! `rsfec decode`: a file of received words, or of line bits, to a file of messages.

use super::file_args::DecodeArgs;
use super::outcome::Outcome;
use super::report::{Channel, Report};
use super::transfer_args::TransferArgs;
use crate::capture::transfer::{LineTally, Tally, Transfer};
use crate::error::{Error, Result};
use crate::ip::cores::Kind;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    decoding: DecodeArgs,
    #[command(flatten)]
    pub transfer: TransferArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let log = args.decoding.log.as_deref();
    let channel = args.transfer.channel(log);
    let Some(format) = args.transfer.line_format()? else {
        let (transfer, report) = args.transfer.open(Kind::Decoder, log)?;
        return decode_and_report(transfer, args.decoding.keep_parity, report, channel);
    };
    if args.decoding.keep_parity {
        return Err(Error::new("a link's receiver gives messages without parity; leave out --keep-parity"));
    }
    let receiver = args.transfer.receiver(&format)?;
    let (transfer, mut report) = args.transfer.open_line(Kind::Decoder, format, log)?;
    let (tally, line) = transfer.decode(receiver, |failure| channel.note(&failure))?;
    describe_line(&line, &mut report);
    let words = report_words(tally, report, channel)?;
    Ok(if line.frames == 0 { Outcome::Failed } else { words })
}

/// Decodes a file, with a note of each failure, and prints `report` with the counts added.
pub fn decode_and_report(
    transfer: Transfer,
    keep_parity: bool,
    report: Report,
    channel: Channel,
) -> Result<Outcome> {
    report_words(transfer.decode(keep_parity, |failure| channel.note(&failure))?, report, channel)
}

fn describe_line(line: &LineTally, report: &mut Report) {
    let (losses, slips) = (line.state.lock_losses, line.misframed_frames);
    let warnings = [
        (line.frames == 0).then(|| {
            "no frame was found, so the settings may be wrong; `rsfec detect` finds the link of a capture"
                .to_owned()
        }),
        (losses > 0).then(|| format!("lock was lost {losses} time(s), and frames may be missing there")),
        (slips > 0).then(|| format!("{slips} frame(s) may be out of step, so their words count as failed")),
    ];
    report
        .warn(warnings.into_iter().flatten())
        .field("frames", line.frames)
        .field("misframed_frames", slips)
        .field("lock_losses", losses)
        .field("inverted", line.state.inverted)
        .field("skipped_bits", line.skipped_bits);
}

fn report_words(tally: Tally, mut report: Report, channel: Channel) -> Result<Outcome> {
    report.warn(tally.warnings);
    // Not only when all fail: idle words pass with any settings, and a weak code accepts some by chance.
    if 2 * tally.failed_words > tally.words {
        report.warn([format!(
            "{} of {} words failed, so the settings may be wrong; `rsfec detect` finds the code of a capture",
            tally.failed_words, tally.words
        )]);
    }
    report
        .field("words", tally.words)
        .field("corrected_words", tally.corrected_words)
        .field("corrected_symbols", tally.corrected_symbols)
        .field("failed_words", tally.failed_words)
        .json_only("failed_indices", tally.failed_indices)
        .print_to(channel)?;
    Ok(Outcome::done_if(tally.failed_words == 0))
}
