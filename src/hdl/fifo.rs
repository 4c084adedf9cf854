//! A queue of records.

use super::prelude::*;

/// Holds at least `depth` records, oldest first. The caller sees to it that there is room.
///
/// `push` adds `d`. While `valid` is set, `q` is the oldest record, and `pop` removes it. Latency
/// [`Fifo::LATENCY`], a record every cycle.
#[derive(LogicBlock)]
pub struct Fifo {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub push: Flag<In>,
    pub d: Bus<In>,
    pub pop: Flag<In>,
    pub valid: Flag<Out>,
    pub q: Bus<Out>,
    fetch: Flag<Local>,
    records: Sub<Ram>,
    stored: Tally,
    tail: Reg,
    head: Reg,
    fetched: FlagReg,
}

impl Fifo {
    pub const LATENCY: usize = 2;

    pub fn new(record: &Shape<Lanes>, depth: usize) -> Self {
        let address = word(index_bits(depth));
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            push: flag().wire(),
            d: record.wire(),
            pop: flag().wire(),
            valid: flag().wire(),
            q: record.wire(),
            fetch: flag().wire(),
            records: Ram::new(record, depth.next_power_of_two()).into(),
            stored: Tally::new(depth),
            tail: address.register(),
            head: address.register(),
            fetched: flag().register(),
        }
    }
}

impl Logic for Fifo {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, records, stored);
        dff_setup!(self, clock, tail, head, fetched);
        self.fetch.next = self.stored.any.val() & (!self.fetched.q.val() | self.pop.val());
        self.stored.reset.next = self.reset.val();
        self.stored.up.next = self.push.val();
        self.stored.down.next = self.fetch.val();

        self.records.write[0].next = self.push.val().into();
        self.records.write_address.next = self.tail.q.val();
        self.records.d.next = self.d.val();
        self.records.read.next = self.fetch.val();
        self.records.read_address.next = self.head.q.val();
        self.q.next = self.records.q.val();
        self.valid.next = self.fetched.q.val();

        self.fetched.d.next = self.stored.any.val() | (self.fetched.q.val() & !self.pop.val());
        if self.push.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }
        if self.fetch.val() {
            self.head.d.next = self.head.q.val() + 1;
        }
        if self.reset.val() {
            self.tail.d.next = 0.into();
            self.head.d.next = 0.into();
            self.fetched.d.next = false;
        }
    }
}
