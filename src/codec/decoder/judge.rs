//! The end of a word's way through the decoder.

use super::records::{Marks, Outcome};
use super::spec::DecoderSpec;
use super::values::ValuePorts;
use crate::codec::prelude::*;

/// Gives each word its verdict, and releases a frame so that its beats are read just after they are stored.
///
/// Latency: that of the slowest input. A word every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Judge {
    pub sweep: Marks<In>,
    pub outcome: Outcome<In>,
    pub changes: Changes<In>,
    pub verdict: WordResult<Out>,
    pub released: Flag<Out>,
    turn: Counter,
    late_end: Delay<Flag>,
    late_frame_end: Delay<Flag>,
    late_outcome: Delay<Outcome>,
    late_changes: Delay<Changes>,
    release: Delay<Flag>,
    cut_through: Const<bool>,
    has_erasures: Const<bool>,
}

impl Judge {
    pub fn new(spec: &DecoderSpec, sweep: &Marks, outcome: &Outcome, values: &ValuePorts) -> Self {
        let (word, changes, cut_through) = (&spec.word, values.changes.shape(), spec.cut_through);
        let judged = outcome.cycle().max(changes.cycle());
        // A word that leaves during its search must not end before its verdict is in.
        let held_back = if cut_through { spec.unread_beats } else { 0 };
        let release = sweep.last.delay_to(judged.max(values.stored()) + 1 + held_back - spec.notice);
        let waiting =
            (word.turns - 1) * word.beats() + if cut_through { 0 } else { spec.searched().beats() - 1 };
        Self {
            sweep: sweep.wire(),
            outcome: outcome.wire(),
            changes: changes.wire(),
            verdict: WordResult::new(spec.most_changes()).at(judged).wire(),
            released: release.q.shape().after(waiting).wire(),
            turn: Counter::new(word.turns),
            late_end: sweep.last.delay_to(judged),
            late_frame_end: sweep.last.delay_to(judged),
            late_outcome: outcome.delay_to(judged),
            late_changes: changes.delay_to(judged),
            release,
            cut_through: cut_through.into(),
            has_erasures: word.erasures.into(),
        }
    }
}

impl Logic for Judge {
    #[hdl_gen]
    fn update(&mut self) {
        self.turn.step.next = self.sweep.last.val();
        self.late_end.d.next = self.sweep.last.val();
        self.late_frame_end.d.next = self.sweep.last.val() & self.turn.last.val();
        Outcome::join(&self.outcome, &mut self.late_outcome.d);
        Changes::join(&self.changes, &mut self.late_changes.d);
        self.verdict.valid.next = self.late_end.q.val();
        self.verdict.last.next = self.late_frame_end.q.val();
        self.verdict.failed.next = self.late_outcome.q.failed.val();
        Changes::join(&self.late_changes.q, &mut self.verdict.changes);
        // Without erasures, every root changes its symbol.
        if !self.has_erasures.val() {
            self.verdict.changes.symbols.next = self.late_outcome.q.roots.val();
        }

        self.release.d.next = self.turn.last.val()
            & ((self.cut_through.val() & self.sweep.first.val())
                | (!self.cut_through.val() & self.sweep.last.val()));
        self.released.next = self.release.q.val();
    }
}
