//! The buffer of a free-running core cannot overflow.

use super::sby::{Answer, Method, Problem};
use crate::support::traffic::plan;

/// With the size of the ring, which is the deepest memory, as the Verilog declares it.
fn problem(flags: &str) -> Problem {
    let problem = Problem::of_core("ring.sv", &plan(&format!("{flags} --free-running")));
    let last_row = |text: &str| text.split_once(']')?.0.parse::<usize>().ok();
    let rows = 1 + problem.verilog.split(" rows [0:").skip(1).filter_map(last_row).max().unwrap();
    problem.with("ROWS", rows)
}

#[test]
#[ignore = "needs SymbiYosys"]
fn no_traffic_fills_the_ring() {
    for flags in ["checker --n 7 --k 5 --m 3", "checker --n 7 --k 5 --m 3 --lanes 2"] {
        problem(flags).assert(Method::Induction, Answer::Holds);
        problem(flags).assert_covers(16);
    }
}
