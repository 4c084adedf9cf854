//! Reporting an error, as a line of text and as JSON.

use std::path::Path;

use clap::{ArgMatches, Command};
use serde_json::json;

use super::console;
use crate::capture::files::paths;
use crate::error::Error;

/// The arguments that name a file for data.
const OUTPUTS: [&str; 3] = ["output", "vcd", "log"];

/// Goes by the program's arguments as far as `command` can make them out, since they may be the error.
pub fn report(error: &Error, command: Command) {
    let is_json = std::env::args_os().take_while(|word| word != "--").any(|word| word == "--json");
    let object = format!("{:#}", json!({ "error": error.to_string() }));
    if is_json
        && command.ignore_errors(true).try_get_matches().is_ok_and(|matches| has_data_on_stdout(&matches))
    {
        return console::note(&object);
    }
    console::note(&format!("error: {error}"));
    if is_json {
        // The line above has told what there is to tell.
        let _ = console::print(&object);
    }
}

fn has_data_on_stdout(matches: &ArgMatches) -> bool {
    let mut paths = OUTPUTS.iter().filter_map(|id| matches.try_get_raw(id).ok().flatten()).flatten();
    paths.any(|path| paths::is_stdout(Path::new(path)))
        || matches.subcommand().is_some_and(|(_, inner)| has_data_on_stdout(inner))
}
