//! The modules of one file.

use std::collections::{HashMap, HashSet};

use rust_hdl::prelude::Block;

use super::netlist::{Netlist, Role};
use super::print::Spelling;
use super::{elaborate, floorplan, names, print, products};
use crate::hdl::kernel::scope::Scope;
use crate::hdl::verilog::target::{Family, Floorplan};

/// The Verilog of `block` for this `family`, as the module `name` and modules whose names start with `name`.
///
/// `attributes` gives the line above a port of the top module, if it has one.
pub fn verilog(
    block: &dyn Block,
    name: &str,
    family: Family,
    attributes: &dyn Fn(&str) -> Option<String>,
) -> String {
    anchored_verilog(block, name, family, None, attributes)
}

/// The same, with the anchors of a floorplan if there is a `part`.
pub fn anchored_verilog(
    block: &dyn Block,
    name: &str,
    family: Family,
    part: Option<Floorplan>,
    attributes: &dyn Fn(&str) -> Option<String>,
) -> String {
    let spelling = Spelling { family, narrowest_reset: part.map(|_| floorplan::NARROWEST_RESET) };
    let mut top = Scope::of(block);
    if let Some(part) = part {
        floorplan::anchor(&mut top, part);
    }
    let mut netlist = elaborate::module(&top, false, family);
    netlist.keep_declared_inputs();
    tidy(&mut netlist, name, family);
    let mut library = Library { prefix: name.to_owned(), spelling, ..Library::default() };
    let body = library.body(netlist, attributes);
    library.modules.iter().rev().fold(format!("module {name} {body}"), |text, module| text + "\n" + module)
}

/// Tidies a module and those below it. Each keeps only the outputs that are read, and the inputs that those need.
///
/// An instance may go once its siblings have lost inputs, so nothing is written until all of this is done.
fn tidy(netlist: &mut Netlist, prefix: &str, family: Family) {
    netlist.simplify();
    let read = netlist.read_nets();
    for instance in &mut netlist.instances {
        let mut child = elaborate::module(instance.scope, instance.stalls, family);
        for port in instance.ports.iter().filter(|port| !read.contains(&port.outer)) {
            if child.nets[port.inner].role == Role::Output && child.text.is_none() {
                child.nets[port.inner].role = Role::Local;
            }
        }
        tidy(&mut child, prefix, family);
        instance.ports.retain(|port| child.nets[port.inner].is_port());
        instance.ports.iter_mut().for_each(|port| port.name.clone_from(&child.nets[port.inner].name));
        instance.inside = Some(child);
    }
    if family == Family::Xilinx {
        products::group(netlist);
    }
    netlist.name_what_is_left(prefix);
}

/// The modules written so far. Equal ones are written once.
#[derive(Default)]
struct Library {
    prefix: String,
    spelling: Spelling,
    name_of_body: HashMap<String, String>,
    names: HashSet<String>,
    modules: Vec<String>,
}

impl Library {
    /// The text after a module's name. The modules below it are added.
    fn body(&mut self, mut netlist: Netlist, attributes: &dyn Fn(&str) -> Option<String>) -> String {
        let owner = names::of_module(netlist.scope);
        for instance in &mut netlist.instances {
            instance.module = self.add(instance.inside.take().expect("it was tidied"), &owner);
        }
        print::body(&netlist, self.spelling, attributes)
    }

    /// Returns the module's name.
    fn add(&mut self, netlist: Netlist, owner: &str) -> String {
        // A type such as `Matrix` says little, so its modules are named after their place.
        let role = if netlist.text.is_some() {
            format!("{owner}_{}", names::role(netlist.scope))
        } else {
            names::of_module(netlist.scope)
        };
        let body = self.body(netlist, &|_| None);
        if let Some(name) = self.name_of_body.get(&body) {
            return name.clone();
        }
        let name = names::unique(&format!("{}_{role}", self.prefix), &mut self.names);
        self.modules.push(format!("module {name} {body}"));
        self.name_of_body.insert(body, name.clone());
        name
    }
}
