//! Frames written in one order and read in another.

use crate::hdl::prelude::*;

/// Stores a frame of beats, and then reads every `stride`-th beat from the first on, from the second on, and so on.
///
/// `filled` marks the `write` of a frame's last beat, at which `tag` is taken. The frame then comes out without gaps,
/// with `tagged` beside it. Latency one cycle more than its memory's, a beat in and out every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Transposer<L: Layout> {
    pub write: Flag<In>,
    pub d: Bus<In>,
    pub tag: L::Wires<In>,
    pub filled: Flag<Out>,
    pub valid: Flag<Out>,
    pub q: Bus<Out>,
    pub tagged: L::Wires<Out>,
    /// Two frames, in its even and its odd rows. One has been read by the time that the other is written.
    beats: Sub<Ram>,
    odd: Register<ResetTo<0>>,
    written: Counter,
    reading: Register<Strobe>,
    place: Reg,
    run: Counter,
    runs: Counter,
    late_reading: Delay<Flag>,
    held: Delay<L>,
    late_tag: Delay<L>,
    stride: Const<Number>,
}

impl<L: Layout> Transposer<L> {
    /// For frames of `length` beats, which is a multiple of the `stride`.
    pub fn new(beat: &Bus, tag: &L, length: usize, stride: usize, registers: usize) -> Self {
        let (beats, tag) = (Ram::new(beat, 2 * length, registers).in_block_ram_if(true), tag.untimed());
        Self {
            d: beat.wire(),
            tag: tag.wire::<In>(),
            q: beat.wire(),
            tagged: tag.wire::<Out>(),
            written: Counter::new(length),
            place: number(index_bits(length)).reset_to(0).register(),
            run: Counter::new(length / stride),
            runs: Counter::new(stride),
            late_reading: strobe().delay(beats.latency()),
            held: tag.delay(1),
            late_tag: tag.delay(beats.latency()),
            beats: beats.into(),
            stride: stride.into(),
            ..Self::default()
        }
    }

    /// From `filled` to the first beat that is `valid`.
    pub fn latency(&self) -> usize {
        1 + self.beats.latency()
    }
}

impl<L: Layout> Logic for Transposer<L> {
    #[hdl_gen]
    fn update(&mut self) {
        self.written.step.next = self.write.val();
        self.filled.next = self.write.val() & self.written.last.val();
        self.odd.d.next = self.odd.q.val() ^ self.filled.val();
        self.beats.write[0].next = self.write.val().into();
        self.beats.write_address.next = (self.written.value.val() << 1) | self.odd.q.val();
        self.beats.d.next = self.d.val();

        self.run.step.next = self.reading.q.val();
        self.runs.step.next = self.reading.q.val() & self.run.last.val();
        self.reading.d.next =
            self.filled.val() | (self.reading.q.val() & !(self.run.last.val() & self.runs.last.val()));
        if self.runs.step.val() {
            self.place.d.next = (self.runs.value.val() + 1) * !self.runs.last.val();
        } else if self.reading.q.val() {
            self.place.d.next = self.place.q.val() + self.stride.val();
        }
        self.beats.read_address.next = (self.place.q.val() << 1) | !self.odd.q.val();
        self.q.next = self.beats.q.val();
        self.late_reading.d.next = self.reading.q.val();
        self.valid.next = self.late_reading.q.val();

        self.held.enable.next = self.filled.val();
        L::join(&self.tag, &mut self.held.d);
        L::join(&self.held.q, &mut self.late_tag.d);
        L::join(&self.late_tag.q, &mut self.tagged);
    }
}
