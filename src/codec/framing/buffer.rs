//! Where frames wait for their verdict.

use super::framer::FrameBeat;
use super::slots::{RowFinder, SlotLayout};
use crate::hdl::prelude::*;

record! {
    /// A `row` of the buffer: a frame's slot above a beat's place. `ends` marks the frame's last read.
    pub struct BufferRead {
        ends: Flag,
        row: Wire,
    }
}

/// A block RAM with a slot for each frame in flight, and the credit that keeps it from overflowing.
///
/// `closing` takes a slot's credit, and a frame's last read returns it; `ready` is a register that says one is left.
/// `symbols` is the row that was `read`, in cycles in which `advance` is set. A beat in and out every cycle.
#[derive(LogicBlock, Documented)]
pub struct FrameBuffer {
    pub closing: Flag<In>,
    pub ready: Flag<Out>,
    pub framed: FrameBeat<In>,
    pub advancing: Flag<In>,
    pub read: BufferRead<In>,
    pub symbols: Bus<Out>,
    frames: Tally,
    slot: Counter,
    written: RowFinder,
    wanted: RowFinder,
    /// The address waits for the other reads, since it is narrower than a beat.
    late_read: Stalling<Delay<BufferRead>>,
    beats: Sub<Ram>,
    place_bits: Const<Number>,
}

impl FrameBuffer {
    /// A buffer whose `symbols` are `due` in that cycle.
    pub fn new(
        framed: &FrameBeat,
        read: &BufferRead,
        layout: &SlotLayout,
        registers: usize,
        due: usize,
    ) -> Self {
        let (symbols, slots) = (&framed.beat.symbols, layout.slots);
        let beats = Ram::new(symbols, layout.rows(), registers);
        Self {
            closing: flag().wire(),
            ready: flag().wire(),
            framed: framed.wire(),
            advancing: flag().wire(),
            read: read.wire(),
            symbols: symbols.at(due).wire(),
            frames: Tally::new(slots),
            slot: Counter::new(slots),
            written: RowFinder::new(layout),
            wanted: RowFinder::new(layout),
            late_read: Stalling(read.delay_to(due - beats.latency())),
            beats: beats.in_block_ram_if(true).with_stalling_reads().into(),
            place_bits: framed.place.bits().into(),
        }
    }

    /// The cycle in which the memory is read.
    pub fn reading(&self) -> usize {
        self.late_read.q.cycle()
    }
}

impl Logic for FrameBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        self.frames.up.next = self.closing.val();
        self.frames.down.next = self.late_read.q.ends.val() & self.advancing.val();
        self.ready.next = self.frames.room.val();

        self.slot.step.next = self.framed.beat.last.val();
        self.beats.write[0].next = self.framed.beat.valid.val().into();
        self.written.address.next =
            (self.slot.value.val() << self.place_bits.val()) | self.framed.place.val();
        self.beats.write_address.next = self.written.row.val();
        self.beats.d.next = self.framed.beat.symbols.val();

        BufferRead::join(&self.read, &mut self.late_read.d);
        self.wanted.address.next = self.read.row.val();
        self.late_read.d.row.next = self.wanted.row.val();
        self.beats.read_address.next = self.late_read.q.row.val();
        self.symbols.next = self.beats.q.val();
    }
}
