//! Where the frames of a free-running core wait.
//!
//! It cannot overflow. While a beat is read in every cycle, it does not grow. When none is, the oldest frame is still
//! arriving or waits for its release, so the ring holds at most a frame and the beats of that wait.

use super::buffer::{BufferPorts, BufferSpec};
use super::framer::FrameBeat;
use super::trim::Trim;
use crate::codec::prelude::*;

record! {
    /// A whole frame, which starts behind the row `after`.
    pub struct Whole {
        after: Wire,
        last_place: Wire,
        keep: Bus,
    }

    /// What is stored beside a beat's symbols.
    pub struct Label {
        last: Flag,
        keep: Bus,
        id: Bus,
    }
}

/// A buffer addressed by beats, which takes any mix of frames and is never full.
///
/// Only whole frames are listed. Each other beat is offered as a misframed frame of its own, and its label restores
/// the frame that it came in. Ports: [`BufferPorts`]. A beat in and out every cycle.
#[derive(LogicBlock, Documented)]
pub struct BeatRing {
    io: BufferPorts,
    trim: Sub<Trim>,
    rows: Sub<Rows>,
    /// The head is the row that is being played.
    pointers: Pointers,
    /// The last row of the last frame that has ended.
    ended: Reg,
    /// Waits for the list `wholes`. Otherwise a whole frame's first beat would be taken for a misframed one.
    late_ended: Delay<Wire>,
    wholes: Sub<Fifo<Whole>>,
    releases: Tally,
    late_release: Delay<Flag>,
    late_whole: Delay<Flag>,
    fixed_last_place: Const<Number>,
    all_lanes: Const<Lanes>,
    strips: Const<bool>,
    variable: Const<bool>,
    ends_vary: Const<bool>,
}

impl_stage!(BeatRing, BufferPorts);

impl BeatRing {
    pub fn new(spec: &BufferSpec) -> Self {
        let &BufferSpec { format, framed, strips_parity: strips, slots, wait, due, .. } = spec;
        let (trim, ends_vary) = (Trim::new(format, framed, strips), format.word.ends_vary());
        // Room for a frame and for all that comes during its latency, which then leaves one row free.
        let pointers = Pointers::new(format.beats() + wait + due + 1, Successor::binary).with_tail_ahead();
        let (frame, row) = (trim.frame.shape(), number(pointers.row.shape().bits()));
        let label = Label { last: flag(), keep: frame.keep.clone(), id: format.id() };
        let last_place = frame.last_place.only_if(ends_vary);
        let whole = Whole { after: row.clone(), last_place, keep: frame.keep.only_if(strips) };
        let length = if strips { format.word.code.k() } else { format.word.length() };
        // A frame of fixed length is taken as soon as it is released, and the list's output holds the oldest.
        let variable = format.word.variable_length;
        let listed = if variable { slots } else { (wait.div_ceil(format.beats()) - 1).max(1) };
        Self {
            io: BufferPorts::new(spec),
            trim,
            rows: Sub::inlined(Rows::new(&format.symbols(), &label, &row, spec.ram_registers, due)),
            pointers,
            ended: row.reset_to(0).register(),
            late_ended: row.reset_to(0).delay(Fifo::<Whole>::LATENCY - 1),
            wholes: Fifo::new(&whole, listed).into(),
            releases: Tally::new(slots),
            late_release: strobe().delay(1),
            late_whole: flag().delay(due),
            fixed_last_place: ((length * format.depth() - 1) / format.lanes()).into(),
            all_lanes: (0..format.lanes()).map(|_| true).collect(),
            strips: strips.into(),
            variable: variable.into(),
            ends_vary: ends_vary.into(),
        }
    }
}

impl Logic for BeatRing {
    #[hdl_gen]
    fn update(&mut self) {
        FrameBeat::join(&self.io.framed, &mut self.trim.framed);
        self.rows.write.next = self.io.framed.beat.valid.val();
        self.rows.write_row.next = self.pointers.tail.val();
        self.rows.d.next = self.io.framed.beat.symbols.val();
        self.rows.label.last.next = self.io.framed.beat.last.val();
        self.rows.label.keep.next = self.io.framed.beat.keep.val();
        self.rows.label.id.next = self.io.framed.id.val();
        if self.io.framed.beat.last.val() {
            self.ended.d.next = self.pointers.tail.val() - self.trim.dropped.val();
        }
        // The next frame is written over parity that is stripped.
        self.pointers.write.next = self.io.framed.beat.valid.val();
        self.pointers.rewind.next = self.strips.val() & self.io.framed.beat.last.val();
        self.pointers.mark.next = self.pointers.tail.val() - self.trim.dropped.val();
        self.late_ended.d.next = self.ended.q.val();
        self.wholes.push.next = self.io.framed.beat.last.val() & !self.io.framed.beat.misframed.val();
        self.wholes.d.after.next = self.ended.q.val();
        self.wholes.d.last_place.next = self.trim.frame.last_place.val();
        self.wholes.d.keep.next = self.trim.frame.keep.val();

        self.io.next_frame.id.next = 0.into();
        self.io.next_frame.keep.next = self.all_lanes.val();
        self.io.next_frame.misframed.next =
            !self.wholes.oldest.valid.val() | (self.wholes.oldest.after.val() != self.pointers.head.val());
        self.io.next_frame.last_place.next =
            self.wholes.oldest.last_place.val() | (self.fixed_last_place.val() * !self.ends_vary.val());
        if self.strips.val() & !self.io.next_frame.misframed.val() {
            self.io.next_frame.keep.next = self.wholes.oldest.keep.val();
        }
        self.late_release.d.next = self.io.released.val();
        if self.variable.val() {
            self.wholes.oldest.ready.next = self.io.next_frame.ready.val()
                & self.releases.any.val()
                & !self.io.next_frame.misframed.val();
        } else {
            // All that came before a frame of fixed length has left by the time that it is released.
            self.wholes.oldest.ready.next = self.late_release.q.val();
        }
        self.releases.up.next = self.io.released.val();
        self.releases.down.next = self.wholes.oldest.ready.val();
        self.io.next_frame.valid.next = self.wholes.oldest.ready.val()
            | (self.io.next_frame.misframed.val() & (self.pointers.head.val() != self.late_ended.q.val()));
        self.pointers.read.next = self.io.next_frame.valid.val() | !self.io.next_frame.ready.val();
        self.io.room.next = true;

        self.rows.read_row.next = self.pointers.head.val();
        self.io.symbols.next = self.rows.q.val();
        Envelope::join(&self.io.played, &mut self.io.envelope);
        self.io.envelope.id.next = self.rows.read_label.id.val();
        self.io.envelope.last.next = self.rows.read_label.last.val();
        self.late_whole.d.next = !self.io.read.misframed.val();
        if self.strips.val() & self.late_whole.q.val() {
            self.io.envelope.last.next = self.io.played.last.val();
        }
        if self.ends_vary.val() {
            self.io.envelope.keep.next = self.io.played.keep.val() & self.rows.read_label.keep.val();
        }
    }
}

/// The memory of a ring. Latency: from cycle 0 of the reads to the one that is due. A row every cycle.
#[derive(LogicBlock, Documented)]
struct Rows {
    write: Flag<In>,
    write_row: Wire<In>,
    d: Bus<In>,
    label: Label<In>,
    read_row: Wire<In>,
    q: Bus<Out>,
    read_label: Label<Out>,
    packed: Bus<Local>,
    late_row: Delay<Wire>,
    beats: Sub<Ram>,
    width: Const<Number>,
}

impl Rows {
    fn new(symbols: &Bus, label: &Label, row: &Wire, registers: usize, due: usize) -> Self {
        let beat = fields(symbols.widths().chain(label.lane_widths()));
        let beats = Ram::new(&beat, 1 << row.bits(), registers).in_block_ram_if(true);
        Self {
            write: flag().wire(),
            write_row: row.wire(),
            d: symbols.wire(),
            label: label.wire(),
            read_row: row.wire(),
            q: symbols.wire(),
            read_label: label.wire(),
            packed: label.packed().wire(),
            late_row: row.delay(due - beats.latency()),
            beats: beats.into(),
            width: symbols.lanes().into(),
        }
    }
}

impl Logic for Rows {
    #[hdl_gen]
    fn update(&mut self) {
        Packed::join(&self.label, &mut self.packed);
        self.beats.write[0].next = self.write.val().into();
        self.beats.write_address.next = self.write_row.val();
        self.beats.d.next = self.d.val() | (self.packed.val() << self.width.val());
        self.late_row.d.next = self.read_row.val();
        self.beats.read_address.next = self.late_row.q.val();
        self.q.next = self.beats.q.val();
        self.packed.next = self.beats.q.val() >> self.width.val();
        Unpacked::join(&self.packed, &mut self.read_label);
    }
}
