//! `rsfec decode`: a file of received words to a file of messages.

use super::link_args::LinkArgs;
use super::{console, Outcome};
use crate::error::Result;
use crate::files::input::Input;

#[derive(clap::Args)]
pub struct Args {
    /// Write whole corrected words, not only their messages
    #[arg(long)]
    keep_parity: bool,
    #[command(flatten)]
    link: LinkArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (transfer, mut report) = args.link.open(Input::looks_like_text)?;
    let tally = transfer.decode(args.keep_parity, |failure| console::note(&failure))?;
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
    args.link.print(&report)?;
    Ok(Outcome::done_if(tally.failed_words == 0))
}
