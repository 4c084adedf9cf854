//! The checks that are left when parity is not sent.
//!
//! With Γ the locator of the P punctured symbols, the terms of S(x)·Γ(x) from x^P up do not depend on those symbols.

use super::omissions::by_spare_lanes;
use crate::codec::prelude::*;

/// Turns syndromes into checks that are all zero for a codeword that lacks some of its parity.
///
/// `checks` is for the word that ends with `beat`. Latency one cycle from its `syndromes`, and one more if the
/// punctured symbols can start in any lane. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct SentChecks {
    pub beat: Beat<In>,
    pub syndromes: Bus<In>,
    pub checks: Bus<Out>,
    keep: Delay<Bus>,
    parity: Delay<Wire>,
    /// What takes a varying number of spare lanes out of each syndrome.
    factors: Sub<Matrix>,
    factor: Element<Local>,
    rewound: Delay<Bus>,
    times_locator: Sub<Matrix>,
    held: Delay<Bus>,
    rewinds: Const<bool>,
    punctured: Const<Number>,
    variable_parity: Const<bool>,
}

impl SentChecks {
    pub fn new(word: &WordFormat, beat: &Beat, syndromes: &Bus) -> Self {
        let (code, r, punctured) = (&word.code, word.code.parity(), word.punctured);
        let rewinds = punctured > 0 && word.variable_length && word.lanes > 1;
        let spare = if rewinds { 0 } else { word.beats() * word.lanes - word.length() };
        let locator =
            word.field().poly_with_roots((1..=punctured).map(|i| code.beta_pow(spare as i64 - i as i64)));
        let term = |check: usize, syndrome: usize| {
            (check + punctured).checked_sub(syndrome).and_then(|i| locator.get(i).copied()).unwrap_or(0)
        };
        let factors = by_spare_lanes(word, r, |syndrome, spare| code.beta_pow(-((syndrome * spare) as i64)));
        let rewound = syndromes.delay(rewinds.into());
        let held = word.symbols(r - punctured).beside(rewound.q.shape()).delay(1);
        Self {
            beat: beat.wire(),
            syndromes: syndromes.wire(),
            checks: held.q.shape().wire(),
            keep: beat.keep.only_if(rewinds).delay_to(syndromes.cycle()),
            parity: beat.parity.delay_to(rewound.q.cycle()),
            factors: Sub::from(factors).only_if(rewinds),
            factor: element(word.field()).wire(),
            rewound,
            times_locator: Matrix::new(word.field(), r - punctured, r, term).into(),
            held,
            rewinds: rewinds.into(),
            punctured: punctured.into(),
            variable_parity: word.variable_parity.into(),
        }
    }
}

impl Logic for SentChecks {
    #[hdl_gen]
    fn update(&mut self) {
        self.keep.d.next = self.beat.keep.val();
        self.parity.d.next = self.beat.parity.val();
        self.factors.x.next = self.keep.q.val();
        self.rewound.d.next = self.syndromes.val();
        for i in 0..self.syndromes.len() {
            self.factor.next = self.factors.y[i].val().into();
            if self.rewinds.val() {
                self.rewound.d[i].next = self.syndromes[i].val() * self.factor.val();
            }
        }
        self.times_locator.x.next = self.rewound.q.val();
        for i in 0..self.checks.len() {
            self.held.d[i].next = self.times_locator.y[i].val()
                * (!self.variable_parity.val() | (self.parity.q.val() > self.punctured.val() + i));
        }
        self.checks.next = self.held.q.val();
    }
}
