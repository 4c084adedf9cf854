//! Registers and delays, with the clock, reset and stall that reach them without wiring.

use super::expr::{Expr, Op};
use super::netlist::{Mark, Netlist, Role};
use super::syntax::Binding;
use crate::hdl::kernel::scope::Flops;

/// What drives the flip-flops at some place in a module.
#[derive(Clone)]
pub struct Controls {
    pub clock: Expr,
    pub reset: Expr,
    pub advance: Expr,
    /// Whether they wait for `advance`.
    pub stalls: bool,
}

/// Adds a register, or one shift register of so many `cycles`, for each field from `d` to `q` among `signals`.
pub fn add(netlist: &mut Netlist, name: &str, signals: &[Binding], flops: Flops, controls: &Controls) {
    let Flops { cycles, holds, synchronises } = flops;
    let side = |port: &'static str| {
        signals.iter().filter(move |signal| signal.declared.name.split('$').next() == Some(port))
    };
    let moves = if controls.stalls { controls.advance.clone() } else { Expr::literal(1, 1) };
    let [enable, clear] = [("enable", 1), ("clear", 0)].map(|(port, open)| {
        let input = side(port).next().map_or(Expr::literal(open, 1), |signal| netlist.lane(signal.net, 0));
        Expr::binary(Op::And, &moves, &input).resized(1)
    });
    for (d, q) in side("d").zip(side("q")) {
        let widths = &q.declared.widths;
        let inputs: Vec<Expr> = (0..widths.len()).map(|lane| netlist.lane(d.net, lane)).collect();
        if cycles == 0 {
            netlist.drive(q.net, |lane, _| inputs[lane].clone());
            continue;
        }
        let (bits, name) = (netlist.nets[q.net].width(), format!("{name}{}", &q.declared.name[1..]));
        let stages = if cycles == 1 { widths.clone() } else { vec![bits * cycles] };
        let register = netlist.add(name, Role::Register(controls.clock.clone()), &stages);
        netlist.nets[register].mark = synchronises.then_some(Mark::Synchroniser);
        let own: Vec<Expr> = (0..stages.len()).map(|lane| netlist.lane(register, lane)).collect();
        netlist.drive(register, |lane, width| {
            let shifted =
                || Expr::concat(inputs.iter().cloned().chain([Expr::bits(register, 0, width - bits)]));
            let moved =
                Expr::mux(&enable, &if cycles == 1 { inputs[lane].clone() } else { shifted() }, &own[lane]);
            let zero = Expr::literal(0, width);
            match q.declared.reset {
                None => Expr::mux(&clear, &zero, &moved),
                // One condition, so that both go to the flip-flop's own reset.
                Some(0) => Expr::mux(&Expr::binary(Op::Or, &controls.reset, &clear), &zero, &moved),
                Some(value) => {
                    assert_eq!(cycles, 1, "a shift register resets to zero");
                    Expr::mux(
                        &controls.reset,
                        &Expr::literal(value.into(), width),
                        &Expr::mux(&clear, &zero, &moved),
                    )
                }
            }
        });
        let offsets = netlist.nets[q.net].offsets.clone();
        let output =
            |lane: usize, width: usize| Expr::bits(register, bits * (cycles - 1) + offsets[lane], width);
        netlist.drive(q.net, output);
        if holds {
            netlist.drive(d.net, output);
        }
    }
}
