//! Development boards, each described by a TOML file.

mod description;
mod file;

use std::path::Path;

pub use self::description::{Board, Pin, Storage};
use super::toml_file::TomlFile;
use crate::error::{Error, Result};

macro_rules! boards {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../boards/", $name, ".toml")))),*] };
}

const BUILT_IN: [(&str, &str); 8] = boards![
    "icebreaker",
    "ice40-hx8k",
    "ulx3s-85f",
    "ulx3s-85f-v31",
    "ecp5-evn",
    "tang-nano-20k",
    "arty-a7-100t",
    "spartan3e-starter"
];

impl Board {
    pub fn built_in() -> impl Iterator<Item = Self> {
        let parse =
            |(name, text)| file::parse(name, &TomlFile::new(name, text)).expect("built-in boards are valid");
        BUILT_IN.into_iter().map(parse)
    }

    /// A built-in board by its name, or else the user's file.
    pub fn find(name_or_path: &Path) -> Result<Self> {
        let wanted = name_or_path.to_string_lossy().to_lowercase().replace('_', "-");
        if let Some(board) = Self::built_in().find(|board| board.name == wanted) {
            return Ok(board);
        }
        if !name_or_path.exists() && name_or_path.file_stem() == Some(name_or_path.as_os_str()) {
            let names = BUILT_IN.map(|(name, _)| name).join(", ");
            return Err(Error::new(format!(
                "there is no board `{}`; give one of {names}, or the path of a board file",
                name_or_path.display()
            )));
        }
        let name = name_or_path.file_stem().unwrap_or_default().to_string_lossy();
        file::parse(&name.replace(char::is_control, " "), &TomlFile::read(name_or_path)?)
    }
}
