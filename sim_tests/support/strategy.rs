//! Random cores for property tests. One that fails shrinks to a small code, few lanes and few options.

use std::ops::RangeInclusive;

use proptest::prelude::{any, prop, ProptestConfig, Strategy};
use proptest::test_runner::RngSeed;
use rsfec::internals::{dual_basis, Plan};
use rsfec::{Code, Forney, Kind, Solver};

use super::traffic::{options, turn_on, OPTION_COUNT, SOLVERS};
use super::words::{random_code, seeded};

pub fn cases(cases: u32) -> ProptestConfig {
    // PROPTEST_CASES asks for a longer run.
    let cases =
        if std::env::var_os("PROPTEST_CASES").is_some() { ProptestConfig::default().cases } else { cases };
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 2000,
        max_local_rejects: u32::MAX,
        ..Default::default()
    }
}

pub struct Cores {
    pub kinds: &'static [Kind],
    pub longest: usize,
    pub lanes: RangeInclusive<usize>,
    /// Whether each option is on one time in four.
    pub has_options: bool,
    pub solver: Option<Solver>,
    pub forney: Option<Forney>,
}

impl Default for Cores {
    fn default() -> Self {
        let kinds = &[Kind::Decoder, Kind::Decoder, Kind::Decoder, Kind::Encoder, Kind::Checker];
        Self { kinds, longest: 40, lanes: 1..=40, has_options: true, solver: None, forney: None }
    }
}

impl Cores {
    pub fn any(self) -> impl Strategy<Value = Plan> {
        self.such_that(|_| true)
    }

    pub fn such_that(self, wanted: fn(&Plan) -> bool) -> impl Strategy<Value = Plan> {
        let switches = prop::collection::vec(prop::bool::weighted(0.25), OPTION_COUNT);
        // Halving the lanes some times makes a few as likely as many.
        let lanes = (self.lanes.clone(), (0..5u32).no_shrink());
        let code = (3..=12usize, 2..=self.longest, 1..14usize, any::<u64>().no_shrink());
        let request =
            (prop::sample::select(self.kinds), switches, lanes, code, prop::sample::select(SOLVERS));
        request.prop_filter_map(
            "refused",
            move |(kind, switches, (lanes, halved), (m, n, parity, seed), solver)| {
                let random = &mut seeded(seed);
                let mut options = options((lanes >> halved).max(*self.lanes.start()), |_| {});
                for index in (0..OPTION_COUNT).filter(|&index| self.has_options && switches[index]) {
                    turn_on(index, &mut options, random);
                }
                if kind == Kind::Decoder {
                    let omits_parity = options.variable_parity || options.puncture > 0;
                    options.solver = self.solver.or(Some(if omits_parity { Solver::Ribm } else { solver }));
                    options.forney = self.forney.or(options.forney);
                }
                let m = if options.dual_basis { 8 } else { m };
                let n = n.min((1 << m) - 1);
                let code = random_code(n, n - parity.min(n - 1), m, random);
                let poly = if options.dual_basis { dual_basis::POLY } else { code.poly() };
                let code = Code::new(n, code.k(), poly, code.first_root(), code.root_step()).unwrap();
                Plan::new(kind, &code, &options).ok().filter(wanted)
            },
        )
    }
}

#[test]
fn a_core_that_fails_shrinks_to_the_smallest_that_does() {
    use proptest::test_runner::{TestCaseError, TestError, TestRunner};
    let fails = |plan: Plan| match plan.options().strip_parity && plan.code().n() > 5 {
        true => Err(TestCaseError::fail("planted")),
        false => Ok(()),
    };
    let Err(TestError::Fail(_, plan)) = TestRunner::new(cases(200)).run(&Cores::default().any(), fails)
    else {
        panic!("no core failed");
    };
    assert_eq!((plan.code().n(), plan.code().m(), plan.code().parity()), (6, 3, 1), "{plan:?}");
    assert!(
        plan.options().lanes == 1 && !plan.options().counters && plan.options().interleave.is_none(),
        "{plan:?}"
    );
}
