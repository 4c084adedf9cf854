//! Turns a tree of RustHDL blocks into Verilog-2005.
//!
//! RustHDL's own writer gives a module per instance, `$` in names and one `always @(*)` per block. This
//! one starts from the same syntax trees. It runs each update symbolically (`elaborate`), which gives one
//! expression (`expr`) per signal, tidies those (`netlist`) and prints them as assignments (`print`).

mod elaborate;
mod expr;
mod names;
mod netlist;
mod print;
mod scope;
mod syntax;

use std::collections::{HashMap, HashSet};

use rust_hdl::prelude::Block;

pub use names::check_module_name;
use scope::Scope;

/// The Verilog of `block`, as the module `name` and modules whose names start with `name`.
pub fn verilog(block: &dyn Block, name: &str) -> String {
    verilog_with_attributes(block, name, &|_| None)
}

/// As [`verilog`], with a line of attributes above each top-level port for which there is one.
pub fn verilog_with_attributes(
    block: &dyn Block,
    name: &str,
    attributes: &dyn Fn(&str) -> Option<String>,
) -> String {
    let mut library = Library { prefix: name.to_owned(), ..Library::default() };
    let top = library.body(&scope::read(block), attributes);
    let mut text = format!("module {name} {top}");
    library.texts.iter().rev().for_each(|module| text += &format!("\n{module}"));
    text
}

/// The modules written so far. Equal ones are written once.
#[derive(Default)]
struct Library {
    prefix: String,
    name_of_body: HashMap<String, String>,
    names: HashSet<String>,
    texts: Vec<String>,
}

impl Library {
    fn body(&mut self, scope: &Scope, attributes: &dyn Fn(&str) -> Option<String>) -> String {
        let mut netlist = elaborate::module(scope);
        netlist.tidy(&self.prefix);
        let owner = scope.module_name();
        let modules: Vec<String> =
            netlist.instances.iter().map(|child| self.add(child.scope, &owner)).collect();
        print::body(&netlist, &modules, attributes)
    }

    fn add(&mut self, scope: &Scope, owner: &str) -> String {
        let body = self.body(scope, &|_| None);
        if let Some(name) = self.name_of_body.get(&body) {
            return name.clone();
        }
        // A type such as `Matrix` says little, so its modules are named after their place.
        let role = if scope.is_leaf() { format!("{owner}_{}", scope.role()) } else { scope.module_name() };
        let name = names::unique(&format!("{}_{role}", self.prefix), &mut self.names);
        self.texts.push(format!("module {name} {body}"));
        self.name_of_body.insert(body, name.clone());
        name
    }
}
