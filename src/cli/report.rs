//! What a command found, as aligned text or as JSON.

use std::path::Path;

use serde_json::{Map, Value};

use super::console;
use crate::code::Code;
use crate::error::Result;
use crate::files::output;

/// Named results, in the order in which they were added.
#[derive(Default)]
pub struct Report {
    rows: Vec<Vec<String>>,
    json: Map<String, Value>,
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

    /// Adds a value that the text leaves out.
    pub fn json_only(&mut self, key: &str, value: impl Into<Value>) -> &mut Self {
        self.json.insert(key.to_owned(), value.into());
        self
    }

    /// Prints on standard output.
    pub fn print(&self, json: bool) -> Result<()> {
        console::print(&self.render(json))
    }

    /// Prints on standard output, or on standard error if one of the command's `outputs` went there.
    pub fn print_beside<'a>(&self, outputs: impl IntoIterator<Item = &'a Path>, json: bool) -> Result<()> {
        if outputs.into_iter().any(output::is_stdout) {
            console::note(&self.render(json));
            return Ok(());
        }
        self.print(json)
    }

    fn render(&self, json: bool) -> String {
        if json {
            format!("{:#}", Value::Object(self.json.clone()))
        } else {
            console::table(&self.rows)
        }
    }
}
