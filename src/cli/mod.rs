//! The command line. Each command has a file, in which it parses, calls and prints.

mod bench;
mod ber;
mod board;
mod build;
mod code_args;
mod completions;
mod console;
mod core_args;
mod decode;
mod detect;
mod encode;
mod extra_files;
mod failure;
mod file_args;
mod gen;
mod link_args;
mod list;
mod misuse;
mod outcome;
mod progress;
mod rate_args;
mod report;
mod sim;
mod synth;
mod target_args;
mod transfer_args;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

pub use self::core_args::{plan_from_flags, plan_of_entry};
use self::misuse::in_one_line;
use self::outcome::Outcome;
use crate::error::Result;

/// Reed-Solomon encoders and decoders for FPGAs.
#[derive(Parser)]
#[command(name = "rsfec", version)]
#[command(
    after_help = "Exit status: 0 done, 1 some word was uncorrectable or differed, 2 bad usage or input."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Send a file through the simulated encoder and decoder, with errors between them
    Sim(sim::Args),
    /// Write a core as Verilog
    Gen(gen::Args),
    /// Show the presets and boards
    List(list::Args),
    /// Add parity to a file of symbols
    Encode(encode::Args),
    /// Correct a file of received words, and write their messages
    Decode(decode::Args),
    /// Find the code and the link layer of a capture
    Detect(detect::Args),
    /// Simulate and plot error rates after decoding
    Ber(ber::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
    /// Measure the area and clock rate of one core
    Synth(synth::Args),
    /// Measure a list of cores, and write a table and a plot
    Bench(bench::Args),
    /// Make a bitstream of the demo for a board
    Build(build::Args),
    /// Talk to the demo on a board
    Board(board::Args),
}

impl Command {
    fn run(self) -> Result<Outcome> {
        match self {
            Self::Sim(args) => sim::run(args),
            Self::Gen(args) => gen::run(args),
            Self::List(args) => list::run(args),
            Self::Encode(args) => encode::run(args),
            Self::Decode(args) => decode::run(args),
            Self::Detect(args) => detect::run(args),
            Self::Ber(args) => ber::run(args),
            Self::Completions(args) => completions::run(args, Cli::command()),
            Self::Synth(args) => synth::run(args),
            Self::Bench(args) => bench::run(args),
            Self::Build(args) => build::run(args),
            Self::Board(args) => board::run(args),
        }
    }
}

/// Checks the `arguments` of a command as far as that takes no file, tool or board.
pub fn check_arguments(arguments: &[String]) -> Result<()> {
    let words = ["rsfec"].into_iter().chain(arguments.iter().map(String::as_str));
    match Cli::try_parse_from(words).map_err(|misuse| in_one_line(&misuse))?.command {
        Command::Sim(args) => args.core.plan(args.core.receiving_kind()?).map(drop),
        Command::Gen(args) => args.core.plan(args.kind).map(drop),
        Command::Synth(args) => {
            args.core.plan_for(args.kind, args.target.resolve()?.target.family()).map(drop)
        }
        Command::Build(mut args) => args.setup().map(drop),
        Command::Encode(encode::Args { transfer }) | Command::Decode(decode::Args { transfer, .. }) => {
            transfer.sublayer()?.map_or_else(|| transfer.line().map(drop), |_| Ok(()))
        }
        Command::Detect(args) => args.hints().map(drop),
        Command::Ber(args) => args.scenario().map(drop),
        Command::List(_) | Command::Completions(_) | Command::Bench(_) | Command::Board(_) => Ok(()),
    }
}

/// Runs the command that the program's arguments name.
pub fn main() -> ExitCode {
    crate::interrupt::install();
    let outcome = match Cli::try_parse() {
        Ok(cli) => cli.command.run(),
        Err(help)
            if !help.use_stderr() || help.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            help.exit()
        }
        Err(misuse) => Err(in_one_line(&misuse)),
    };
    match outcome {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::Failed) => ExitCode::from(1),
        Ok(Outcome::Broken) => ExitCode::from(2),
        Err(error) => {
            failure::report(&error, Cli::command());
            ExitCode::from(2)
        }
    }
}
