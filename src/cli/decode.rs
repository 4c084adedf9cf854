//! `rsfec decode`: a file of received words to a file of messages.

use super::console;
use super::link_args::LinkArgs;
use super::outcome::Outcome;
use super::report::Report;
use crate::cores::Kind;
use crate::error::Result;
use crate::transfer::Transfer;

#[derive(clap::Args)]
pub struct Args {
    /// Write whole corrected words, not only their messages
    #[arg(long)]
    keep_parity: bool,
    #[command(flatten)]
    link: LinkArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (transfer, mut report) = args.link.open(Kind::Decoder)?;
    let outcome = decode_and_count(transfer, args.keep_parity, &mut report)?;
    args.link.print(&report)?;
    Ok(outcome)
}

/// Decodes a file, with a note of each failure, and adds the counts to `report`.
pub fn decode_and_count(transfer: Transfer, keep_parity: bool, report: &mut Report) -> Result<Outcome> {
    let tally = transfer.decode(keep_parity, |failure| console::note(&failure))?;
    // Not only when all fail: idle words pass with any settings, and a weak code accepts some by chance.
    if 2 * tally.failed_words > tally.words {
        console::note(&format!(
            "hint: {} of {} words failed, so the settings may be wrong; `rsfec detect` finds the code of a capture",
            tally.failed_words, tally.words
        ));
    }
    report
        .field("words", tally.words)
        .field("corrected_words", tally.corrected_words)
        .field("corrected_symbols", tally.corrected_symbols)
        .field("failed_words", tally.failed_words)
        .json_only("failed_indices", tally.failed_indices);
    Ok(Outcome::done_if(tally.failed_words == 0))
}
