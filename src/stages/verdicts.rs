//! Where verdicts wait for their frames to leave.

use super::status::Status;
use super::Design;
use crate::hdl::prelude::*;

/// Stores the verdicts of the engines, a lane each, and reads a frame's back beside every beat of it.
///
/// The `read_` inputs come from a [`Playback`](super::playback::Playback). `read_latency` cycles of
/// `advance` later, `frame` and `words` are the statuses, `bits` is each word's count of changed bits, and
/// `apply` says for each engine whether its errors are to be corrected. A beat every cycle.
#[derive(LogicBlock)]
pub struct Verdicts {
    pub clock: ClockIn,
    pub judged: Flag<In>,
    pub slot: Wire<In>,
    pub phase: Wire<In>,
    pub failed: Bus<In>,
    pub changed_symbols: Bus<In>,
    pub changed_bits: Bus<In>,
    pub advance: Flag<In>,
    pub read_slot: Wire<In>,
    pub read_phase: Wire<In>,
    pub read_misframed: Flag<In>,
    pub read_last: Flag<In>,
    pub frame: Wire<Out>,
    pub words: Bus<Out>,
    pub bits: Bus<Out>,
    pub apply: Bus<Out>,
    records: Sub<Ram>,
    fetched_phase: Delay<Word>,
    fetched_misframed: Delay<bool>,
    applies: Delay<Lanes>,
    held: Delay<Lanes>,
    held_misframed: Delay<bool>,
    held_shown: Delay<bool>,
    status: Status,
    late_bits: Delay<Lanes>,
    cut_through: Const<bool>,
    phases: Const<Word>,
    count_mask: Const<Word>,
    /// A record is the failed flag, the symbols changed, and from this bit up, the bits changed.
    bits_at: Const<Word>,
}

impl Verdicts {
    pub fn least_read_latency(design: &Design) -> usize {
        1 + design.registers_after_ram() + Status::latency(design)
    }

    pub fn new(design: &Design, slots: usize, read_latency: usize) -> Self {
        let (engines, count_bits, bits_bits) =
            (design.engines(), design.count().bits(), design.bit_count().bits());
        let records = lanes(design.interleave, 1 + count_bits + bits_bits);
        let (slot, bits) = (word(index_bits(slots)), lanes(design.interleave, bits_bits));
        let before_status = read_latency - Status::latency(design);
        Self {
            clock: clock_in(),
            judged: flag().wire(),
            slot: slot.wire(),
            phase: design.phase().wire(),
            failed: lanes(engines, 1).wire(),
            changed_symbols: lanes(engines, count_bits).wire(),
            changed_bits: lanes(engines, bits_bits).wire(),
            advance: flag().wire(),
            read_slot: slot.wire(),
            read_phase: design.phase().wire(),
            read_misframed: flag().wire(),
            read_last: flag().wire(),
            frame: Status::frame_shape(design).wire(),
            words: Status::words_shape(design).wire(),
            bits: bits.wire(),
            apply: lanes(engines, 1).wire(),
            records: Ram::new(&records, slots).written_by_lane().into(),
            fetched_phase: design.phase().delay(1),
            fetched_misframed: flag().delay(1),
            applies: lanes(engines, 1).delay(read_latency - 1),
            held: records.delay(before_status - 1),
            held_misframed: flag().delay(before_status - 1),
            held_shown: flag().delay(before_status),
            status: Status::new(design),
            late_bits: bits.delay(Status::latency(design)),
            cut_through: design.cut_through.into(),
            phases: design.phases().into(),
            count_mask: ((1 << count_bits) - 1).into(),
            bits_at: (1 + count_bits).into(),
        }
    }
}

impl Logic for Verdicts {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, records, fetched_phase, fetched_misframed, applies);
        clock!(self, clock, held, held_misframed, held_shown, status, late_bits);
        self.records.write_address.next = self.slot.val();
        self.records.read_address.next = self.read_slot.val();
        self.fetched_phase.d.next = self.read_phase.val();
        self.fetched_misframed.d.next = self.read_misframed.val();
        for engine in 0..self.failed.len() {
            self.applies.d[engine].next = (!self.fetched_misframed.q.val()).into();
            for turn in 0..self.phases.index() {
                self.records.write[turn * self.failed.len() + engine].next =
                    (self.judged.val() & (self.phase.val() == turn)).into();
                self.records.d[turn * self.failed.len() + engine].next = self.failed[engine].val()
                    | (self.changed_symbols[engine].val() << 1)
                    | (self.changed_bits[engine].val() << self.bits_at.val());
                if !self.cut_through.val()
                    & (self.fetched_phase.q.val() == turn)
                    & self.records.q[turn * self.failed.len() + engine].val().get_bit(0)
                {
                    self.applies.d[engine].next = 0.into();
                }
            }
        }
        self.apply.next = self.applies.q.val();

        self.held.d.next = self.records.q.val();
        self.held_misframed.d.next = self.fetched_misframed.q.val();
        self.held_shown.d.next = self.read_last.val();
        self.status.misframed.next = self.held_misframed.q.val();
        self.status.shown.next = self.held_shown.q.val() | !self.cut_through.val();
        for i in 0..self.held.q.len() {
            self.status.failed[i].next = self.held.q[i].val() & 1;
            self.status.changed[i].next = (self.held.q[i].val() >> 1) & self.count_mask.val();
            self.late_bits.d[i].next = self.held.q[i].val() >> self.bits_at.val();
        }
        self.frame.next = self.status.frame.val();
        self.words.next = self.status.words.val();
        self.bits.next = self.late_bits.q.val();

        self.records.read.next = self.advance.val();
        self.fetched_phase.enable.next = self.advance.val();
        self.fetched_misframed.enable.next = self.advance.val();
        self.applies.enable.next = self.advance.val();
        self.held.enable.next = self.advance.val();
        self.held_misframed.enable.next = self.advance.val();
        self.held_shown.enable.next = self.advance.val();
        self.status.advance.next = self.advance.val();
        self.late_bits.enable.next = self.advance.val();
    }
}
