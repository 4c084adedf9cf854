//! `rsfec decode`: a file of received words to a file of messages.

use super::file_args::DecodeArgs;
use super::link_args::LinkArgs;
use super::outcome::Outcome;
use super::report::{Channel, Report};
use crate::cores::Kind;
use crate::error::Result;
use crate::transfer::Transfer;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    decoding: DecodeArgs,
    #[command(flatten)]
    pub link: LinkArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let log = args.decoding.log.as_deref();
    let (transfer, report) = args.link.open(Kind::Decoder, log)?;
    decode_and_report(transfer, args.decoding.keep_parity, report, args.link.channel(log))
}

/// Decodes a file, with a note of each failure, and prints `report` with the counts added.
pub fn decode_and_report(
    transfer: Transfer,
    keep_parity: bool,
    mut report: Report,
    channel: Channel,
) -> Result<Outcome> {
    let tally = transfer.decode(keep_parity, |failure| channel.note(&failure))?;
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
