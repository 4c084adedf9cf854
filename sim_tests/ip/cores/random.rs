//! Properties that hold for every code, number of lanes and combination of options.

use proptest::prelude::proptest;
use rsfec::internals::decoder::spec::DecoderSpec;
use rsfec::internals::decoder::values::{Evaluators, Store};
use rsfec::internals::Plan;
use rsfec::{Forney, Kind, Solver};

use crate::support::bench::Bench;
use crate::support::strategy::{cases, Cores};
use crate::support::traffic::{options, random_lanes, small_code, turn_on, OPTION_COUNT};
use crate::support::words::seeded;

fn exercise(plan: &Plan, seed: u64) {
    Bench::new(plan).exercise(&mut seeded(seed));
}

fn shared() -> Cores {
    Cores { kinds: &[Kind::Decoder], longest: 200, forney: Some(Forney::Shared), ..Cores::default() }
}

fn has_one_list(spec: &DecoderSpec) -> bool {
    matches!(spec.values.evaluators, Evaluators::Shared { count: 1, store: Store::Listed { .. }, .. })
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn any_core_equals_the_model(plan in Cores::default().any(), seed: u64) {
        exercise(&plan, seed);
    }

    #[test]
    fn any_solver_folded_or_not_equals_the_model(
        plan in Cores { kinds: &[Kind::Decoder], longest: 90, has_options: false, ..Cores::default() }.any(),
        seed: u64,
    ) {
        exercise(&plan, seed);
    }

    #[test]
    fn any_chain_of_bm_arrays_equals_the_model(
        plan in Cores { lanes: 1..=24, solver: Some(Solver::Bm), forney: None, ..shared() }
            .such_that(|plan| plan.schedule().unwrap().fold == 1),
        seed: u64,
    ) {
        exercise(&plan, seed);
    }

    #[test]
    fn any_folded_bm_solver_equals_the_model(
        plan in Cores { lanes: 1..=4, solver: Some(Solver::Bm), forney: None, ..shared() }
            .such_that(|plan| plan.schedule().unwrap().fold > 1),
        seed: u64,
    ) {
        exercise(&plan, seed);
    }

    #[test]
    fn any_decoder_with_several_shared_evaluators_equals_the_model(
        plan in Cores { longest: 60, ..shared() }.such_that(|plan| plan.evaluators() > 1),
        seed: u64,
    ) {
        exercise(&plan, seed);
    }

    #[test]
    fn any_search_by_recurrence_equals_the_model(
        plan in Cores { lanes: 24..=256, ..shared() }.such_that(|plan| plan.decoder().unwrap().search.by_recurrence),
        seed: u64,
    ) {
        exercise(&plan, seed);
    }

    #[test]
    fn any_evaluator_that_looks_up_its_powers_equals_the_model(
        plan in Cores { lanes: 7..=40, ..shared() }.such_that(|plan| plan.decoder().unwrap().values.looks_up_powers),
        seed: u64,
    ) {
        exercise(&plan, seed);
    }

    #[test]
    fn any_lone_evaluator_that_lists_its_errors_equals_the_model(
        plan in Cores { lanes: 16..=64, ..shared() }.such_that(|plan| has_one_list(plan.decoder().unwrap())),
        seed: u64,
    ) {
        exercise(&plan, seed);
    }

    #[test]
    fn any_plain_encoder_equals_the_model(
        plan in Cores { kinds: &[Kind::Encoder], longest: 200, lanes: 1..=256, has_options: false, ..Cores::default() }.any(),
        seed: u64,
    ) {
        exercise(&plan, seed);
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
                    let reasons = [
                        "does not apply",
                        "only the RiBM",
                        "drop one of them",
                        "one symbol of a word",
                        "leaves none",
                        "a frame with a message",
                    ];
                    assert!(reasons.iter().any(|reason| refusal.to_string().contains(reason)), "{refusal}");
                }
            }
        }
    }
    assert!(working >= 230, "only {working} pairs work");
}
