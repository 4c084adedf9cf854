//! The walk over a word's beats that the search and the evaluators share.

use super::Design;
use crate::hdl::prelude::*;

/// From the cycle after `start`, names one beat of the word in each cycle.
///
/// It goes from the last beat to the first, unless the design searches forwards. `first` and `last` mark
/// the ends of the walk, and `mask` the lanes that hold a symbol. The next start may come with `last`.
#[derive(LogicBlock)]
pub struct Sweep {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub start: Flag<In>,
    pub final_round: Wire<In>,
    pub final_keep: Bus<In>,
    pub valid: Flag<Out>,
    pub first: Flag<Out>,
    pub last: Flag<Out>,
    pub round: Wire<Out>,
    pub mask: Bus<Out>,
    top: Wire<Local>,
    on_final: Flag<Local>,
    walking: FlagReg,
    began: FlagReg,
    ending: FlagReg,
    at: Reg,
    keep: Regs,
    fixed_top: Const<Word>,
    fixed_keep: Const<Lanes>,
    engines: Const<Word>,
    variable: Const<bool>,
    forwards: Const<bool>,
}

impl Sweep {
    pub fn new(design: &Design) -> Self {
        let (round, keep) = (design.round(), design.variable_keep(design.width()));
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            start: flag().wire(),
            final_round: design.variable_round().wire(),
            final_keep: keep.wire(),
            valid: flag().wire(),
            first: flag().wire(),
            last: flag().wire(),
            round: round.wire(),
            mask: lanes(design.width(), 1).wire(),
            top: round.wire(),
            on_final: flag().wire(),
            walking: flag().register(),
            began: flag().register(),
            ending: flag().register(),
            at: round.register(),
            keep: keep.register(),
            fixed_top: (design.rounds() - 1).into(),
            fixed_keep: design.last_keep(design.code.n()),
            engines: design.engines().into(),
            variable: design.variable_length.into(),
            forwards: design.searches_forwards().into(),
        }
    }
}

impl Logic for Sweep {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, walking, began, ending, at, keep);
        self.valid.next = self.walking.q.val();
        self.first.next = self.began.q.val();
        self.last.next = self.ending.q.val();
        self.round.next = self.at.q.val();
        self.top.next = self.fixed_top.val();
        if self.variable.val() {
            self.top.next = self.final_round.val();
        }
        if self.forwards.val() {
            self.on_final.next = self.last.val();
            self.at.d.next = self.at.q.val() + 1;
            self.ending.d.next =
                self.valid.val() & !self.last.val() & (self.at.q.val() == self.top.val() - 1);
        } else {
            self.on_final.next = self.first.val();
            self.at.d.next = self.at.q.val() - 1;
            self.ending.d.next = self.valid.val() & (self.at.q.val() == 1);
        }
        self.walking.d.next = self.start.val() | (self.valid.val() & !self.last.val());
        self.began.d.next = self.start.val();
        self.keep.d.next = self.final_keep.val();
        if self.start.val() {
            self.at.d.next = self.top.val() * !self.forwards.val();
            self.ending.d.next = self.top.val() == 0;
        }
        if self.reset.val() {
            self.walking.d.next = false;
            self.began.d.next = false;
            self.ending.d.next = false;
        }
        for lane in 0..self.mask.len() {
            if self.variable.val() {
                self.mask[lane].next = self.keep.q[lane].val() | !self.on_final.val();
            } else {
                self.mask[lane].next =
                    self.fixed_keep[lane * self.engines.index()].val() | !self.on_final.val();
            }
        }
    }
}

/// Delays a [`Sweep`]'s marks, to keep them beside the beat that they describe.
#[derive(LogicBlock)]
pub struct SweepDelay {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub valid_in: Flag<In>,
    pub last_in: Flag<In>,
    pub round_in: Wire<In>,
    pub valid: Flag<Out>,
    pub last: Flag<Out>,
    pub round: Wire<Out>,
    valids: Delay<bool>,
    lasts: Delay<bool>,
    rounds: Delay<Word>,
}

impl SweepDelay {
    pub fn new(design: &Design, cycles: usize) -> Self {
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            valid_in: flag().wire(),
            last_in: flag().wire(),
            round_in: design.round().wire(),
            valid: flag().wire(),
            last: flag().wire(),
            round: design.round().wire(),
            valids: flag().delay(cycles),
            lasts: flag().delay(cycles),
            rounds: design.round().delay(cycles),
        }
    }
}

impl Logic for SweepDelay {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, valids, lasts, rounds);
        self.valids.d.next = self.valid_in.val();
        self.lasts.reset.next = self.reset.val();
        self.lasts.d.next = self.last_in.val();
        self.rounds.d.next = self.round_in.val();
        self.valid.next = self.valids.q.val();
        self.last.next = self.lasts.q.val();
        self.round.next = self.rounds.q.val();
    }
}
