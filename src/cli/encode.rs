//! `rsfec encode`: a file of messages to a file of words, or of line bits.

use super::outcome::Outcome;
use super::transfer_args::TransferArgs;
use crate::error::Result;
use crate::ip::cores::Kind;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    pub transfer: TransferArgs,
}

pub fn run(Args { transfer: args }: Args) -> Result<Outcome> {
    let (tally, mut report) = if let Some(sublayer) = args.sublayer()? {
        let (transfer, report) = args.open_sublayer(Kind::Transmitter, sublayer, None)?;
        (transfer.encode()?, report)
    } else if let Some(line) = args.line()? {
        let (transmitter, read_back, depth) =
            (args.transmitter(&line)?, args.read_back(&line)?, line.format.depth);
        let (transfer, mut report) = args.open_line(Kind::Encoder, line, None)?;
        let tally = transfer.encode(transmitter, read_back)?;
        report.field("frames", tally.words / depth);
        (tally, report)
    } else {
        let (transfer, report) = args.open(Kind::Encoder, None)?;
        (transfer.encode()?, report)
    };
    report.field("words", tally.words).warn(tally.warnings).print_to(args.channel(None))?;
    Ok(Outcome::Done)
}
