//! Folding: a polynomial that is longer than its row of cells.

use crate::hdl::prelude::*;

record! {
    /// What moves a [`Polynomial`] round its ring of registers. `load` wins over `turn`.
    pub struct Drive {
        load: Flag,
        turn: Flag,
        pass_ends: Flag,
    }
}

/// Holds a polynomial, and moves it past a row of cells, lowest terms first.
///
/// It is loaded with `initial`. The cells see the first lanes of `terms`, and in `above` the term above each. Their
/// results come back on `row`, and join the far end of the ring. `stepped` is the ring after that, so in a pass's last
/// cycle it is the new polynomial in order. Unfolded, every cycle is a pass.
#[derive(LogicBlock, Default, Documented)]
pub struct Polynomial {
    pub drive: Drive<In>,
    pub initial: Bus<In>,
    pub row: Bus<In>,
    pub terms: Bus<Out>,
    pub above: Bus<Out>,
    pub stepped: Bus<Out>,
    /// The first of `terms` in the next cycle.
    pub next_lowest: Wire<Out>,
    held: Delay<Bus>,
    cells: Const<Number>,
    resting: Const<Number>,
}

impl Polynomial {
    /// `terms` is a whole number of rows of so many `cells`.
    pub fn new(terms: &Bus, cells: usize) -> Sub<Self> {
        let bits = terms.widths().max().unwrap_or(0);
        Sub::inlined(Self {
            drive: Default::default(),
            initial: terms.tied(Lanes::filled(0, terms.lanes())),
            row: fields(terms.widths().take(cells)).wire(),
            terms: terms.wire(),
            above: lanes(cells, bits).wire(),
            stepped: terms.wire(),
            next_lowest: number(bits).wire(),
            held: terms.delay(1),
            cells: cells.into(),
            resting: (terms.lanes() - cells).into(),
        })
    }
}

impl Logic for Polynomial {
    #[hdl_gen]
    fn update(&mut self) {
        self.terms.next = self.held.q.val();
        self.above.next = self.held.q.val() >> 1;
        // In a pass's last cycle, the term above the cells is one that has come round again.
        if self.drive.pass_ends.val() {
            self.above[self.cells.index() - 1].next = 0.into();
        }
        self.stepped.next = (self.held.q.val() >> self.cells.val()) | (self.row.val() << self.resting.val());
        self.held.enable.next = self.drive.load.val() | self.drive.turn.val();
        if self.drive.load.val() {
            self.held.d.next = self.initial.val();
        } else {
            self.held.d.next = self.stepped.val();
        }
        self.next_lowest.next = self.held.d[0].val();
    }
}

/// The shape of Θ with so many `terms`, of which the top `binary` ones are only ever 0 or 1.
///
/// Without erasures that holds for two. The top one starts as 1 and then takes only 0. The one below takes the other
/// polynomial's top term at a swap, and that is above 1 only in the step after the first swap, which has none.
pub fn theta_terms(m: usize, terms: usize, binary: usize) -> Bus {
    fields((0..terms).map(|term| if term + binary < terms { m } else { 1 }))
}

/// A polynomial whose only term is this power of x.
pub fn monomial(degree: usize) -> Const<Lanes> {
    (0..=degree).map(|term| term == degree).collect()
}
