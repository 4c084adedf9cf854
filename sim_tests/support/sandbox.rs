//! Running the binary in an empty folder.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use rsfec::internals::tools;
use serde_json::Value;
use tempfile::TempDir;

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The names in the folder, sorted, hidden ones too.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `rsfec` with `arguments`, which are split as a shell would split them.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rsfec"));
        command.args(shlex::split(arguments).unwrap()).current_dir(&self.0);
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::new(arguments, self.command(arguments).output().unwrap())
    }

    /// Runs `rsfec` with `input` piped in.
    pub fn pipe(&self, arguments: &str, input: impl Into<Vec<u8>>) -> Run {
        let mut command = assert_cmd::Command::from_std(self.command(arguments));
        Run::new(arguments, command.write_stdin(input).output().unwrap())
    }

    /// Runs an outside tool from where `scripts/install-tools` puts it. It is split as a shell would.
    pub fn run_tool(&self, command_line: &str) -> Run {
        let words = shlex::split(command_line).unwrap();
        let mut command = Command::new(tools::find(&words[0]).unwrap());
        command.args(&words[1..]).env("PATH", std::env::join_paths(tools::search_path()).unwrap());
        self.tool(command)
    }

    /// Runs another program in the folder. It is a failure if the program is missing.
    pub fn tool(&self, mut command: Command) -> Run {
        let output = command.current_dir(&self.0).output();
        Run::new(&format!("{command:?}"), output.unwrap_or_else(|cause| panic!("{command:?}: {cause}")))
    }
}

/// A finished command.
pub struct Run {
    command: String,
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Run {
    pub fn new(command: &str, output: Output) -> Self {
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        Self { command: command.into(), status: output.status.code(), stdout: output.stdout, stderr }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}\n{}\n{}", self.command, self.text(), self.stderr);
        self
    }

    /// Checks that standard error holds `text`.
    #[track_caller]
    pub fn notes(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "{}: no {text:?} in {:?}", self.command, self.stderr);
        self
    }

    /// Checks that the JSON on standard output has a warning that holds `text`.
    #[track_caller]
    pub fn warns(self, text: &str) -> Self {
        let warnings = self.json()["warnings"].to_string();
        assert!(warnings.contains(text), "{}: no {text:?} in {warnings}", self.command);
        self
    }

    /// Checks for exit status 2 and one line that holds `text`.
    #[track_caller]
    pub fn refuses(self, text: &str) {
        let run = self.exits(2).notes(text);
        assert_eq!(run.stderr.lines().count(), 1, "{}: {}", run.command, run.stderr);
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.stdout).unwrap_or_else(|cause| panic!("{}: {cause}", self.command))
    }
}
