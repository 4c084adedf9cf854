//! Declares the nets of a module, and runs its updates on symbols to find what drives them.

use rust_hdl::prelude::{AtomKind, Verilog};

use super::expr::Expr;
use super::flops::{self, Controls};
use super::netlist::{Instance, Netlist, Port, Role, CONTROLS};
use super::syntax::{Binding, Bindings, Update};
use super::{floorplan, memory};
use crate::hdl::kernel::scope::{Declared, Part, Scope};
use crate::hdl::verilog::target::Family;

/// The netlist of `scope`, all of which waits for `advance` if it `stalls`.
pub fn module(scope: &Scope, stalls: bool, family: Family) -> Netlist<'_> {
    let mut netlist = Netlist::new(scope, leaf_text(scope, stalls, family));
    let [clock, reset, advance] =
        CONTROLS.map(|name| Expr::bits(netlist.add(name.into(), Role::Input, &[1]), 0, 1));
    let own = declare(&mut netlist, scope, "", [Role::Input, Role::Output]);
    if netlist.text.is_none() {
        flatten(&mut netlist, scope, "", &own, Controls { clock, reset, advance, stalls });
    }
    netlist
}

/// The Verilog of a block that is not written with `#[hdl_gen]`.
fn leaf_text(scope: &Scope, stalls: bool, family: Family) -> Option<String> {
    match (&scope.part, &scope.code) {
        (Part::Memory(memory), _) => Some(memory::text(memory, scope, stalls, family)),
        (_, Verilog::Wrapper(wrapper)) => Some(wrapper.code.clone()),
        _ => None,
    }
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
            netlist.drive(net, |lane, width| Expr::literal(values[lane], width));
        }
        let assignable = matches!(declared.kind, AtomKind::OutputParameter | AtomKind::LocalSignal);
        Binding { declared, net, assignable }
    };
    scope.signals.iter().map(bind).collect()
}

/// Adds the logic of `scope`, and of those children that are not modules.
fn flatten<'a>(
    netlist: &mut Netlist<'a>,
    scope: &'a Scope,
    prefix: &str,
    own: &[Binding<'a>],
    mut controls: Controls,
) {
    let mut bindings = Bindings::default();
    own.iter().for_each(|binding| bindings.add(binding.declared.own_path(), *binding));
    for child in &scope.children {
        let name = format!("{prefix}{}", child.name);
        let is_module = child.module.is_some() && !matches!(child.part, Part::Absent);
        let signals = if is_module {
            declare(netlist, child, &format!("{}_", child.name), [Role::InstanceInput, Role::InstanceOutput])
        } else {
            declare(netlist, child, &format!("{name}_"), [Role::Plumbing, Role::Plumbing])
        };
        for port in signals.iter().filter(|binding| binding.declared.kind.is_parameter()) {
            let assignable = port.declared.kind == AtomKind::InputParameter;
            bindings.add(format!("{}${}", child.name, port.declared.name), Binding { assignable, ..*port });
            if assignable && port.declared.is_clock {
                netlist.drive(port.net, |_, _| controls.clock.clone());
            }
        }
        let inner = Controls { stalls: controls.stalls || child.stalls, ..controls.clone() };
        match child.part {
            _ if is_module => instantiate(netlist, child, &signals, &inner),
            Part::Flops(part) => flops::add(netlist, &name, &signals, part, &inner),
            Part::Domain => {
                let [clock, reset, advance] = [0, 1, 2].map(|port| netlist.lane(signals[port].net, 0));
                floorplan::add_flip_flops(netlist, &clock);
                controls = Controls { clock, reset, advance, stalls: false };
            }
            Part::Absent => {
                for output in signals.iter().filter(|port| port.declared.kind == AtomKind::OutputParameter) {
                    netlist.drive(output.net, |_, width| Expr::literal(0, width));
                }
            }
            Part::Logic | Part::Memory(_) => flatten(netlist, child, &format!("{name}_"), &signals, inner),
        }
    }
    if let Verilog::Combinatorial(code) = &scope.code {
        Update::run(netlist, &bindings, code);
    }
}

fn instantiate<'a>(netlist: &mut Netlist<'a>, scope: &'a Scope, signals: &[Binding], controls: &Controls) {
    let mut ports = Vec::new();
    for (inner, value) in [&controls.clock, &controls.reset, &controls.advance].into_iter().enumerate() {
        let outer = netlist.add(format!("{}_{}", scope.name, CONTROLS[inner]), Role::InstanceInput, &[1]);
        netlist.drive(outer, |_, _| value.clone());
        ports.push(Port { name: String::new(), inner, outer });
    }
    for (index, signal) in
        signals.iter().enumerate().filter(|(_, signal)| signal.declared.kind.is_parameter())
    {
        ports.push(Port { name: String::new(), inner: CONTROLS.len() + index, outer: signal.net });
    }
    let (name, stalls) = (scope.name.clone(), controls.stalls);
    netlist.instances.push(Instance { name, module: String::new(), scope, stalls, ports, inside: None });
}
