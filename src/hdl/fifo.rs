//! A queue of records.

use super::prelude::*;

/// Holds records, oldest first. The caller sees to it that there is room.
///
/// `push` adds `d`. Latency [`Fifo::LATENCY`] to `oldest`, a record every cycle.
#[derive(LogicBlock, Documented)]
pub struct Fifo<L: Layout> {
    pub push: Flag<In>,
    pub d: L::Wires<In>,
    pub oldest: Stream<L, Out>,
    records: Sub<Ram>,
    stored: Tally,
    pointers: Pointers,
    fetched: FlagReg,
}

impl<L: Layout> Fifo<L> {
    pub const LATENCY: usize = 2;

    /// A queue for at least `depth` records.
    pub fn new(record: &L, depth: usize) -> Self {
        Self {
            push: flag().wire(),
            d: record.wire::<In>(),
            oldest: record.stream(),
            records: Ram::new(record, depth.next_power_of_two(), 0).into(),
            stored: Tally::new(depth),
            pointers: Pointers::new(depth, Successor::binary),
            fetched: strobe().register(),
        }
    }
}

impl<L: Layout> Logic for Fifo<L> {
    #[hdl_gen]
    fn update(&mut self) {
        self.stored.up.next = self.push.val();
        self.pointers.write.next = self.push.val();
        self.records.write[0].next = self.push.val().into();
        self.records.write_address.next = self.pointers.tail.val();
        Packed::join(&self.d, &mut self.records.d);

        self.records.read.next = self.stored.any.val() & (!self.fetched.q.val() | self.oldest.ready.val());
        self.records.read_address.next = self.pointers.head.val();
        self.stored.down.next = self.records.read.val();
        self.pointers.read.next = self.records.read.val();
        self.fetched.d.next = self.stored.any.val() | (self.fetched.q.val() & !self.oldest.ready.val());
        self.oldest.valid.next = self.fetched.q.val();
        Unpacked::join(&self.records.q, &mut self.oldest.payload);
    }
}
