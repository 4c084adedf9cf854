//! The input of an encoder: lays out the beats of each output frame.

use super::choice::ParityChoice;
use super::tail::Tail;
use crate::codec::prelude::*;

/// Makes a slot for every output beat: the message as it comes, zeros if it ends early, then room for parity.
///
/// The input's `ready` is a register, and `opening` says at once that a frame's first beat is being
/// taken. `envelope` describes every slot. `message` is valid in those that count towards the parity. Latency one cycle,
/// a slot every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Sequencer {
    pub s_axis: Stream<AxiInput, In>,
    pub parity: Wire<In>,
    /// With variable parity, that of the frame that is opening.
    pub generator: Bus<Out>,
    pub opening: Flag<Out>,
    pub message: Beat<Out>,
    pub envelope: Envelope<Out>,
    full: Flag<Local>,
    ends: Flag<Local>,
    slots: Wire<Local>,
    choice: Sub<ParityChoice>,
    intake: Sub<Intake>,
    tail: Sub<Tail>,
    beats: Counter,
    turns: Counter,
    first: Register<ResetTo<1>>,
    wants_input: Register<ResetTo<1>>,
    in_parity: Register<ResetTo<0>>,
    slots_left: Delay<Wire>,
    on_last: Delay<Flag>,
    held_message: Delay<Beat>,
    held: Register<Envelope>,
    variable: Const<bool>,
    variable_parity: Const<bool>,
}

impl Sequencer {
    pub fn new(frame: &FrameFormat, s_axis: &AxiInput) -> Self {
        let (word, tail) = (&frame.word, Tail::new(frame));
        let held_message = Beat::of_frame(frame).at(0).delay(1);
        let longest_message = word.code.n() - word.parities().start();
        let beats = Counter::one_shot(longest_message.div_ceil(word.lanes) * word.turns);
        let choice = ParityChoice::new(frame, beats.value.shape(), tail.slots.shape());
        Self {
            s_axis: s_axis.stream(),
            parity: word.parity().wire(),
            generator: choice.generator.shape().only_if(word.variable_parity).wire(),
            message: held_message.q.shape().wire(),
            envelope: Envelope::new(frame).beside(&held_message.q.shape()).wire(),
            slots: tail.slots.shape().wire(),
            choice: Sub::from(choice).only_if(word.variable_parity),
            intake: Sub::inlined(Intake::new(frame, s_axis, word.code.k())),
            beats,
            turns: Counter::new(word.turns),
            slots_left: tail.slots.shape().delay(1),
            tail: Sub::inlined(tail),
            held_message,
            held: Envelope { keep: lanes(0, 0), ..Envelope::new(frame) }.register(),
            variable: word.variable_length.into(),
            variable_parity: word.variable_parity.into(),
            ..Self::default()
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.ready.next = self.wants_input.q.val();
        self.opening.next = self.s_axis.ready.val() & self.s_axis.valid.val() & self.first.q.val();
        self.held.d.valid.next = self.s_axis.valid.val() | !self.s_axis.ready.val();
        self.choice.parity.next = self.parity.val();
        self.choice.first.next = self.first.q.val();
        self.generator.next = self.choice.generator.val();
        if self.variable_parity.val() {
            self.full.next = self.beats.value.val() == self.choice.last_place.val();
            self.slots.next = self.choice.slots.val();
        } else {
            self.full.next = self.beats.last.val();
            self.slots.next = self.tail.slots.val();
        }
        self.ends.next = self.full.val()
            | (self.variable.val()
                & self.turns.last.val()
                & (self.s_axis.tlast.val() | !self.s_axis.ready.val()));
        self.beats.step.next = self.held.d.valid.val() & !self.in_parity.q.val();
        self.beats.clear.next = self.beats.step.val() & self.ends.val();
        self.turns.step.next = self.beats.step.val();

        AxiInput::join(&self.s_axis.payload, &mut self.intake.s_axis);
        self.intake.full.next = self.full.val();
        self.tail.present.next = self.intake.keep.val();
        self.tail.take.next = !self.in_parity.q.val();
        self.held_message.d.valid.next = self.beats.step.val();
        self.held_message.d.last.next = self.beats.clear.val();
        self.held_message.d.misframed.next = false;
        self.held_message.d.symbols.next = self.intake.symbols.val() * self.s_axis.ready.val();
        self.held_message.d.keep.next = self.tail.used.val();
        self.held_message.d.index.next = 0.into();
        self.held_message.d.turn.next = 0.into();
        self.held_message.d.parity.next = 0.into();
        Beat::join(&self.held_message.q, &mut self.message);

        if self.in_parity.q.val() {
            self.held.d.last.next = self.on_last.q.val();
            self.in_parity.d.next = !self.on_last.q.val();
            self.wants_input.d.next = self.on_last.q.val();
            self.slots_left.d.next = self.slots_left.q.val() - 1;
            self.on_last.d.next = self.slots_left.q.val() == 2;
        } else {
            self.held.d.last.next = self.ends.val() & (self.slots.val() == 0);
            self.slots_left.d.next = self.slots.val();
            self.on_last.d.next = self.slots.val() == 1;
            if self.held.d.valid.val() {
                self.first.d.next = self.ends.val();
                self.in_parity.d.next = self.ends.val() & (self.slots.val() != 0);
                self.wants_input.d.next = self.held.d.last.val()
                    | (self.s_axis.ready.val() & !self.s_axis.tlast.val() & !self.ends.val());
            }
        }
        if self.opening.val() {
            self.held.d.id.next = self.s_axis.tid.val();
        }
        Envelope::join(&self.held.q, &mut self.envelope);
        for lane in 0..self.envelope.keep.len() {
            self.envelope.keep[lane].next = self.tail.keep[lane].val() | !self.held.q.last.val();
        }
    }
}
