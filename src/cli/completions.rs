//! `rsfec completions`: a script that teaches a shell the commands, flags and preset names.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;

use super::console;
use super::outcome::Outcome;
use crate::code::PRESETS;
use crate::error::Result;

#[derive(clap::Args)]
#[command(after_help = "For bash, put this in ~/.bashrc:  source <(rsfec completions bash)")]
pub struct Args {
    /// The shell to write for
    shell: Shell,
}

pub fn run(args: Args, command: Command) -> Result<Outcome> {
    let mut command = command.mut_subcommands(|command: Command| command.mut_args(with_preset_names));
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "rsfec", &mut script);
    console::print(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Outcome::Done)
}

/// The parser itself takes any text for `--code`, so that it can forgive case and suggest names.
fn with_preset_names(argument: Arg) -> Arg {
    if argument.get_id() != "code" {
        return argument;
    }
    argument.value_parser(PossibleValuesParser::new(PRESETS.iter().map(|preset| preset.name)))
}
