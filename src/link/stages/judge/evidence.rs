//! What the markers said of each frame, while it is in the decoder.

use crate::hdl::prelude::*;
use crate::link::stages::Evidence;

/// A short queue in a shift register, which needs only one pointer.
///
/// `push` adds `notes`, if there is `room`. `oldest` shows the first, until `pop`. Latency two cycles, an entry every
/// other cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct EvidenceQueue {
    pub notes: Bus<In>,
    pub push: Flag<In>,
    pub room: Flag<Out>,
    pub oldest: Evidence<Out>,
    pub pop: Flag<In>,
    /// The newest first.
    entries: Vec<Delay<Bus>>,
    /// A register keeps the choice of an entry out of the verdict's cycle.
    picked: Delay<Bus>,
    /// The index of the oldest entry, or −1.
    index: Reg,
    filled: Register<Strobe>,
    slots: Const<Number>,
    minus_one: Const<Number>,
}

impl EvidenceQueue {
    pub fn new(evidence: &Evidence, slots: usize) -> Self {
        let (entry, minus_one) = (evidence.packed(), slots.next_power_of_two() - 1);
        Self {
            notes: entry.wire(),
            oldest: evidence.wire(),
            entries: (0..slots).map(|_| entry.delay(1)).collect(),
            picked: entry.delay(1),
            index: number(index_bits(slots)).reset_to(minus_one as u32).register(),
            slots: slots.into(),
            minus_one: minus_one.into(),
            ..Self::default()
        }
    }
}

impl Logic for EvidenceQueue {
    #[hdl_gen]
    fn update(&mut self) {
        self.entries[0].d.next = self.notes.val();
        self.entries[0].enable.next = self.push.val();
        self.picked.d.next = self.entries[0].q.val();
        for i in 1..self.entries.len() {
            self.entries[i].d.next = self.entries[i - 1].q.val();
            self.entries[i].enable.next = self.push.val();
            if self.index.q.val() == i {
                self.picked.d.next = self.entries[i].q.val();
            }
        }
        Unpacked::join(&self.picked.q, &mut self.oldest);
        if self.push.val() != self.pop.val() {
            self.index.d.next = self.index.q.val() + ((self.minus_one.val() * self.pop.val()) | 1);
            self.filled.d.next = self.push.val() & (self.index.q.val() == self.slots.val() - 2);
        }
        self.room.next = !self.filled.q.val();
    }
}
