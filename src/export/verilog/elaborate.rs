//! Declares the nets of a module, and runs its updates on symbols to find what drives them.

use std::collections::{BTreeMap, HashMap};

use rust_hdl::prelude::{AtomKind, Verilog};

use super::expr::{Expr, NetId};
use super::netlist::{Instance, Netlist, Role};
use super::scope::{Declared, Scope};
use super::syntax::Update;

/// What a name in an update stands for.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub declared: &'a Declared,
    pub net: NetId,
    pub assignable: bool,
}

pub type Bindings<'a> = HashMap<String, Binding<'a>>;

/// The latest value of each lane that has been assigned.
pub type Assigned = BTreeMap<(NetId, usize), Expr>;

pub fn module(scope: &Scope) -> Netlist<'_> {
    let mut netlist = Netlist { scope, nets: Vec::new(), instances: Vec::new() };
    let own = declare(&mut netlist, scope, "", [Role::Input, Role::Output]);
    if !scope.is_leaf() {
        flatten(&mut netlist, scope, "", &own);
    }
    netlist
}

/// Adds a net for each signal of `scope`, with these roles for its inputs and outputs.
fn declare<'a>(
    netlist: &mut Netlist,
    scope: &'a Scope,
    prefix: &str,
    [input, output]: [Role; 2],
) -> Vec<Binding<'a>> {
    let bind = |declared: &'a Declared| {
        let role = match declared.kind {
            AtomKind::InputParameter => input.clone(),
            AtomKind::OutputParameter => output.clone(),
            _ => Role::Local,
        };
        let is_top_input = role == Role::Input;
        let net = netlist.add(format!("{prefix}{}", declared.name), role, &declared.widths);
        if let Some(values) = declared.value.as_ref().filter(|_| !is_top_input) {
            let literal = |(&value, &width): (&u64, &usize)| Some(Expr::literal(value, width));
            netlist.nets[net].drivers = values.iter().zip(&declared.widths).map(literal).collect();
        }
        Binding {
            declared,
            net,
            assignable: matches!(declared.kind, AtomKind::OutputParameter | AtomKind::LocalSignal),
        }
    };
    scope.signals.iter().map(bind).collect()
}

/// Adds the logic of `scope`, and of those children that are not modules.
fn flatten<'a>(netlist: &mut Netlist<'a>, scope: &'a Scope, prefix: &str, own: &[Binding<'a>]) {
    let mut bindings: Bindings = own.iter().map(|binding| (binding.declared.own_path(), *binding)).collect();
    for child in &scope.children {
        let name = format!("{prefix}{}", child.name);
        let is_module = child.type_name.is_some() || child.is_leaf();
        let roles = if is_module {
            [Role::InstanceInput, Role::InstanceOutput]
        } else {
            [Role::Plumbing, Role::Plumbing]
        };
        let stem = if is_module { &child.name } else { &name };
        let signals = declare(netlist, child, &format!("{stem}_"), roles);
        let ports = signals.iter().filter(|binding| binding.declared.kind.is_parameter());
        for port in ports.clone() {
            let assignable = port.declared.kind == AtomKind::InputParameter;
            bindings
                .insert(format!("{}${}", child.name, port.declared.name), Binding { assignable, ..*port });
        }
        if is_module {
            let ports = ports.map(|port| (port.declared.name.as_str(), port.net)).collect();
            netlist.instances.push(Instance { name: child.name.clone(), scope: child, ports });
        } else if child.is_register() {
            let [clock, d, q] = [0, 1, 2].map(|port| signals[port].net);
            let drivers =
                (0..netlist.nets[d].drivers.len()).map(|lane| Some(netlist.lane(d, lane))).collect();
            let role = Role::Register(netlist.lane(clock, 0));
            let register = &mut netlist.nets[q];
            (register.name, register.role, register.drivers) = (name, role, drivers);
        } else {
            flatten(netlist, child, &format!("{name}_"), &signals);
        }
    }
    if let Verilog::Combinatorial(code) = &scope.code {
        Update::run(netlist, &bindings, code);
    }
}
