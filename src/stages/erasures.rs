//! The locators of erased symbols.

use super::compactor::{Compactor, Merge};
use super::Design;
use crate::hdl::prelude::*;

/// Lists the locators of a word's erased symbols, as the syndromes see them, followed by zeros.
///
/// The list has one entry more than the code can use, so that too many erasures show. The inputs are an
/// [`Accumulator`](super::accumulator::Accumulator)'s, and like its sum, `locators` covers the word so far
/// and has no register. Latency [`ErasureList::latency`], a beat every cycle.
#[derive(LogicBlock)]
pub struct ErasureList {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub valid: Flag<In>,
    pub last: Flag<In>,
    pub erased: Bus<In>,
    pub locators: Bus<Out>,
    compactor: Sub<Compactor>,
    locator_of: Vec<Sub<Rom>>,
    count: Reg,
    adding: Delay<bool>,
    ending: Delay<bool>,
    /// A symbol's degree grows by a beat's lanes with every beat after it.
    ageing: Sub<Matrix>,
    merge: Merge,
    state: Delay<Lanes>,
}

impl ErasureList {
    pub fn latency(design: &Design) -> usize {
        Compactor::latency(design.width()) + 1
    }

    pub fn entries(design: &Design) -> usize {
        usize::from(design.erasures) * (design.code.parity() + 1)
    }

    pub fn new(design: &Design) -> Self {
        let (code, width, entries) = (&design.code, design.width(), Self::entries(design));
        let list = design.symbols(entries);
        let locator = |lane: usize| code.beta_pow(width as i64 - 1 - lane as i64).into();
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            valid: flag().wire(),
            last: flag().wire(),
            erased: lanes(width, 1).wire(),
            locators: list.wire(),
            compactor: Compactor::new(width, entries).into(),
            locator_of: (0..width.min(entries))
                .map(|_| Rom::new(index_bits(width), code.m(), locator).into())
                .collect(),
            count: word(bits_for(width)).register(),
            adding: flag().delay(Self::latency(design)),
            ending: flag().delay(Self::latency(design)),
            ageing: Matrix::diagonal(code.field(), entries, |_| code.beta_pow(width as i64)).into(),
            merge: Merge::new(&list, width, entries),
            state: list.delay(design.phases()),
        }
    }
}

impl Logic for ErasureList {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, compactor, count, adding, ending, state);
        self.compactor.flags.next = self.erased.val();
        self.merge.front.next = 0.into();
        for i in 0..self.locator_of.len() {
            self.locator_of[i].clock.next = self.clock.val();
            self.locator_of[i].address.next = self.compactor.list[i].val();
            self.merge.front[i].next = self.locator_of[i].q.val();
        }
        self.count.d.next = self.compactor.count.val();
        self.adding.reset.next = self.reset.val();
        self.adding.d.next = self.valid.val();
        self.ending.d.next = self.last.val();

        self.ageing.x.next = self.state.q.val();
        self.merge.count.next = self.count.q.val();
        self.merge.back.next = self.ageing.y.val();
        self.locators.next = self.merge.list.val();
        self.state.d.next = self.merge.list.val();
        self.state.enable.next = self.adding.q.val();
        self.state.reset.next = self.reset.val() | (self.adding.q.val() & self.ending.q.val());
    }
}
