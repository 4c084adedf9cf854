//! `rsfec encode`: a file of messages to a file of words.

use super::link_args::LinkArgs;
use super::Outcome;
use crate::error::Result;
use crate::files::input::Input;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    link: LinkArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    // Prose is a fair thing to encode, so only hexadecimal earns a hint.
    let (transfer, mut report) = args.link.open(Input::looks_like_hex)?;
    args.link.print(report.field("words", transfer.encode()?))?;
    Ok(Outcome::Done)
}
