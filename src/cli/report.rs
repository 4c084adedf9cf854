//! What a command found, as aligned text or as JSON.

use std::path::Path;

use serde_json::{Map, Value};

use super::console;
use super::outcome::Outcome;
use crate::capture::files::paths;
use crate::code::Code;
use crate::error::Result;

/// Named results, in the order in which they were added.
#[derive(Default)]
pub struct Report {
    rows: Vec<Vec<String>>,
    json: Map<String, Value>,
    warnings: Vec<String>,
    /// The warnings that lead the text, and need no note.
    cautions: Vec<String>,
}

impl Report {
    /// A report that starts with the whole code.
    pub fn new(code: &Code, dual_basis: bool) -> Self {
        let mut report = Self::default();
        report
            .text_only("code", format!("{code}{}", if dual_basis { ", dual basis" } else { "" }))
            .json_only("n", code.n())
            .json_only("k", code.k())
            .json_only("m", code.m())
            .json_only("poly", code.poly())
            .json_only("first_root", code.first_root())
            .json_only("root_step", code.root_step())
            .json_only("dual_basis", dual_basis);
        report
    }

    /// Adds a result. In text, its label is `key` with spaces for underscores.
    pub fn field(&mut self, key: &str, value: impl Into<Value>) -> &mut Self {
        let value = value.into();
        let text = match &value {
            Value::String(text) => text.clone(),
            Value::Bool(flag) => if *flag { "yes" } else { "no" }.to_owned(),
            other => other.to_string(),
        };
        self.field_as(key, value, text)
    }

    /// Adds a result that reads as `text`, for instance rounded or with a unit.
    pub fn field_as(&mut self, key: &str, value: impl Into<Value>, text: impl Into<String>) -> &mut Self {
        self.text_only(&key.replace('_', " "), text).json_only(key, value)
    }

    /// Adds a line that JSON leaves out.
    pub fn text_only(&mut self, label: &str, text: impl Into<String>) -> &mut Self {
        self.rows.push(vec![label.to_owned(), text.into()]);
        self
    }

    /// Adds `text` to the end of the line with that `label`, if there is one.
    pub fn qualify(&mut self, label: &str, text: &str) -> &mut Self {
        self.rows.iter_mut().filter(|row| row[0] == label).for_each(|row| row[1] += text);
        self
    }

    /// Adds rows of any width that JSON leaves out.
    pub fn table(&mut self, rows: Vec<Vec<String>>) -> &mut Self {
        self.rows.extend(rows);
        self
    }

    /// Adds a value that the text leaves out.
    pub fn json_only(&mut self, key: &str, value: impl Into<Value>) -> &mut Self {
        self.json.insert(key.to_owned(), value.into());
        self
    }

    /// Adds warnings, which go to standard error and into the JSON.
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = String>) -> &mut Self {
        self.warnings.extend(warnings.into_iter().map(without_controls));
        self
    }

    /// Adds a warning that must be read before the results, wherever standard error goes.
    pub fn caution(&mut self, warning: String) -> &mut Self {
        self.cautions.push(without_controls(warning));
        self
    }

    /// Prints on standard output.
    pub fn print(&self, json: bool) -> Result<()> {
        self.print_to(Channel::beside([], json))
    }

    /// Prints the report of a command whose `last_step` may have failed after the results were in.
    pub fn print_with(&mut self, json: bool, last_step: Result<()>) -> Result<Outcome> {
        if let Err(error) = &last_step {
            self.json_only("error", error.to_string());
        }
        self.print(json)?;
        Ok(last_step.map_or_else(Outcome::broken_by, |()| Outcome::Done))
    }

    pub fn print_to(&self, channel: Channel) -> Result<()> {
        self.warnings.iter().for_each(|warning| channel.note(&format!("warning: {warning}")));
        let text = if channel.json { self.as_json() } else { self.as_text() };
        if channel.is_stdout_taken {
            console::note(&text);
            return Ok(());
        }
        console::print(&text)
    }

    /// The warnings come first, so that they are seen first.
    fn as_json(&self) -> String {
        let mut object = Map::new();
        object.insert("warnings".into(), [&self.cautions[..], &self.warnings].concat().into());
        object.extend(self.json.clone());
        format!("{:#}", Value::Object(object))
    }

    fn as_text(&self) -> String {
        let cautions = self.cautions.iter().map(|caution| vec!["warning".into(), caution.clone()]);
        console::table(&cautions.chain(self.rows.iter().cloned()).collect::<Vec<_>>())
    }
}

/// Warnings quote file names, which may hold line breaks or terminal escapes.
fn without_controls(text: String) -> String {
    text.replace(char::is_control, " ")
}

/// Where a command's report goes, and in what form.
#[derive(Clone, Copy)]
pub struct Channel {
    json: bool,
    is_stdout_taken: bool,
}

impl Channel {
    /// Standard output, or standard error if one of the command's `outputs` goes there.
    pub fn beside<'a>(outputs: impl IntoIterator<Item = &'a Path>, json: bool) -> Self {
        Self { json, is_stdout_taken: outputs.into_iter().any(paths::is_stdout) }
    }

    /// Whether standard error is free for notes, which would spoil JSON there.
    pub fn takes_notes(self) -> bool {
        !(self.json && self.is_stdout_taken)
    }

    pub fn note(self, text: &str) {
        if self.takes_notes() {
            console::note(text);
        }
    }
}
