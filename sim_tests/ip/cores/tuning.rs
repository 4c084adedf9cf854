//! The forms that only some sizes of core take.

use rsfec::internals::core_verilog;
use rsfec::internals::decoder::values::Evaluators;

use crate::support::bench::Bench;
use crate::support::traffic::plan;
use crate::support::words::seeded;

#[test]
fn a_serial_evaluator_works_with_either_formula_and_store_and_with_no_cycle_to_spare() {
    for flags in [
        "--n 32 --k 24 --m 6 --lanes 2 --solver bm --counters",
        "--n 31 --k 23 --m 6 --lanes 2 --solver bm --first-root 1",
        "--n 40 --k 31 --m 6 --lanes 2 --solver epibma",
        "--n 128 --k 120 --m 10 --lanes 8 --solver ribm --error-values",
        "--n 40 --k 36 --m 6 --lanes 2 --solver bm --erasures",
    ] {
        let plan = plan(&format!("decoder {flags} --forney shared"));
        let evaluators = plan.decoder().unwrap().values.evaluators;
        assert!(matches!(evaluators, Evaluators::Shared { pace: 4.., .. }), "{flags}: {evaluators:?}");
        Bench::new(&plan).exercise(&mut seeded(1));
    }
}

#[test]
fn a_folded_solver_has_a_table_of_inverses_only_if_its_passes_are_short() {
    // An inverse in this field takes 8 cycles. The evaluator always has a table.
    for (n, k, fold, tables) in [(70, 62, 7, 2), (45, 41, 8, 1)] {
        let plan = plan(&format!("decoder --n {n} --k {k} --m 7 --solver bm"));
        let found = core_verilog(&plan, "core").matches(" u_inverses (").count();
        assert_eq!((plan.schedule().unwrap().fold, found), (fold, tables), "{n}");
        Bench::new(&plan).exercise(&mut seeded(2));
    }
}

#[test]
fn slots_lie_end_to_end_where_that_halves_the_buffer() {
    let plan = plan("decoder --n 264 --k 256 --m 9 --lanes 4 --forney shared");
    let rows = format!("rows [0:{}]", plan.frame_slots().unwrap() * 66 - 1);
    assert!(core_verilog(&plan, "core").contains(&rows));
    Bench::new(&plan).exercise(&mut seeded(3));
}

#[test]
fn a_wide_encoder_with_much_parity_folds_its_interpolation_if_it_has_the_time() {
    for (flags, folds) in [
        ("--code kp4 --lanes 34", true),
        ("--code ccsds --lanes 43", true),
        ("--code ccsds --lanes 51", false),
        ("--n 100 --k 69 --lanes 11 --puncture 3", true),
        ("--n 120 --k 91 --m 7 --lanes 32 --interleave 2", true),
        ("--n 100 --k 69 --lanes 11 --variable-length", false),
    ] {
        let plan = plan(&format!("encoder {flags}"));
        assert_eq!(core_verilog(&plan, "core").contains(" u_filter ("), folds, "{flags}");
        Bench::new(&plan).exercise(&mut seeded(4));
    }
}
