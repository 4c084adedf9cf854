//! The input of a decoder or checker: finds where frames end.

use super::parity_range::ParityRange;
use crate::codec::prelude::*;

record! {
    /// A beat with all its lanes, its `place` in its frame, and the frame's sideband.
    pub struct FrameBeat {
        beat: Beat,
        place: Wire,
        id: Bus,
    }
}

/// Registers the beats that are accepted, with their place in the frame and their spare lanes zeroed.
///
/// It is ready while there is `room`, which may be left open. `closing` says at once that a beat ends its frame.
/// Latency one cycle, a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Framer {
    pub s_axis: Stream<AxiInput, In>,
    pub parity: Wire<In>,
    pub room: Flag<In>,
    pub closing: Flag<Out>,
    pub framed: FrameBeat<Out>,
    accepted: Flag<Local>,
    /// Whether a frame that ended here would hold whole words.
    whole: Flag<Local>,
    intake: Sub<Intake>,
    range: Sub<ParityRange>,
    places: Counter,
    indices: Counter,
    turns: Counter,
    first: Register<ResetTo<1>>,
    held: Delay<FrameBeat>,
    variable: Const<bool>,
    variable_parity: Const<bool>,
    engines: Const<Number>,
    width: Const<Number>,
    /// Where the last symbol of the shortest word lies.
    least_index: Const<Number>,
    least_lane: Const<Number>,
}

impl Framer {
    pub fn new(frame: &FrameFormat, s_axis: &AxiInput) -> Self {
        let (word, least) = (&frame.word, frame.word.shortest - 1);
        let held = FrameBeat { beat: Beat::of_frame(frame), place: frame.beat_index(), id: frame.id() };
        let held = held.at(0).delay(1);
        Self {
            s_axis: s_axis.stream(),
            parity: word.parity().wire(),
            room: flag().tied(true),
            framed: held.q.shape().wire(),
            intake: Sub::inlined(Intake::new(frame, s_axis, word.length())),
            range: Sub::from(ParityRange::new(frame)).only_if(word.variable_parity),
            places: Counter::one_shot(frame.beats()),
            indices: Counter::one_shot(word.beats()),
            turns: Counter::new(word.turns),
            held,
            variable: word.variable_length.into(),
            variable_parity: word.variable_parity.into(),
            engines: frame.engines.into(),
            width: word.lanes.into(),
            least_index: (least / word.lanes).into(),
            least_lane: (least % word.lanes * frame.engines).into(),
            ..Self::default()
        }
    }
}

impl Logic for Framer {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.ready.next = self.room.val();
        self.accepted.next = self.s_axis.valid.val() & self.room.val();
        self.closing.next = self.accepted.val() & (self.s_axis.tlast.val() | self.places.last.val());
        self.places.step.next = self.accepted.val();
        self.turns.step.next = self.accepted.val();
        self.indices.step.next = self.accepted.val() & self.turns.last.val();
        self.places.clear.next = self.closing.val();
        self.turns.clear.next = self.closing.val();
        self.indices.clear.next = self.closing.val();

        AxiInput::join(&self.s_axis.payload, &mut self.intake.s_axis);
        self.intake.full.next = self.places.last.val();
        self.whole.next = self.places.last.val();
        if self.variable.val() {
            self.whole.next = self.turns.last.val()
                & self.intake.keep[0].val().any()
                & (self.indices.value.val() >= self.least_index.val())
                & ((self.indices.value.val() != self.least_index.val())
                    | self.intake.keep[self.least_lane.index()].val().any());
            for i in 0..self.width.index() {
                self.whole.next = self.whole.val()
                    & (self.intake.keep[i * self.engines.index()].val()
                        == self.intake.keep[(i + 1) * self.engines.index() - 1].val());
            }
        }
        if self.first.q.val() {
            self.held.d.beat.parity.next = self.parity.val();
        } else {
            self.held.d.beat.parity.next = self.held.q.beat.parity.val();
        }
        self.range.parity.next = self.held.d.beat.parity.val();
        self.range.index.next = self.indices.value.val();
        self.range.keep.next = self.intake.keep.val();
        if self.variable_parity.val() {
            self.whole.next = self.whole.val() & self.range.fits.val();
        }

        self.held.d.beat.valid.next = self.accepted.val();
        self.held.d.beat.last.next = self.closing.val();
        self.held.d.beat.misframed.next = self.closing.val() & !self.whole.val();
        self.held.d.beat.symbols.next = self.intake.symbols.val();
        self.held.d.beat.erased.next = self.s_axis.tuser.val() & self.intake.keep.val();
        self.held.d.beat.keep.next = self.intake.keep.val();
        self.held.d.beat.index.next = self.indices.value.val();
        self.held.d.beat.turn.next = self.turns.value.val();
        self.held.d.place.next = self.places.value.val();
        if self.accepted.val() & self.first.q.val() {
            self.held.d.id.next = self.s_axis.tid.val();
        } else {
            self.held.d.id.next = self.held.q.id.val();
        }
        if self.accepted.val() {
            self.first.d.next = self.closing.val();
        }
        FrameBeat::join(&self.held.q, &mut self.framed);
    }
}
