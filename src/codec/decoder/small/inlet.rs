//! Where frames come in and are kept.

use super::records::{Arrival, Place};
use crate::codec::prelude::*;

record! {
    /// A row of the memory.
    pub struct Stored {
        symbol: Bus,
        erased: Bus,
    }
}

/// Stores one frame as it comes, while the one before it is read.
///
/// A `frame` is `handed` on in the cycle after its last beat, or once the rest is no longer `busy`. A full frame's
/// last beat waits for that instead, which keeps its latency fixed. `stored` is what was at `place` in the frame
/// handed on, a cycle after a `read`. A beat every cycle within a frame.
#[derive(LogicBlock, Default, Documented)]
pub struct Inlet {
    pub s_axis: Stream<AxiInput, In>,
    pub busy: Flag<In>,
    pub handed: Flag<Out>,
    pub frame: Arrival<Out>,
    pub read: Flag<In>,
    pub place: Place<In>,
    pub stored: Stored<Out>,
    intake: Sub<Intake>,
    accepted: Flag<Local>,
    arriving: Stored<Local>,
    indices: Counter,
    turns: Counter,
    first: Register<ResetTo<1>>,
    ended: Register<Strobe>,
    keep: Delay<Bus>,
    id: Delay<Bus>,
    /// Which of the two frames is being written.
    slot: Reg,
    symbols: Sub<Ram>,
    variable: Const<bool>,
    parity: Const<Number>,
    index_bits: Const<Number>,
}

impl Inlet {
    pub fn new(frame: &FrameFormat, s_axis: &AxiInput) -> Self {
        let (word, place) = (&frame.word, Place::new(frame));
        let stored = Stored { symbol: frame.symbols(), erased: frame.flags().only_if(word.erasures) };
        Self {
            s_axis: s_axis.stream(),
            frame: Arrival::new(frame).wire(),
            place: place.wire(),
            stored: stored.wire(),
            intake: Sub::inlined(Intake::new(frame, s_axis, word.code.n())),
            arriving: stored.wire(),
            indices: Counter::one_shot(word.beats()),
            turns: Counter::new(word.turns),
            keep: frame.flags().delay(1),
            id: frame.id().delay(1),
            slot: number(1).reset_to(0).register(),
            symbols: Ram::new(&stored, (2 * word.turns) << place.index.bits(), 0).into(),
            variable: word.variable_length.into(),
            parity: word.code.parity().into(),
            index_bits: place.index.bits().into(),
            ..Self::default()
        }
    }
}

impl Logic for Inlet {
    #[hdl_gen]
    fn update(&mut self) {
        AxiInput::join(&self.s_axis.payload, &mut self.intake.s_axis);
        self.intake.full.next = self.indices.last.val() & self.turns.last.val();
        self.s_axis.ready.next = !(self.ended.q.val() | (self.intake.full.val() & self.busy.val()));
        self.accepted.next = self.s_axis.valid.val() & self.s_axis.ready.val();
        self.handed.next = self.ended.q.val() & !self.busy.val();
        if self.accepted.val() {
            self.first.d.next = false;
            self.ended.d.next = self.s_axis.tlast.val() | self.intake.full.val();
        }
        if self.handed.val() {
            self.first.d.next = true;
            self.ended.d.next = false;
            self.slot.d.next = self.slot.q.val() ^ 1;
        }

        // The counters stay on the frame's last beat until it is handed on.
        self.turns.step.next = self.accepted.val() & !self.ended.d.val();
        self.indices.step.next = self.turns.step.val() & self.turns.last.val();
        self.turns.clear.next = self.handed.val();
        self.indices.clear.next = self.handed.val();
        self.keep.enable.next = self.accepted.val();
        self.keep.d.next = self.intake.keep.val();
        self.id.enable.next = self.accepted.val() & self.first.q.val();
        self.id.d.next = self.s_axis.tid.val();
        self.frame.end.index.next = self.indices.value.val();
        self.frame.end.turn.next = self.turns.value.val();
        self.frame.keep.next = self.keep.q.val();
        self.frame.id.next = self.id.q.val();
        self.frame.misframed.next = !self.intake.full.val();
        if self.variable.val() {
            self.frame.misframed.next = !(self.turns.last.val()
                & self.keep.q.val().any()
                & (self.indices.value.val() >= self.parity.val()));
        }

        self.arriving.symbol.next = self.intake.symbols.val();
        self.arriving.erased.next = self.s_axis.tuser.val();
        Packed::join(&self.arriving, &mut self.symbols.d);
        self.symbols.write[0].next = self.accepted.val().into();
        self.symbols.write_address.next = (((self.turns.value.val() << 1) | self.slot.q.val())
            << self.index_bits.val())
            | self.indices.value.val();
        self.symbols.read.next = self.read.val();
        self.symbols.read_address.next = (((self.place.turn.val() << 1) | (self.slot.q.val() ^ 1))
            << self.index_bits.val())
            | self.place.index.val();
        Unpacked::join(&self.symbols.q, &mut self.stored);
    }
}
