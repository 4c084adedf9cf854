//! `rsfec decode`: a file of received words, or of line bits, to a file of messages.

use super::file_args::DecodeArgs;
use super::outcome::Outcome;
use super::report::{Channel, Report};
use super::transfer_args::TransferArgs;
use crate::capture::transfer::{LineTally, Tally};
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
    let (channel, written) = (args.transfer.channel(log), args.decoding.written);
    let announce = |failure: String| channel.note(&failure);
    if let Some(sublayer) = args.transfer.sublayer()? {
        if written.keep_parity || written.good_only {
            return Err(Error::new("--link 25g gives every block, and marks a failed word's; leave out --keep-parity and --good-only"));
        }
        let (transfer, report) = args.transfer.open_sublayer(Kind::Receiver, sublayer, log)?;
        return report_words(transfer.decode(announce)?, report, channel);
    }
    let Some(link) = args.transfer.line()? else {
        let (transfer, report) = args.transfer.open(Kind::Decoder, log)?;
        let opinion = args.transfer.second_opinion(None)?;
        return report_words(transfer.decode(written, opinion, announce)?, report, channel);
    };
    if written.keep_parity {
        return Err(Error::new("a link's receiver gives messages without parity; leave out --keep-parity"));
    }
    let (receiver, opinion) = (args.transfer.receiver(&link)?, args.transfer.second_opinion(Some(&link))?);
    let (transfer, mut report) = args.transfer.open_line(Kind::Decoder, link, log)?;
    let (mut tally, line) = transfer.decode(receiver, written.good_only, opinion, announce)?;
    tally.objections.extend(objections_to(&line));
    report
        .field("frames", line.frames)
        .field("misframed_frames", line.misframed_frames)
        .field("missing_frames", line.missing_frames)
        .field("lock_losses", line.state.lock_losses)
        .field("inverted", line.state.inverted)
        .field("skipped_bits", line.skipped_bits);
    report_words(tally, report, channel)
}

fn objections_to(line: &LineTally) -> impl Iterator<Item = String> {
    let LineTally { frames, misframed_frames: misframed, missing_frames: missing, may_hide_frames, .. } =
        *line;
    let objections = [
        (frames == 0, "no frame was found, so the settings may be wrong; `rsfec detect` finds the link of a capture".to_owned()),
        (misframed > 0, format!("{misframed} frame(s) may be out of step, so their words count as failed")),
        (missing > 0, format!("{missing} frame(s) are missing: the line has places for them, and noise in those")),
        (
            may_hide_frames,
            "a marker this short cannot serve bursts with noise between them: noise holds it too, and hides the frames \
             that start soon after; use a --marker of 24 bits or more"
                .to_owned(),
        ),
    ];
    objections.into_iter().filter_map(|(holds, objection)| holds.then_some(objection))
}

/// Prints `report` with the counts added.
pub fn report_words(tally: Tally, mut report: Report, channel: Channel) -> Result<Outcome> {
    let is_sound = tally.failed_words == 0 && tally.objections.is_empty();
    report.warn(tally.objections).warn(tally.warnings);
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
    Ok(Outcome::done_if(is_sound))
}
