//! Where verdicts wait for their frames to leave.

use super::status::{Status, StatusEncoder, Verdicts};
use crate::codec::prelude::*;

record! {
    /// The frame and the turn of a beat that is being played back.
    pub struct VerdictRead {
        misframed: Flag,
        last: Flag,
        slot: Wire,
        turn: Wire,
    }
}

/// Lines up the verdicts of the engines with those of their earlier turns.
///
/// With a frame's last verdict, `frame` has those of all its words. No latency, a turn every cycle.
#[derive(LogicBlock, Documented)]
pub struct Gather {
    pub verdict: Vec<WordResult<In>>,
    pub frame: Verdicts<Out>,
    earlier: Delay<Verdicts>,
    earlier_words: Const<Number>,
    engines: Const<Number>,
}

impl Gather {
    pub fn new(format: &FrameFormat, most: MostChanges, verdict: &WordResult) -> Sub<Self> {
        let earlier_words = format.depth() - format.engines;
        Sub::inlined(Self {
            verdict: (0..format.engines).map(|_| verdict.wire()).collect(),
            frame: Verdicts::new(format.depth(), most).beside(verdict).wire(),
            earlier: Verdicts::new(earlier_words, most).delay(1),
            earlier_words: earlier_words.into(),
            engines: format.engines.into(),
        })
    }
}

impl Logic for Gather {
    #[hdl_gen]
    fn update(&mut self) {
        Verdicts::join(&self.earlier.q, &mut self.frame);
        for i in 0..self.verdict.len() {
            self.frame.failed[self.earlier_words.index() + i].next = self.verdict[i].failed.val().into();
            self.frame.symbols[self.earlier_words.index() + i].next = self.verdict[i].changes.symbols.val();
            self.frame.bits[self.earlier_words.index() + i].next = self.verdict[i].changes.bits.val();
        }
        // The engines keep step, so the first one's timing stands for all.
        self.earlier.enable.next = self.verdict[0].valid.val();
        self.earlier.d.failed.next = self.frame.failed.val() >> self.engines.val();
        self.earlier.d.symbols.next = self.frame.symbols.val() >> self.engines.val();
        self.earlier.d.bits.next = self.frame.bits.val() >> self.engines.val();
    }
}

/// Stores the verdicts of each frame, and reads them back beside every beat of it.
///
/// `write` takes `verdicts`. A cycle after a `read`, `apply` says for each engine whether its errors are to be
/// corrected, and `status` follows. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct VerdictStore {
    pub write: Flag<In>,
    pub verdicts: Verdicts<In>,
    pub read: VerdictRead<In>,
    pub apply: Bus<Out>,
    pub status: Status<Out>,
    slot: Counter,
    frames: Sub<Ram>,
    fetched: Verdicts<Local>,
    late_read: Stalling<Delay<VerdictRead>>,
    held: Stalling<Delay<Verdicts>>,
    held_read: Stalling<Delay<VerdictRead>>,
    encoder: Stalling<Sub<StatusEncoder>>,
    /// A frame then leaves before its verdicts are in, and only its last beat shows them.
    cut_through: Const<bool>,
    turns: Const<Number>,
}

impl VerdictStore {
    /// With so many `registers` behind the memory.
    pub fn new(
        verdicts: &Verdicts,
        most: MostChanges,
        read: &VerdictRead,
        format: &FrameFormat,
        slots: usize,
        registers: usize,
        cut_through: bool,
    ) -> Self {
        let frames = Ram::new(verdicts, slots, 0).with_stalling_reads();
        let late_read = read.delay(frames.latency());
        let held = verdicts.beside(&late_read.q.shape()).delay(registers);
        let encoder = StatusEncoder::new(&held.q.shape(), most);
        Self {
            write: flag().wire(),
            verdicts: verdicts.wire(),
            read: read.wire(),
            apply: lanes(format.engines, 1).beside(&late_read.q.shape()).wire(),
            status: encoder.status.shape().wire(),
            slot: Counter::new(slots),
            frames: frames.into(),
            fetched: held.d.shape().wire(),
            held_read: Stalling(late_read.q.shape().delay_to(held.q.cycle())),
            late_read: Stalling(late_read),
            held: Stalling(held),
            encoder: Stalling(encoder),
            cut_through: cut_through.into(),
            turns: format.word.turns.into(),
        }
    }
}

impl Logic for VerdictStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.slot.step.next = self.write.val();
        self.frames.write[0].next = self.write.val().into();
        self.frames.write_address.next = self.slot.value.val();
        Packed::join(&self.verdicts, &mut self.frames.d);

        self.frames.read_address.next = self.read.slot.val();
        Unpacked::join(&self.frames.q, &mut self.fetched);
        VerdictRead::join(&self.read, &mut self.late_read.d);
        for engine in 0..self.apply.len() {
            self.apply[engine].next = (!self.late_read.q.misframed.val()).into();
            for turn in 0..self.turns.index() {
                if !self.cut_through.val()
                    & (self.late_read.q.turn.val() == turn)
                    & self.fetched.failed[turn * self.apply.len() + engine].val().any()
                {
                    self.apply[engine].next = 0.into();
                }
            }
        }

        Verdicts::join(&self.fetched, &mut self.held.d);
        VerdictRead::join(&self.late_read.q, &mut self.held_read.d);
        Verdicts::join(&self.held.q, &mut self.encoder.verdicts);
        self.encoder.misframed.next = self.held_read.q.misframed.val();
        self.encoder.shown.next = self.held_read.q.last.val() | !self.cut_through.val();
        Status::join(&self.encoder.status, &mut self.status);
    }
}
