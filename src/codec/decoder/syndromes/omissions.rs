//! Parity that was not sent, as erasures.
//!
//! A punctured symbol is an erasure just past the word's end. A root that a frame's code lacks is an erasure whose
//! locator is zero: the solver's step for it drops a syndrome and does nothing else.

use crate::codec::prelude::*;

/// Puts the parity that a word lacks in front of its erasures, each marked by a bit above its locator.
///
/// `list` is for the word that ends with `beat`, and comes with its `erasures`. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Omissions {
    pub beat: Beat<In>,
    pub erasures: Bus<In>,
    pub list: Bus<Out>,
    keep: Delay<Bus>,
    missing_roots: Delay<Wire>,
    /// From the lanes of the last beat to the locators of the punctured symbols.
    locators: Sub<Matrix>,
    fixed_keep: Const<Lanes>,
    marks: Const<Lanes>,
    most_parity: Const<Number>,
    parity_bits: Const<Number>,
    entries: Const<Number>,
    punctured: Const<Number>,
}

impl Omissions {
    pub fn new(word: &WordFormat, beat: &Beat, erasures: &Bus) -> Self {
        let (code, r, due) = (&word.code, word.code.parity(), erasures.cycle());
        let locator = |entry: usize, spare: usize| code.beta_pow(spare as i64 - 1 - entry as i64);
        Self {
            beat: beat.wire(),
            erasures: erasures.wire(),
            list: lanes(r + 1, code.m() + 1).at(due).wire(),
            keep: beat.keep.delay_to(due),
            missing_roots: beat.parity.delay_to(due),
            locators: Sub::from(by_spare_lanes(word, word.punctured, locator)).only_if(word.punctured > 0),
            fixed_keep: if word.variable_length {
                Const::from_iter([true])
            } else {
                word.last_keep(word.length())
            },
            marks: (0..=r).map(|_| 1u32 << code.m()).collect(),
            most_parity: r.into(),
            parity_bits: beat.parity.bits().into(),
            entries: (r + 1).into(),
            punctured: word.punctured.into(),
        }
    }
}

/// The table from a last beat's `keep` to so many symbols, each a `value` of its number and of the spare lanes.
pub(super) fn by_spare_lanes(word: &WordFormat, count: usize, value: impl Fn(usize, usize) -> u16) -> Matrix {
    // Lanes are kept from 0 up, so the steps from one value to the next add up.
    let with_kept = |symbol, kept: usize| if kept == 0 { 0 } else { value(symbol, word.lanes - kept) };
    let step = |symbol, lane: usize, _| (with_kept(symbol, lane) ^ with_kept(symbol, lane + 1)).into();
    Matrix::linear(&word.symbols(count), &lanes(word.lanes, 1), step)
}

impl Logic for Omissions {
    #[hdl_gen]
    fn update(&mut self) {
        self.keep.d.next = self.beat.keep.val();
        self.missing_roots.d.next = self.most_parity.val() - self.beat.parity.val();
        self.locators.x.next = self.keep.q.val() | self.fixed_keep.val();

        self.list.next = self.erasures.val();
        for bit in 0..self.parity_bits.index() {
            if self.missing_roots.q.val().get_bit(bit) {
                self.list.next = (self.list.val() << (1usize << bit))
                    | (self.marks.val() >> (self.entries.val() - (1usize << bit)));
            }
        }
        self.list.next = (self.list.val() << self.punctured.val())
            | (self.marks.val() >> (self.entries.val() - self.punctured.val()))
            | self.locators.y.val();
    }
}
