//! `rsfec encode`: a file of messages to a file of words.

use super::link_args::LinkArgs;
use super::outcome::Outcome;
use crate::cores::Kind;
use crate::error::Result;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    pub link: LinkArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (transfer, mut report) = args.link.open(Kind::Encoder, None)?;
    let tally = transfer.encode()?;
    report.field("words", tally.words).warn(tally.warnings).print_to(args.link.channel(None))?;
    Ok(Outcome::Done)
}
