//! What follows from a frame's number of parity symbols.

use crate::codec::prelude::*;

/// Looks up a frame's generator, the place of its message's last beat, and its slots of parity.
///
/// While `first` is set, the outputs follow `parity` at once. `last_place` and `slots` then hold. A value out of range
/// stands for all the parity. A short generator lies at the top, so that the remainder does too.
#[derive(LogicBlock, Default, Documented)]
pub struct ParityChoice {
    pub parity: Wire<In>,
    pub first: Flag<In>,
    pub generator: Bus<Out>,
    pub last_place: Wire<Out>,
    pub slots: Wire<Out>,
    held: Reg,
    parities: Const<Lanes>,
    generators: Const<Lanes>,
    last_places: Const<Lanes>,
    slot_counts: Const<Lanes>,
    cases: Const<Number>,
}

impl ParityChoice {
    /// For words in one lane.
    pub fn new(frame: &FrameFormat, place: &Wire, slots: &Wire) -> Self {
        let (word, code) = (&frame.word, &frame.word.code);
        let parities = || word.parities().rev();
        let generator = |parity: usize| {
            let terms = code.with_parity(parity).generator().into_iter().take(parity);
            std::iter::repeat_n(0, code.parity() - parity).chain(terms).map(|term| word.outwards(term.into()))
        };
        Self {
            parity: word.parity().wire(),
            first: flag().wire(),
            generator: word.symbols(code.parity()).wire(),
            last_place: place.wire(),
            slots: slots.wire(),
            held: word.parity().register(),
            parities: parities().map(|parity| parity as u32).collect(),
            generators: parities().flat_map(generator).collect(),
            last_places: parities().map(|parity| ((code.n() - parity) * word.turns - 1) as u32).collect(),
            slot_counts: parities().map(|parity| ((parity - word.punctured) * word.turns) as u32).collect(),
            cases: parities().count().into(),
        }
    }
}

impl Logic for ParityChoice {
    #[hdl_gen]
    fn update(&mut self) {
        if self.first.val() {
            self.held.d.next = self.parity.val();
        }
        for i in 0..self.cases.index() {
            if (i == 0) | (self.parity.val() == self.parities[i].val()) {
                for term in 0..self.generator.len() {
                    self.generator[term].next = self.generators[i * self.generator.len() + term].val();
                }
            }
            if (i == 0) | (self.held.d.val() == self.parities[i].val()) {
                self.last_place.next = self.last_places[i].val();
                self.slots.next = self.slot_counts[i].val();
            }
        }
    }
}
