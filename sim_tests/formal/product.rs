//! The multipliers equal their definition, for all inputs.

use rsfec::internals::gf::{Multiplier, Scaler};
use rsfec::internals::hdl::lanes;
use rsfec::internals::{verilog, Field};
use rsfec::Family;

use super::sby::{Answer, Method, Problem};

/// The harness checks in its second cycle the inputs of its first.
const CYCLES: usize = 2;

fn multipliers(poly: u32) -> Problem {
    let field = Field::new(poly).unwrap();
    let modules = [
        verilog(&Multiplier::slot(&field), "multiplier", Family::Generic, &|_| None),
        verilog(&Scaler::new(&field, &lanes(1, field.m())), "scaler", Family::Generic, &|_| None),
        verilog(&Scaler::multiples_of(&field, 1), "multiples", Family::Generic, &|_| None),
    ];
    Problem::new("product.sv", modules.concat()).with("M", field.m()).with("POLY", poly)
}

#[test]
#[ignore = "needs SymbiYosys"]
fn the_multiplier_and_the_scaler_equal_the_definition_at_every_width() {
    let usual = (3..=12).map(|m| Field::usual_poly(m).unwrap());
    for poly in usual.chain([rsfec::internals::dual_basis::POLY]) {
        let problem = multipliers(poly);
        problem.assert(Method::Bounded(CYCLES), Answer::Holds);
        problem.assert_covers(CYCLES);
    }
}

#[test]
#[ignore = "needs SymbiYosys"]
fn the_proof_finds_a_product_that_is_wrong_for_one_pair_of_inputs() {
    let problem = multipliers(Field::usual_poly(12).unwrap());
    for (term, pair) in [("b[0]", "{a, b}"), ("x[0]", "{multiples[11:0], x}")] {
        let broken = format!("{{12{{{term} ^ ({pair} == 24'h9a73c5)}}}}");
        problem
            .with_bug(&format!("{{12{{{term}}}}}"), &broken)
            .assert(Method::Bounded(CYCLES), Answer::Counterexample);
    }
}
