//! All that a solver needs to know of a word.

use super::erasures::ErasureList;
use super::horner::{SyndromeCalculator, SyndromeSpec};
use super::omissions::Omissions;
use crate::codec::decoder::records::{Sums, Syndromes};
use crate::codec::prelude::*;

/// Sums each word's syndromes, and keeps them in step with the marks of its beats.
///
/// It lists the word's erasures too. Latency: that of the slower of the two. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct SyndromeStage {
    pub beat: Beat<In>,
    pub sums: Sums<Out>,
    calculator: Sub<SyndromeCalculator>,
    erasures: Sub<ErasureList>,
    late_beat: Delay<Beat>,
    late_values: Delay<Bus>,
    late_erasures: Delay<Bus>,
    omissions: Sub<Omissions>,
    omits: Const<bool>,
}

impl SyndromeStage {
    /// With one more cycle if `is_registered`.
    pub fn new(word: &WordFormat, spec: &SyndromeSpec, beat: &Beat, is_registered: bool) -> Self {
        let (calculator, list) = (SyndromeCalculator::new(word, spec, beat, 0), ErasureList::new(word, beat));
        let values = calculator.sums.shape().clone();
        let erasures = if word.erasures { list.locators.shape().clone() } else { lanes(0, 0).beside(beat) };
        let due = values.cycle().max(erasures.cycle()) + usize::from(is_registered);
        let (late_values, late_erasures) = (values.delay_to(due), erasures.delay_to(due));
        let omissions = Omissions::new(word, beat, late_erasures.q.shape());
        let erasures = if word.omits_parity() { omissions.list.shape().clone() } else { erasures };
        let syndromes = Syndromes { valid: strobe(), values, erasures };
        let sums = Sums { syndromes, beat_valid: flag(), index: beat.index.clone(), turn: beat.turn.clone() };
        Self {
            beat: beat.wire(),
            sums: sums.at(due).wire(),
            calculator: Sub::inlined(calculator),
            erasures: Sub::from(list).only_if(word.erasures),
            late_beat: beat.marks().delay_to(due),
            late_values,
            late_erasures,
            omissions: Sub::from(omissions).only_if(word.omits_parity()),
            omits: word.omits_parity().into(),
        }
    }
}

impl Logic for SyndromeStage {
    #[hdl_gen]
    fn update(&mut self) {
        Beat::join(&self.beat, &mut self.calculator.beat);
        self.late_values.d.next = self.calculator.sums.val();
        self.sums.syndromes.values.next = self.late_values.q.val();

        Beat::join(&self.beat, &mut self.erasures.beat);
        self.late_erasures.d.next = self.erasures.locators.val();
        Beat::join(&self.beat, &mut self.omissions.beat);
        self.omissions.erasures.next = self.late_erasures.q.val();
        if self.omits.val() {
            self.sums.syndromes.erasures.next = self.omissions.list.val();
        } else {
            self.sums.syndromes.erasures.next = self.late_erasures.q.val();
        }

        Beat::join(&self.beat, &mut self.late_beat.d);
        self.late_beat.d.last.next = self.beat.last.val() & !self.beat.misframed.val();
        self.sums.syndromes.valid.next = self.late_beat.q.last.val();
        self.sums.beat_valid.next = self.late_beat.q.valid.val();
        self.sums.index.next = self.late_beat.q.index.val();
        self.sums.turn.next = self.late_beat.q.turn.val();
    }
}
