//! A tiny decoder corrects every pattern of up to t errors, on every codeword.

use super::sby::{Answer, Method, Problem};
use crate::support::traffic::plan;

/// The problem, and the cycles from the reset to the word's last beat out.
fn one_word(flags: &str) -> (Problem, usize) {
    let plan = plan(&format!("decoder --m 3 --first-root 1 {flags}"));
    (Problem::of_core("correction.sv", &plan), 2 * plan.cycles_per_frame() + plan.latency())
}

fn prove(solver: &str, forney: &str, lanes: usize) {
    let (problem, cycles) =
        one_word(&format!("--n 5 --k 1 --lanes {lanes} --solver {solver} --forney {forney}"));
    problem.assert(Method::Bounded(cycles), Answer::Holds);
    problem.assert_covers(cycles);
    // The product is wrong only if both factors are all ones.
    let rare = if forney == "shared" {
        problem.with_bug("{3{x[0]}} &", "{3{x[0] && {x, multiples[2:0]} != 6'o77}} &")
    } else {
        problem.with_bug("({3{b[0]}} & a)", "({3{b[0] && {a, b} != 6'o77}} & a)")
    };
    rare.assert(Method::Bounded(cycles), Answer::Counterexample);
}

#[test]
#[ignore = "needs SymbiYosys"]
fn epibma_corrects_any_two_errors() {
    prove("epibma", "parallel", 2);
}

#[test]
#[ignore = "needs SymbiYosys"]
fn bm_corrects_any_two_errors() {
    prove("bm", "shared", 2);
}

#[test]
#[ignore = "needs SymbiYosys"]
fn ribm_corrects_any_two_errors() {
    prove("ribm", "shared", 2);
}

#[test]
#[ignore = "needs SymbiYosys"]
fn ibm_corrects_any_two_errors() {
    prove("ibm", "parallel", 2);
}

#[test]
#[ignore = "needs SymbiYosys"]
fn euclid_corrects_any_two_errors() {
    prove("euclid", "shared", 2);
}

/// A word in one beat needs two evaluators, whose errors are stored as a list.
#[test]
#[ignore = "needs SymbiYosys"]
fn evaluators_that_take_turns_correct_any_two_errors() {
    prove("ribm", "shared", 5);
}
