//! Properties that hold for every code, number of lanes and combination of options.

use std::ops::RangeInclusive;

use proptest::prelude::{proptest, ProptestConfig};
use proptest::test_runner::RngSeed;
use rand::Rng;
use rsfec::internals::stages::evaluator;
use rsfec::internals::stages::recurrence::Recurrence;
use rsfec::internals::stages::solver::{Key, Schedule};
use rsfec::internals::stages::Design;
use rsfec::internals::Plan;
use rsfec::{Forney, Kind, Solver};

use crate::support::bench::Bench;
use crate::support::traffic::{
    options, random_lanes, random_plan, small_code, turn_on, OPTION_COUNT, SOLVERS,
};
use crate::support::words::seeded;

fn cases(cases: u32) -> ProptestConfig {
    // PROPTEST_CASES asks for a longer run.
    let cases =
        if std::env::var_os("PROPTEST_CASES").is_some() { ProptestConfig::default().cases } else { cases };
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}

/// The first random decoder that is `wanted`, with shared evaluators and a number of `lanes` in that range.
fn shared_decoder(
    lanes: RangeInclusive<usize>,
    solver: Option<Solver>,
    wanted: impl Fn(&Design) -> bool,
    random: &mut impl Rng,
) -> Plan {
    loop {
        let plan = random_plan(200, random);
        let mut options = plan.options().clone();
        (options.lanes, options.forney) = (random.gen_range(lanes.clone()), Some(Forney::Shared));
        options.solver = solver.or(options.solver);
        match Plan::new(Kind::Decoder, plan.code(), &options) {
            Ok(plan) if wanted(plan.design()) => return plan,
            _ => {}
        }
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn any_core_equals_the_model(seed: u64) {
        let random = &mut seeded(seed);
        Bench::new(&random_plan(40, random)).exercise(random);
    }

    #[test]
    fn any_solver_folded_or_not_equals_the_model(seed: u64, solver in 0..SOLVERS.len()) {
        let random = &mut seeded(seed);
        let options = options(random_lanes(random), |options| options.solver = Some(SOLVERS[solver]));
        Bench::new(&Plan::new(Kind::Decoder, &small_code(90, false, random), &options).unwrap()).exercise(random);
    }

    #[test]
    fn any_decoder_with_several_shared_evaluators_equals_the_model(seed: u64) {
        let random = &mut seeded(seed);
        let has_several = |plan: &Plan| plan.design().forney == Forney::Shared && evaluator::count(plan.design()) > 1;
        let plan = std::iter::repeat_with(|| random_plan(60, random)).find(has_several).unwrap();
        Bench::new(&plan).exercise(random);
    }

    #[test]
    fn any_search_by_recurrence_equals_the_model(seed: u64) {
        let random = &mut seeded(seed);
        Bench::new(&shared_decoder(24..=128, None, Recurrence::pays, random)).exercise(random);
    }

    #[test]
    fn any_paired_solver_equals_the_model(seed: u64) {
        let random = &mut seeded(seed);
        let is_paired = |design: &Design| Schedule::of(design).is_paired;
        Bench::new(&shared_decoder(1..=24, Some(Solver::Epibma), is_paired, random)).exercise(random);
    }

    #[test]
    fn any_evaluator_that_looks_up_its_powers_equals_the_model(seed: u64) {
        let random = &mut seeded(seed);
        let looks_up = |design: &Design| Key::of(design).leaves_power;
        Bench::new(&shared_decoder(7..=40, Some(Solver::Epibma), looks_up, random)).exercise(random);
    }

    #[test]
    fn any_lone_evaluator_that_lists_its_errors_equals_the_model(seed: u64) {
        let random = &mut seeded(seed);
        let lists = |design: &Design| evaluator::count(design) == 1 && evaluator::is_listed(design);
        Bench::new(&shared_decoder(16..=64, None, lists, random)).exercise(random);
    }

    #[test]
    fn any_plain_encoder_equals_the_model(seed: u64, lanes in 1..=128usize) {
        let random = &mut seeded(seed);
        let options = options(if seed % 2 == 0 { lanes } else { lanes % 8 + 1 }, |_| {});
        Bench::new(&Plan::new(Kind::Encoder, &small_code(200, false, random), &options).unwrap()).exercise(random);
    }
}

#[test]
fn every_pair_of_options_works_or_is_refused_for_a_reason() {
    let random = &mut seeded(2);
    let mut working = 0;
    for kind in [Kind::Decoder, Kind::Encoder, Kind::Checker] {
        for (first, second) in
            (0..OPTION_COUNT).flat_map(|first| (0..=first).map(move |second| (first, second)))
        {
            let mut options = options(random_lanes(random), |_| {});
            [first, second].into_iter().for_each(|index| turn_on(index, &mut options, random));
            match Plan::new(kind, &small_code(24, options.dual_basis, random), &options) {
                Ok(plan) => {
                    Bench::new(&plan).exercise(random);
                    working += 1;
                }
                Err(refusal) => {
                    let reasons =
                        ["does not apply", "only the RiBM", "drop one of them", "one symbol of a word"];
                    assert!(reasons.iter().any(|reason| refusal.to_string().contains(reason)), "{refusal}");
                }
            }
        }
    }
    assert!(working >= 76 + 15 + 27, "only {working} pairs work");
}
