//! `rsfec encode`: a file of messages to a file of words.

use super::link_args::LinkArgs;
use super::outcome::Outcome;
use crate::cores::Kind;
use crate::error::Result;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    link: LinkArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (transfer, mut report) = args.link.open(Kind::Encoder)?;
    args.link.print(report.field("words", transfer.encode()?))?;
    Ok(Outcome::Done)
}
