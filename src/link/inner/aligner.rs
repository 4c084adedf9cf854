//! Turning the line's pairs to suit the code, and choosing how.

use super::records::Pair;
use super::search::{Search, CHECK_PAIRS, NEGATED, ODD, SWAPPED};
use super::spotter::Sighting;
use crate::hdl::prelude::*;

/// Passes each pair on under the present alignment. It takes another from a `sighting` of the marker, and tries the next
/// one when this one `is_doubted`, or if no `frames` come.
///
/// `locked` says that it trusts the alignment. Latency one cycle, a pair every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Aligner {
    pub valid: Flag<In>,
    pub values: Bus<In>,
    pub sighting: Sighting<In>,
    pub is_doubted: Flag<In>,
    pub frames: Flag<In>,
    pub aligned: Pair<Out>,
    pub aligned_valid: Flag<Out>,
    pub locked: Flag<Out>,
    turner: Turner,
    turned: Delay<Pair>,
    passing: Delay<Strobe>,
    alignment: Reg,
    phase: Counter,
    /// The next pair is dropped, which moves the phase.
    dropping: Register<Strobe>,
    restarting: Register<Strobe>,
    trusted: Register<Strobe>,
    pairs: Counter,
    age: Counter,
    waited: Counter,
    follows_marker: Flag<Local>,
    gives_up: Flag<Local>,
    odd: Const<Number>,
    /// The bits of an alignment that QPSK adds, if the line has it.
    turns: Const<Number>,
    checkpoint: Const<Number>,
    /// Whether the code has several phases, and whether the search waits for frames.
    has: Const<Lanes>,
}

impl Aligner {
    pub fn new(search: &Search) -> Self {
        let (pair, alignment) = (Pair::new(&search.code), number(index_bits(2 * ODD)));
        Self {
            values: pair.values.wire(),
            sighting: Sighting { likely: flag(), sure: flag(), alignment: alignment.clone() }.wire(),
            aligned: pair.wire(),
            turner: Turner::new(&pair.values, &alignment),
            turned: pair.delay(1),
            alignment: alignment.reset_to(0).register(),
            phase: Counter::new(search.phases()),
            pairs: Counter::new(CHECK_PAIRS),
            age: Counter::new(search.checks_to_trust),
            waited: Counter::new(search.patience.max(1)),
            odd: ODD.into(),
            turns: (if search.code.qpsk { NEGATED | SWAPPED } else { 0 }).into(),
            checkpoint: (CHECK_PAIRS / 2 - 1).into(),
            has: [search.phases() > 1, search.patience > 0].into_iter().collect(),
            ..Self::default()
        }
    }
}

impl Logic for Aligner {
    #[hdl_gen]
    fn update(&mut self) {
        self.turner.valid.next = self.valid.val();
        self.turner.values.next = self.values.val();
        self.turner.alignment.next = self.alignment.q.val() & (self.odd.val() | self.turns.val());
        self.turned.d.values.next = self.turner.turned.val();
        self.turned.d.restart.next = self.restarting.q.val();
        self.turned.d.checkpoint.next = self.pairs.value.val() == self.checkpoint.val();
        self.passing.d.next = self.valid.val() & !self.dropping.q.val();
        Pair::join(&self.turned.q, &mut self.aligned);
        self.aligned_valid.next = self.passing.q.val();
        self.locked.next = self.trusted.q.val();

        self.follows_marker.next = self.valid.val()
            & self.sighting.likely.val()
            & (self.sighting.sure.val()
                | !self.trusted.q.val()
                | (self.sighting.alignment.val() == self.alignment.q.val()));
        self.pairs.step.next = self.valid.val();
        self.pairs.clear.next = self.follows_marker.val();
        self.age.step.next = self.valid.val() & self.pairs.last.val() & !self.follows_marker.val();
        self.gives_up.next = self.age.step.val()
            & (self.is_doubted.val() | (self.has[1].val().any() & self.waited.last.val()));
        self.age.clear.next = self.gives_up.val();
        self.waited.step.next = self.age.step.val();
        self.waited.clear.next = self.gives_up.val() | self.frames.val();
        // The turns of QPSK come first, then the phases, and last the other pairing.
        self.phase.step.next =
            self.gives_up.val() & ((self.alignment.q.val() & self.turns.val()) == self.turns.val());
        if self.valid.val() {
            self.dropping.d.next = self.phase.step.val() & self.has[0].val().any();
            self.restarting.d.next = self.follows_marker.val()
                | self.gives_up.val()
                | (self.restarting.q.val() & self.dropping.q.val());
        }
        self.trusted.d.next = self.follows_marker.val()
            | (!self.gives_up.val() & (self.trusted.q.val() | (self.age.step.val() & self.age.last.val())));
        if self.follows_marker.val() {
            self.alignment.d.next = self.sighting.alignment.val();
        } else if self.phase.step.val() {
            self.alignment.d.next =
                (self.alignment.q.val() & self.odd.val()) ^ (self.odd.val() * self.phase.last.val());
        } else if self.gives_up.val() {
            self.alignment.d.next = self.alignment.q.val() + 1;
        }
    }
}

/// Pairs, swaps and negates `values` as an `alignment` says. No latency.
#[derive(LogicBlock, Default)]
struct Turner {
    pub valid: Flag<In>,
    pub values: Bus<In>,
    pub alignment: Wire<In>,
    pub turned: Bus<Out>,
    last_value: Delay<Wire>,
    paired: Bus<Local>,
    negated: Const<Number>,
    swapped: Const<Number>,
    odd: Const<Number>,
}

impl Turner {
    fn new(values: &Bus, alignment: &Wire) -> Self {
        Self {
            values: values.wire(),
            alignment: alignment.wire(),
            turned: values.wire(),
            last_value: number(values.bits() / 2).reset_to(0).delay(1),
            paired: values.wire(),
            negated: NEGATED.into(),
            swapped: SWAPPED.into(),
            odd: ODD.into(),
            ..Self::default()
        }
    }
}

impl Logic for Turner {
    #[hdl_gen]
    fn update(&mut self) {
        self.last_value.enable.next = self.valid.val();
        self.last_value.d.next = self.values[1].val();
        self.paired.next = self.values.val();
        if (self.alignment.val() & self.odd.val()).any() {
            self.paired[0].next = self.last_value.q.val();
            self.paired[1].next = self.values[0].val();
        }
        self.turned.next = self.paired.val();
        if (self.alignment.val() & self.swapped.val()).any() {
            self.turned[0].next = self.paired[1].val();
            self.turned[1].next = self.paired[0].val();
        }
        self.turned[1].next = self.turned[1].val() ^ (self.alignment.val() & self.negated.val());
    }
}
