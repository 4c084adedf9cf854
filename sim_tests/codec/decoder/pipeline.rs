//! The syndromes, each solver and the search, each against the model.

use rand::Rng;
use rsfec::internals::{Codec, Plan};
use rsfec::Kind;

use crate::support::blocks::symbols;
use crate::support::stages::{roots, solved, syndromes};
use crate::support::traffic::{damaged_frame, options, plan, random_lanes, small_code, SOLVERS};
use crate::support::words::{random_symbols, seeded};

#[test]
fn syndromes_equal_the_models_directly_in_partial_sums_and_by_bit_planes() {
    let random = &mut seeded(1);
    for code in ["rs255-239", "kp4", "uat-long"] {
        for lanes in [1, 5, 12, 32, 128] {
            let plan = plan(&format!("decoder --code {code} --lanes {lanes}"));
            let format = &plan.decoder().unwrap().word;
            let (code, word) = (&format.code, random_symbols(plan.code().n(), plan.code().m(), random));
            // The spare lanes are trailing zeros.
            let spare = (code.n().next_multiple_of(lanes) - code.n()) as i64 - format.origin as i64;
            let shifted = |(i, &syndrome): (usize, _)| {
                code.field().mul(syndrome, code.beta_pow(spare * (code.first_root() + i) as i64))
            };
            let wanted: Vec<_> = Codec::new(code).syndromes(&word).iter().enumerate().map(shifted).collect();
            assert_eq!(syndromes(&plan, &word), wanted);
        }
    }
}

#[test]
fn each_solver_locates_the_errors_and_the_search_finds_them() {
    let random = &mut seeded(2);
    for solver in SOLVERS.repeat(40) {
        let options = options(random_lanes(random), |options| {
            (options.solver, options.cut_through) = (Some(solver), random.gen())
        });
        let plan = Plan::new(Kind::Decoder, &small_code(60, false, random), &options).unwrap();
        let code = plan.code();
        let word = damaged_frame(&plan, code.n(), random).symbols;
        let mut corrected = word.clone();
        let changed = Codec::new(code).decode(&mut corrected, &[]);
        let errors =
            changed.map(|_| (0..code.n()).filter(|&at| word[at] != corrected[at]).collect::<Vec<_>>());

        let solution = solved(&plan, &syndromes(&plan, &word));
        if let Some(errors) = &errors {
            assert_eq!(solution.locator.length.val(), errors.len());
            let locator = symbols(solution.locator.terms.val());
            let format = &plan.decoder().unwrap().word;
            let at_error = |&at: &usize| {
                code.field().evaluate(locator.iter().rev(), format.code.beta_pow(-format.degree(0, at)))
            };
            assert!(errors.iter().all(|at| at_error(at) == 0) && locator.iter().any(|&term| term != 0));
        }
        assert_eq!(roots(&plan, &solution), errors, "{:?}", plan.flags());
    }
}
