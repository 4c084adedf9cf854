//! The input of a path that takes only full frames.

use super::framer::{FrameBeat, Framer};
use crate::codec::prelude::*;

record! {
    /// What holds for every word of a frame.
    pub struct Mode {
        uncorrected: Flag,
        parity: Wire,
    }
}

/// Frames the input, and fills a frame that ends early with zeros. It is not ready while it does.
///
/// `row` is a beat's symbols and then its erasure flags, and is `valid` for the zeros too. `mode` is the frame's from
/// its last beat on. Latency one cycle, a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Padder {
    pub s_axis: Stream<AxiInput, In>,
    pub parity: Wire<In>,
    pub bypass: Wire<In>,
    pub framed: FrameBeat<Out>,
    pub valid: Flag<Out>,
    pub row: Bus<Out>,
    pub mode: Mode<Out>,
    framer: Sub<Framer>,
    places: Counter,
    first: Register<ResetTo<1>>,
    bypassed: Reg,
    filling: Register<Strobe>,
    stepped: Delay<Strobe>,
    held: Register<Mode>,
    width: Const<Number>,
}

impl Padder {
    pub fn new(format: &FrameFormat, s_axis: &AxiInput, bypass: &Wire) -> Self {
        let framer = Framer::new(format, s_axis);
        let framed = framer.framed.shape();
        let mode: Mode = Mode { uncorrected: flag(), parity: format.word.parity() };
        Self {
            s_axis: s_axis.stream(),
            parity: format.word.parity().wire(),
            bypass: bypass.wire(),
            framed: framed.wire(),
            row: fields(framed.beat.symbols.widths().chain(framed.beat.erased.widths())).wire(),
            mode: mode.wire(),
            framer: framer.into(),
            places: Counter::new(format.beats()),
            bypassed: bypass.register(),
            held: mode.register(),
            width: format.lanes().into(),
            ..Self::default()
        }
    }
}

impl Logic for Padder {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.s_axis, &mut self.framer.s_axis);
        self.framer.parity.next = self.parity.val();
        self.framer.room.next = !self.filling.q.val();
        self.places.step.next = self.s_axis.valid.val() | self.filling.q.val();
        self.filling.d.next = (self.filling.q.val() | self.framer.closing.val()) & !self.places.last.val();
        if self.places.step.val() {
            self.first.d.next = self.places.last.val();
        }
        if self.first.q.val() {
            self.bypassed.d.next = self.bypass.val();
        }

        FrameBeat::join(&self.framer.framed, &mut self.framed);
        self.stepped.d.next = self.places.step.val();
        self.valid.next = self.stepped.q.val();
        self.row.next = (self.framed.beat.symbols.val()
            | (self.framed.beat.erased.val() << self.width.val()))
            * self.framed.beat.valid.val();
        if self.framed.beat.last.val() {
            self.held.d.uncorrected.next = self.framed.beat.misframed.val() | self.bypassed.q.val().any();
            self.held.d.parity.next = self.framed.beat.parity.val();
        }
        Mode::join(&self.held.d, &mut self.mode);
    }
}
