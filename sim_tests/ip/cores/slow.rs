//! Decoders with `--cycles-per-symbol`.

use rsfec::internals::{Driver, Pace, Plan, Sent};
use rsfec::Symbol;

use crate::support::bench::Bench;
use crate::support::slow::random_slow_plan;
use crate::support::traffic::{damaged_frame, plan, random_frame};
use crate::support::words::seeded;

#[test]
fn any_small_decoder_equals_the_model() {
    for seed in 0..24 {
        let random = &mut seeded(seed);
        Bench::new(&random_slow_plan(14, true, random)).exercise(random);
    }
}

#[test]
fn any_pipeline_folded_further_equals_the_model() {
    for seed in 0..40 {
        let random = &mut seeded(seed);
        Bench::new(&random_slow_plan(40, false, random)).exercise(random);
    }
}

#[test]
fn the_small_decoder_is_right_on_every_syndrome_of_tiny_codes() {
    for (code, in_a_sphere) in [
        ("--n 7 --k 6", 1),
        ("--n 7 --k 5 --first-root 1", 50),
        ("--n 6 --k 3 --first-root 5 --root-step 3", 43),
    ] {
        let plan = plan(&format!("decoder {code} --m 3 --cycles-per-symbol 99"));
        let degrees = (0..plan.code().n()).rev();
        let word = |index: usize| {
            degrees.clone().map(|degree| (index >> (3 * degree) & 7) as Symbol).collect::<Vec<_>>()
        };
        let words: Vec<Sent> = (0..1 << (3 * plan.code().parity())).map(word).map(Sent::from).collect();
        let received = Bench::new(&plan).run_at_full_rate(&words);
        assert!(plan.is_small());
        assert_eq!(received.iter().filter(|frame| !frame.verdict.failed).count(), in_a_sphere);
    }
}

#[test]
fn the_small_decoder_takes_any_number_of_erasures() {
    let (plan, random) =
        (plan("decoder --n 15 --k 8 --m 4 --erasures --cycles-per-symbol 99"), &mut seeded(1));
    let erased = |count: usize| Sent { erased: (0..count).collect(), ..damaged_frame(&plan, 15, random) };
    let received = Bench::new(&plan).run_at_full_rate(&(0..=15).map(erased).collect::<Vec<_>>());
    assert!(!received[7].verdict.failed && received[8..].iter().all(|frame| frame.verdict.failed));
}

#[test]
fn ccsds_needs_one_multiplier_from_71_cycles_a_symbol() {
    let with = |flags: &str| plan(&format!("decoder --code ccsds --cycles-per-symbol {flags}"));
    assert!(with("71").is_small() && with("71 --interleave 4").is_small());
    for flags in ["70", "80 --solver bm", "80 --forney shared", "80 --cut-through"] {
        assert!(!with(flags).is_small(), "{flags}");
    }
    let cells = ["1", "2", "4", "70"].map(|cycles| with(cycles).schedule().unwrap().cells);
    assert_eq!(cells, [8, 4, 2, 1]);
    let (plan, random) = (with("80"), &mut seeded(2));
    Bench::new(&plan).run_at_full_rate(&[(); 3].map(|()| random_frame(&plan, false, random)));
}

#[test]
fn no_core_needs_more_cycles_than_it_was_given() {
    for kind in ["decoder", "encoder", "checker"] {
        for cycles in 1..60 {
            let plan = plan(&format!("{kind} --n 31 --k 21 --m 5 --cycles-per-symbol {cycles}"));
            assert!(plan.cycles_per_frame() <= cycles * 31, "{plan:?}");
        }
    }
}

/// The cycles in which frames leave, and those that the source waited, if it has a symbol every `cycles`.
fn from_a_source(plan: &Plan, cycles: u64, length: usize) -> (Vec<u64>, u64) {
    let (mut driver, random, mut ends) = (Driver::new(plan), &mut seeded(3), Vec::new());
    (0..5).for_each(|_| driver.push(damaged_frame(plan, length, random)));
    while !driver.is_idle() {
        driver.step(Pace { offer: driver.cycles.is_multiple_of(cycles), take: true }, |_| {});
        ends.extend(driver.pop().map(|_| driver.cycles));
    }
    (ends, driver.input_stalls)
}

#[test]
fn the_stated_rate_is_the_real_one_and_a_steady_source_never_waits() {
    for flags in [
        "--cycles-per-symbol 3",
        "--cycles-per-symbol 40",
        "--cycles-per-symbol 40 --interleave 3 --strip-parity",
        "--cycles-per-symbol 80 --variable-length",
    ] {
        let plan = plan(&format!("decoder --n 15 --k 9 --m 4 {flags}"));
        let (ends, _) = from_a_source(&plan, 1, 15);
        assert!(
            ends.windows(2).all(|pair| pair[1] - pair[0] == plan.cycles_per_frame() as u64),
            "{plan:?}: {ends:?}"
        );
        let (cycles, shortest) = (plan.options().cycles_per_symbol.unwrap(), plan.shortest_full_rate_frame());
        assert_eq!(from_a_source(&plan, cycles as u64, shortest / plan.depth()).1, 0, "{plan:?}");
    }
}
