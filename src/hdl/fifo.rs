//! A queue of records.

use super::prelude::*;

/// Holds records, oldest first. The caller sees to it that there is room.
///
/// `push` adds `d`. While `valid` is set, `q` is the oldest record, and `pop` removes it. Latency
/// [`Fifo::LATENCY`], a record every cycle.
#[derive(LogicBlock, Documented)]
pub struct Fifo<L: Layout> {
    pub push: Flag<In>,
    pub d: L::Wires<In>,
    pub pop: Flag<In>,
    pub valid: Flag<Out>,
    pub q: L::Wires<Out>,
    records: Sub<Ram>,
    stored: Tally,
    tail: Reg,
    head: Reg,
    fetched: FlagReg,
}

impl<L: Layout> Fifo<L> {
    pub const LATENCY: usize = 2;

    /// A queue for at least `depth` records.
    pub fn new(record: &L, depth: usize) -> Self {
        let address = number(index_bits(depth)).reset_to(0);
        Self {
            push: flag().wire(),
            d: record.wire::<In>(),
            pop: flag().wire(),
            valid: flag().wire(),
            q: record.untimed().wire::<Out>(),
            records: Ram::new(record, depth.next_power_of_two(), 0).into(),
            stored: Tally::new(depth),
            tail: address.register(),
            head: address.register(),
            fetched: strobe().register(),
        }
    }
}

impl<L: Layout> Logic for Fifo<L> {
    #[hdl_gen]
    fn update(&mut self) {
        self.stored.up.next = self.push.val();
        self.records.write[0].next = self.push.val().into();
        self.records.write_address.next = self.tail.q.val();
        Packed::join(&self.d, &mut self.records.d);
        if self.push.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }

        self.records.read.next = self.stored.any.val() & (!self.fetched.q.val() | self.pop.val());
        self.records.read_address.next = self.head.q.val();
        self.stored.down.next = self.records.read.val();
        if self.records.read.val() {
            self.head.d.next = self.head.q.val() + 1;
        }
        self.fetched.d.next = self.stored.any.val() | (self.fetched.q.val() & !self.pop.val());
        self.valid.next = self.fetched.q.val();
        Unpacked::join(&self.records.q, &mut self.q);
    }
}
