//! Where frames wait between a line that cannot stall and a decoder that can.

use super::records::Slice;
use super::successor::Successor;
use crate::hdl::prelude::*;

/// A ring of beats that lets out only whole, approved frames.
///
/// A frame that is not approved is overwritten by the next. An approved one is `kept` if it fitted and there is `room`
/// for it further on. Otherwise `overflow` pulses, as it does for each frame until one with an `entry`. While `valid`
/// is set, `symbols` is the oldest beat, and `ready` takes it. Latency [`FrameQueue::latency`], a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct FrameQueue {
    pub slice: Slice<In>,
    pub room: Flag<In>,
    pub kept: Flag<Out>,
    pub overflow: Flag<Out>,
    pub valid: Flag<Out>,
    pub symbols: Bus<Out>,
    pub ready: Flag<In>,
    admission: Admission,
    rows: Sub<Ram>,
    tail: Reg,
    /// Behind the last frame that was kept.
    end: Reg,
    head: Reg,
    /// Its `value` is the row of the beat in hand.
    place: Successor,
    next_head: Successor,
    late_place: Delay<Wire>,
    late_valid: Delay<Flag>,
    late_symbols: Delay<Bus>,
    fetched: Delay<Flag>,
}

impl FrameQueue {
    /// A ring of at least so many `rows`, of which one stays empty.
    pub fn new(slice: &Slice, rows: usize, ram_registers: usize) -> Self {
        let (place, symbols) = (Successor::new(rows), slice.symbols.untimed());
        let pointer = place.value.shape().clone();
        let ram = Ram::new(&symbols, 1 << pointer.bits(), ram_registers);
        Self {
            slice: slice.wire(),
            room: flag().wire(),
            kept: flag().wire(),
            overflow: flag().wire(),
            valid: flag().wire(),
            symbols: symbols.wire(),
            ready: flag().wire(),
            admission: Admission::new(slice),
            fetched: strobe().delay(ram.latency()),
            rows: ram.into(),
            tail: pointer.reset_to(0).register(),
            end: pointer.reset_to(0).register(),
            head: pointer.reset_to(0).register(),
            place,
            next_head: Successor::new(rows),
            late_place: pointer.delay(1),
            late_valid: strobe().delay(1),
            late_symbols: symbols.delay(1),
        }
    }

    /// From a frame's last beat or its approval, whichever is later, to its first beat out.
    pub fn latency(&self) -> usize {
        2 + self.rows.latency()
    }
}

impl Logic for FrameQueue {
    #[hdl_gen]
    fn update(&mut self) {
        Slice::join(&self.slice, &mut self.admission.slice);
        self.admission.room.next = self.room.val();
        self.kept.next = self.admission.kept.val();
        self.overflow.next = self.admission.overflow.val();

        self.place.value.next = self.tail.q.val();
        if self.kept.val() {
            self.end.d.next = self.tail.q.val();
        } else if self.slice.first.val() {
            self.place.value.next = self.end.q.val();
        }
        if self.slice.valid.val() {
            self.tail.d.next = self.place.next_value.val();
        }
        self.admission.full.next = self.place.next_value.val() == self.head.q.val();
        self.late_place.d.next = self.place.value.val();
        self.late_valid.d.next = self.slice.valid.val();
        self.late_symbols.d.next = self.slice.symbols.val();
        self.rows.write[0].next = (self.late_valid.q.val() & !self.admission.spoilt.val()).into();
        self.rows.write_address.next = self.late_place.q.val();
        self.rows.d.next = self.late_symbols.q.val();

        self.rows.read.next = self.ready.val() | !self.fetched.q.val();
        self.rows.read_address.next = self.head.q.val();
        self.next_head.value.next = self.head.q.val();
        self.fetched.enable.next = self.rows.read.val();
        self.fetched.d.next = self.head.q.val() != self.end.q.val();
        if self.rows.read.val() & self.fetched.d.val() {
            self.head.d.next = self.next_head.next_value.val();
        }
        self.valid.next = self.fetched.q.val();
        self.symbols.next = self.rows.q.val();
    }
}

/// Decides on a frame in the cycle after it is both whole and approved. It is `spoilt` once a beat finds the ring `full`.
#[derive(LogicBlock)]
struct Admission {
    pub slice: Slice<In>,
    pub full: Flag<In>,
    pub room: Flag<In>,
    pub spoilt: Flag<Out>,
    pub kept: Flag<Out>,
    pub overflow: Flag<Out>,
    whole: FlagReg,
    approved: FlagReg,
    damaged: FlagReg,
    /// Whether the last approved frame was dropped.
    broken: FlagReg,
    dropped: Delay<Flag>,
}

impl Admission {
    fn new(slice: &Slice) -> Self {
        Self {
            slice: slice.wire(),
            full: flag().wire(),
            room: flag().wire(),
            spoilt: flag().wire(),
            kept: flag().wire(),
            overflow: flag().wire(),
            whole: strobe().register(),
            approved: strobe().register(),
            damaged: strobe().register(),
            broken: strobe().register(),
            dropped: strobe().delay(1),
        }
    }
}

impl Logic for Admission {
    #[hdl_gen]
    fn update(&mut self) {
        self.spoilt.next = self.damaged.q.val();
        self.overflow.next = self.dropped.q.val();
        self.kept.next = false;
        self.dropped.d.next = false;
        if self.whole.q.val() & self.approved.q.val() {
            self.kept.next = self.room.val() & !self.damaged.q.val();
            self.dropped.d.next = !self.kept.val();
            self.broken.d.next = !self.kept.val();
        }
        self.approved.d.next = self.slice.approved.val() | (self.approved.q.val() & !self.whole.q.val());
        if self.slice.valid.val() {
            self.whole.d.next = self.slice.last.val();
            self.damaged.d.next = self.damaged.q.val() | self.full.val();
            if self.slice.first.val() {
                self.damaged.d.next = self.full.val() | (self.broken.d.val() & !self.slice.entry.val());
            }
        }
    }
}
