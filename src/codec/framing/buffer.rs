//! Where frames wait for their verdict.

use super::backlog::Backlog;
use super::framer::FrameBeat;
use super::slots::{RowFinder, SlotLayout};
use super::trim::Descriptor;
use crate::codec::prelude::*;

record! {
    /// A `row` of the buffer: a frame's slot above a beat's place. `ends` marks the frame's last read.
    pub struct BufferRead {
        ends: Flag,
        misframed: Flag,
        row: Wire,
    }
}

/// What both kinds of buffer are built from.
pub struct BufferSpec<'a> {
    pub format: &'a FrameFormat,
    pub framed: &'a FrameBeat,
    pub released: &'a Flag,
    pub read: &'a BufferRead,
    pub strips_parity: bool,
    /// The most whole frames that it holds.
    pub slots: usize,
    pub ram_registers: usize,
    /// The cycles from a frame's end to its first read, and from a read to its `symbols`.
    pub wait: usize,
    pub due: usize,
}

/// The ports of a buffer.
///
/// It stores each beat that is `framed`, and offers the `next_frame` once that is `released`. `room` says that another
/// frame may come after the one that is `closing`. `symbols` and `envelope` answer a `read`, beside the envelope that
/// was `played` for it. The reads move on while `advancing` is set.
#[derive(LogicBlock, Default)]
pub struct BufferPorts {
    pub closing: Flag<In>,
    pub room: Flag<Out>,
    pub framed: FrameBeat<In>,
    pub released: Flag<In>,
    pub next_frame: Stream<Descriptor, Out>,
    pub advancing: Flag<In>,
    pub read: BufferRead<In>,
    pub played: Envelope<In>,
    pub symbols: Bus<Out>,
    pub envelope: Envelope<Out>,
}

impl_ports!(BufferPorts);

impl BufferPorts {
    pub(super) fn new(spec: &BufferSpec) -> Self {
        let envelope = Envelope::new(spec.format).at(spec.due);
        Self {
            framed: spec.framed.wire(),
            next_frame: Descriptor::new(spec.format).stream(),
            read: spec.read.wire(),
            played: envelope.wire(),
            symbols: spec.format.symbols().at(spec.due).wire(),
            envelope: envelope.wire(),
            ..Self::default()
        }
    }
}

/// A block RAM with a slot for each frame in flight, and the credit that keeps it from overflowing.
///
/// `closing` takes a slot's credit, and a frame's last read returns it. Ports: [`BufferPorts`], whose `room` is a
/// register. A beat in and out every cycle.
#[derive(LogicBlock, Documented)]
pub struct FrameBuffer {
    io: BufferPorts,
    backlog: Sub<Backlog>,
    frames: Tally,
    slot: Counter,
    written: RowFinder,
    wanted: RowFinder,
    /// The symbols have to meet their errors. Delaying the address takes fewer flip-flops than delaying the beat.
    late_read: Stalling<Delay<BufferRead>>,
    beats: Sub<Ram>,
    place_bits: Const<Number>,
}

impl_stage!(FrameBuffer, BufferPorts);

impl FrameBuffer {
    pub fn new(spec: &BufferSpec, layout: &SlotLayout) -> Self {
        let &BufferSpec { format, framed, released, strips_parity, slots, .. } = spec;
        let beats = Ram::new(&framed.beat.symbols, layout.rows(), spec.ram_registers);
        Self {
            io: BufferPorts::new(spec),
            backlog: Backlog::new(format, framed, released, strips_parity, slots).into(),
            frames: Tally::new(slots),
            slot: Counter::new(slots),
            written: RowFinder::new(layout),
            wanted: RowFinder::new(layout),
            late_read: Stalling(spec.read.delay_to(spec.due - beats.latency())),
            beats: beats.in_block_ram_if(true).with_stalling_reads().into(),
            place_bits: framed.place.bits().into(),
        }
    }
}

impl Logic for FrameBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        self.frames.up.next = self.io.closing.val();
        self.frames.down.next = self.late_read.q.ends.val() & self.io.advancing.val();
        self.io.room.next = self.frames.room.val();

        FrameBeat::join(&self.io.framed, &mut self.backlog.framed);
        self.backlog.released.next = self.io.released.val();
        Stream::join(&mut self.backlog.next_frame, &mut self.io.next_frame);
        self.backlog.next_frame.ready.next = self.io.next_frame.ready.val() & self.io.advancing.val();

        self.slot.step.next = self.io.framed.beat.last.val();
        self.beats.write[0].next = self.io.framed.beat.valid.val().into();
        self.written.address.next =
            (self.slot.value.val() << self.place_bits.val()) | self.io.framed.place.val();
        self.beats.write_address.next = self.written.row.val();
        self.beats.d.next = self.io.framed.beat.symbols.val();

        BufferRead::join(&self.io.read, &mut self.late_read.d);
        self.wanted.address.next = self.io.read.row.val();
        self.late_read.d.row.next = self.wanted.row.val();
        self.beats.read_address.next = self.late_read.q.row.val();
        self.io.symbols.next = self.beats.q.val();
        Envelope::join(&self.io.played, &mut self.io.envelope);
    }
}
