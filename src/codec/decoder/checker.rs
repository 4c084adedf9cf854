//! Error detection without correction: a word is a codeword only if its syndromes are all zero.
//!
//! Kuila, *Design and Implementation of RS (255, 223) Detecting Code in FPGA*.

use super::syndromes::{SentChecks, SyndromeCalculator, SyndromeSpec};
use crate::codec::prelude::*;

#[derive(Clone, Debug)]
pub struct CheckerSpec {
    pub word: WordFormat,
    pub syndromes: SyndromeSpec,
    /// Registers between the syndromes and their test.
    pub registers: usize,
}

/// Flags the words that are not multiples of the generator.
///
/// Ports: [`EnginePorts`], with no errors. It gives a verdict after every beat, so that each word's last one stands.
/// Latency one cycle more than its syndromes and their registers, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Checker {
    io: EnginePorts,
    syndromes: Sub<SyndromeCalculator>,
    checks: Sub<SentChecks>,
    omits: Const<bool>,
    held: Delay<Bus>,
    nonzero: Delay<Bus>,
    late_verdict: Delay<WordResult>,
}

impl_stage!(Checker, EnginePorts);

impl Checker {
    pub fn new(spec: &CheckerSpec, beat: &Beat, slots: usize) -> Self {
        let syndromes = SyndromeCalculator::new(&spec.word, &spec.syndromes, beat, 0);
        let (checks, omits) =
            (SentChecks::new(&spec.word, beat, syndromes.sums.shape()), spec.word.omits_parity());
        let held = if omits { checks.checks.shape() } else { syndromes.sums.shape() }.delay(spec.registers);
        let nonzero = lanes(held.q.len(), 1).beside(held.q.shape()).delay(1);
        let late_verdict = WordResult::new(MostChanges::default()).beside(beat).delay_to(nonzero.q.cycle());
        Self {
            io: EnginePorts {
                beat: beat.wire(),
                verdict: late_verdict.q.shape().wire(),
                released: late_verdict.q.last.shape().wire(),
                address: Address::new(&spec.word, slots).wire(),
                errors: lanes(0, 0).at(0).wire(),
            },
            syndromes: syndromes.into(),
            checks: Sub::from(checks).only_if(omits),
            omits: omits.into(),
            held,
            nonzero,
            late_verdict,
        }
    }
}

impl Logic for Checker {
    #[hdl_gen]
    fn update(&mut self) {
        Beat::join(&self.io.beat, &mut self.syndromes.beat);
        Beat::join(&self.io.beat, &mut self.checks.beat);
        self.checks.syndromes.next = self.syndromes.sums.val();
        if self.omits.val() {
            self.held.d.next = self.checks.checks.val();
        } else {
            self.held.d.next = self.syndromes.sums.val();
        }
        for i in 0..self.held.q.len() {
            self.nonzero.d[i].next = self.held.q[i].val().any().into();
        }
        self.late_verdict.d.valid.next = self.io.beat.valid.val();
        self.late_verdict.d.last.next = self.io.beat.last.val() & !self.io.beat.misframed.val();
        self.late_verdict.d.failed.next = false;
        WordResult::join(&self.late_verdict.q, &mut self.io.verdict);
        self.io.verdict.failed.next = self.nonzero.q.val().any();
        self.io.released.next = self.late_verdict.q.last.val();
    }
}
