//! Each formula, each kind of evaluator and each store, beside a search.

use rsfec::internals::decoder::chien::Search;
use rsfec::internals::decoder::records::{Fraction, Locator, Marks, Roots, Solution};
use rsfec::internals::decoder::values::{self, Evaluators, Store};
use rsfec::internals::hdl::prelude::*;
use rsfec::internals::Plan;
use rsfec::Symbol;

use crate::support::blocks::symbols;
use crate::support::stages::{solved, syndromes};
use crate::support::traffic::{plan, SOLVERS};
use crate::support::words::{add_errors, seeded};

/// The errors that are stored for `received`, read as early as the evaluators say that they may be.
fn errors_of(plan: &Plan, received: &[Symbol]) -> Vec<Symbol> {
    let (spec, solution) = (plan.decoder().unwrap(), solved(plan, &syndromes(plan, received)));
    let mut formula = values::fraction(spec.word.field(), &spec.values, &solution.shape().at(0));
    let mut search = Search::new(&spec.word, &spec.search, &formula.output.locator.shape());
    let mut evaluators = values::build(&spec.word, &spec.values, &formula.output.shape(), &search, 2);
    Solution::join(&solution, &mut formula.input);
    let (first_read, mut errors) = (evaluators.stored() + spec.word.beats(), Vec::new());
    for cycle in 0..first_read + evaluators.errors.cycle() + spec.word.beats() {
        settle(&mut formula);
        Locator::join(&formula.output.locator, &mut search.locator);
        Fraction::join(&formula.output, &mut evaluators.fraction);
        Marks::join(&search.sweep, &mut evaluators.sweep);
        Roots::join(&search.roots, &mut evaluators.roots);
        evaluators.odd.next = search.odd.val();
        evaluators.address.beat.next = cycle.saturating_sub(first_read).min(spec.word.beats() - 1).into();
        if cycle >= first_read + evaluators.errors.cycle() {
            errors.extend(symbols(evaluators.errors.val()));
        }
        clock_cycle(&mut formula);
        clock_cycle(&mut search);
        clock_cycle(&mut evaluators);
        formula.input.locator.valid.next = false;
    }
    errors
}

#[test]
fn the_evaluators_store_each_error_at_its_position() {
    let (random, mut kinds) = (&mut seeded(1), Vec::new());
    for solver in SOLVERS {
        let shared = [(53, 2), (44, 2), (53, 16), (53, 31)].map(|(k, lanes)| ("shared", k, lanes));
        for (forney, k, lanes) in [("parallel", 53, 1), ("parallel", 53, 7)].into_iter().chain(shared) {
            let solver = format!("{solver:?}").to_lowercase();
            let code = format!("--n 60 --k {k} --m 8 --first-root 5 --root-step 7");
            let plan = plan(&format!("decoder {code} --solver {solver} --forney {forney} --lanes {lanes}"));
            for count in 0..=3 {
                // Zeros are a codeword.
                let mut errors = vec![0; 60];
                add_errors(&mut errors, count, 8, random);
                let found = errors_of(&plan, &errors);
                errors.resize(60usize.next_multiple_of(lanes), 0);
                assert_eq!(found, errors, "{plan:?}");
            }
            kinds.push(plan.decoder().unwrap().values.evaluators);
        }
    }
    let has = |kind: fn(&Evaluators) -> bool| kinds.iter().any(kind);
    assert!(has(|kind| matches!(kind, Evaluators::Shared { store: Store::ByLane, .. })));
    assert!(has(|kind| matches!(kind, Evaluators::Shared { count: 1, store: Store::Listed { .. }, .. })));
    assert!(has(|kind| matches!(kind, Evaluators::Shared { count: 2, .. })));
}
