//! Reads frames back out of the memories, in order.

use super::buffer::BufferRead;
use super::trim::Descriptor;
use super::verdicts::VerdictRead;
use crate::codec::prelude::*;

/// Steps through the beats of one frame after another, and says what to read for each.
///
/// It takes the next `frame` with the last beat of one. Its outputs are cycle 0 of the reads. The engines'
/// slots count only the frames that are not misframed. Latency one cycle, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Playback {
    pub frame: Stream<Descriptor, In>,
    pub buffer: BufferRead<Out>,
    pub errors: Address<Out>,
    pub verdict: VerdictRead<Out>,
    pub envelope: Envelope<Out>,
    playing: Delay<Descriptor>,
    active: FlagReg,
    /// While nothing is active it stays set, so that one flag says when a frame may start.
    on_last: FlagReg,
    place: Delay<Wire>,
    /// `place` plus one, which keeps the adder away from the test for the last.
    next_place: Reg,
    index: Delay<Wire>,
    turn: Counter,
    slot: Counter,
    engine_slot: Counter,
    fixed_keep: Const<Lanes>,
    variable: Const<bool>,
    misframed_is_one_beat: Const<bool>,
    place_bits: Const<Number>,
    turn_bits: Const<Number>,
}

impl Playback {
    /// From a release to the first read: a cycle in the [`Backlog`](super::Backlog), and one here.
    pub const NOTICE: usize = 2;

    /// For frames whose words leave with up to `length` symbols.
    pub fn new(format: &FrameFormat, length: usize, slots: usize) -> Self {
        let (word, place, slot) = (&format.word, format.beat_index(), number(index_bits(slots)));
        let (frame, row) = (Descriptor::new(format), number(index_bits(slots << place.bits())));
        Self {
            frame: frame.stream(),
            buffer: BufferRead { ends: strobe(), misframed: flag(), row }.at(0).wire(),
            errors: Address::new(word, slots).wire(),
            verdict: VerdictRead { misframed: flag(), last: flag(), slot, turn: word.turn() }.at(0).wire(),
            envelope: Envelope::new(format).at(0).wire(),
            playing: frame.delay(1),
            active: strobe().register(),
            on_last: flag().reset_to(1).register(),
            place: place.delay(1),
            next_place: place.register(),
            index: word.beat_index().delay(1),
            turn: Counter::new(word.turns).without_reset(),
            slot: Counter::new(slots),
            engine_slot: Counter::new(slots),
            fixed_keep: format.last_keep(length),
            variable: word.ends_vary().into(),
            misframed_is_one_beat: false.into(),
            place_bits: place.bits().into(),
            turn_bits: word.turn().bits().into(),
        }
    }

    /// Behind a ring, which offers a misframed frame beat by beat, whatever its `last_place` says.
    pub fn behind_ring_if(self, has_ring: bool) -> Self {
        Self { misframed_is_one_beat: has_ring.into(), ..self }
    }
}

impl Logic for Playback {
    #[hdl_gen]
    fn update(&mut self) {
        self.frame.ready.next = self.on_last.q.val();
        self.playing.enable.next = self.on_last.q.val();
        Descriptor::join(&self.frame.payload, &mut self.playing.d);
        self.place.clear.next = self.on_last.q.val();
        self.place.d.next = self.next_place.q.val();
        self.next_place.d.next = self.next_place.q.val() + 1;
        self.turn.clear.next = self.on_last.q.val();
        self.turn.step.next = true;
        self.index.clear.next = self.on_last.q.val();
        self.index.d.next = self.index.q.val() + self.turn.last.val();
        if self.on_last.q.val() {
            self.next_place.d.next = 1.into();
            self.active.d.next = self.frame.valid.val();
            self.on_last.d.next = !self.frame.valid.val()
                | (self.frame.last_place.val() == 0)
                | (self.misframed_is_one_beat.val() & self.frame.misframed.val());
        } else {
            self.on_last.d.next = self.next_place.q.val() == self.playing.q.last_place.val();
        }
        self.buffer.ends.next = self.on_last.q.val() & self.active.q.val();
        self.slot.step.next = self.buffer.ends.val();
        self.engine_slot.step.next = self.buffer.ends.val() & !self.playing.q.misframed.val();

        self.buffer.row.next = (self.slot.value.val() << self.place_bits.val()) | self.place.q.val();
        self.errors.word.next =
            (self.engine_slot.value.val() << self.turn_bits.val()) | self.turn.value.val();
        self.errors.beat.next = (self.index.q.val() * (self.turn_bits.val() > 0))
            | (self.place.q.val() * (self.turn_bits.val() == 0));
        self.buffer.misframed.next = self.playing.q.misframed.val();
        self.verdict.misframed.next = self.playing.q.misframed.val();
        self.verdict.last.next = self.on_last.q.val();
        self.verdict.slot.next = self.engine_slot.value.val();
        self.verdict.turn.next = self.turn.value.val();

        self.envelope.valid.next = self.active.q.val();
        self.envelope.last.next = self.on_last.q.val();
        self.envelope.id.next = self.playing.q.id.val();
        for lane in 0..self.envelope.keep.len() {
            if self.variable.val() {
                self.envelope.keep[lane].next = self.playing.q.keep[lane].val() | !self.on_last.q.val();
            } else {
                self.envelope.keep[lane].next =
                    self.fixed_keep[lane].val() | (self.playing.q.misframed.val() | !self.on_last.q.val());
            }
        }
    }
}
