//! Sums of products, cut to the size of a LUT6.
//!
//! Three products of two bits fill a LUT6, so a bit of a product in GF(256) needs three of them. A mapper that is
//! given the whole sum takes four or five.

use super::expr::{Expr, Node, Op};
use super::netlist::{Mark, Netlist, Role};

const PRODUCTS_IN_A_LUT: usize = 3;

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

fn sum(terms: impl Iterator<Item = Expr>, width: usize) -> Expr {
    terms.fold(Expr::literal(0, width), |sum, term| Expr::binary(Op::Xor, &sum, &term).resized(width))
}
