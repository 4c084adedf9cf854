//! The ring behind the link stages' queues keeps the stream rules for ever.

use rsfec::internals::hdl::{lanes, Ring};
use rsfec::internals::verilog;
use rsfec::Family;

use super::sby::{with_open_memories, Answer, Method, Problem};

/// Long enough to fill a ring and to drain it.
const CYCLES: usize = 20;

/// The `rows` are one less than a power of two, so that the ring has no more.
fn problem(rows: usize, spare: usize, ram_registers: usize) -> Problem {
    let ring = Ring::new(&lanes(1, 1), rows, spare, ram_registers);
    let verilog = with_open_memories(&verilog(&ring, "core", Family::Generic, &|_| None));
    let problem = Problem::new("shared_ring.sv", verilog);
    problem.with("ROWS", rows).with("SPARE", spare).with("LATENCY", ring.latency())
}

#[test]
#[ignore = "needs SymbiYosys"]
fn the_ring_keeps_the_stream_rules_for_a_writer_that_rewinds_and_one_that_waits() {
    for (rows, spare, ram_registers) in [(3, 1, 0), (3, 1, 2), (7, 2, 0)] {
        let problem = problem(rows, spare, ram_registers);
        problem.assert(Method::Pdr, Answer::Holds);
        problem.assert_covers(CYCLES);
    }
}

#[test]
#[ignore = "needs SymbiYosys"]
fn the_rules_catch_a_row_that_is_overwritten_uncommitted_or_withdrawn() {
    for (sound, broken) in [
        ("late_write & ~discard", "late_write"),
        ("rewind & ~commit", "rewind"),
        ("pointers_head_row != committed", "pointers_head_row != pointers_tail_row"),
        ("oldest_ready | ~fetched", "1'b1 | ~fetched"),
    ] {
        problem(3, 1, 0).with_bug(sound, broken).assert(Method::Bounded(CYCLES), Answer::Counterexample);
    }
}
