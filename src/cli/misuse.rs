//! Flags that do not parse.

use crate::error::Error;

/// Keeps clap's complaint and its tips, without the usage text that follows them.
pub fn in_one_line(misuse: &clap::Error) -> Error {
    let text = misuse.render().to_string();
    let paragraphs: Vec<String> = text
        .trim_start_matches("error: ")
        .split("\n\n")
        .take_while(|paragraph| {
            !paragraph.starts_with("Usage:") && !paragraph.starts_with("For more information")
        })
        .map(|paragraph| paragraph.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    Error::new(format!("{} (see --help)", paragraphs.join("; ")))
}
