//! Products in a field: how they are written, and how they are cut to the size of a LUT6.
//!
//! Three products of two bits fill a LUT6, so a bit of a product in GF(256) needs three of them. A mapper that is
//! given the whole sum takes four or five.

use super::expr::{Expr, Node, Op};
use super::netlist::{Mark, Netlist, Role};

const PRODUCTS_IN_A_LUT: usize = 3;

/// `x` times each power of α in the field of `poly`, each on a net of its own.
pub fn multiples(netlist: &mut Netlist, x: Expr, poly: u32) -> Vec<Expr> {
    let m = poly.ilog2() as usize;
    let mut multiples = vec![named(netlist, "multiple", x.resized(m))];
    for power in 1..m {
        let last = &multiples[power - 1];
        let (doubled, top) = (Expr::concat([Expr::literal(0, 1), last.clone()]), bit(last, m - 1));
        let reduced = Expr::binary(Op::Xor, &doubled, &Expr::gate(&top, &Expr::number(poly.into())));
        multiples.push(named(netlist, "multiple", reduced.resized(m)));
    }
    multiples
}

/// The terms of a product: each of one factor's `multiples`, if the same bit of `x` is set.
pub fn terms(multiples: &[Expr], x: &Expr) -> Vec<Expr> {
    multiples.iter().enumerate().map(|(index, multiple)| Expr::gate(&bit(x, index), multiple)).collect()
}

fn bit(x: &Expr, index: usize) -> Expr {
    x.slice(index, 1).expect("a sum is assigned before it is multiplied")
}

/// `value` on a net that stays.
pub fn named(netlist: &mut Netlist, name: &str, value: Expr) -> Expr {
    let net = netlist.add(name.to_owned(), Role::Local, &[value.width]);
    netlist.drive(net, |_, _| value.clone());
    netlist.lane(net, 0)
}

/// Gives each three products of a long sum a net of their own, which synthesis has to keep.
///
/// A sealed module is left as it is: it is mapped for speed by itself, and the groups then cost LUTs.
pub fn group(netlist: &mut Netlist) {
    if netlist.scope.module.is_some_and(|module| module.is_sealed) {
        return;
    }
    let is_product = |term: &&Expr| matches!(*term.node, Node::Gate(..));
    for id in 0..netlist.nets.len() {
        for lane in 0..netlist.nets[id].drivers.len() {
            let net = &netlist.nets[id];
            let Some(driver) = net.drivers[lane].clone().filter(|_| net.live) else { continue };
            let terms = driver.terms(Op::Xor);
            if terms.len() <= PRODUCTS_IN_A_LUT || !terms.iter().all(is_product) {
                continue;
            }
            let (name, groups) = (format!("{}_part", net.name), terms.chunks_exact(PRODUCTS_IN_A_LUT));
            let rest = groups.remainder().iter().map(|&term| term.clone());
            let kept = groups.map(|products| {
                let part = netlist.add(name.clone(), Role::Local, &[driver.width]);
                netlist.drive(part, |_, width| sum(products.iter().map(|&term| term.clone()), width));
                netlist.nets[part].mark = Some(Mark::Kept);
                netlist.lane(part, 0)
            });
            let whole = sum(kept.chain(rest), driver.width);
            netlist.nets[id].drivers[lane] = Some(whole);
        }
    }
}

pub fn sum(terms: impl Iterator<Item = Expr>, width: usize) -> Expr {
    terms.fold(Expr::literal(0, width), |sum, term| Expr::binary(Op::Xor, &sum, &term).resized(width))
}
