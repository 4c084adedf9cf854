//! Giving the PCS a block in every slot, although the markers are gone.

use super::format::{CONTROL, DATA, GROUP_BLOCKS, IDLE, INVALID, STARTS};
use super::records::Block66;
use crate::hdl::prelude::*;

record! {
    /// A block that is not scrambled, and what the receiver knows of it.
    pub struct Entry {
        block: Block66,
        /// It is the first behind a marker.
        follows_marker: Flag,
        /// It starts the word that ends the lock.
        ends_lock: Flag,
        /// No good frame goes on behind it. The inserter works this out.
        may_precede_idle: Flag,
    }
}

impl Entry {
    pub fn new() -> Self {
        Self { block: Block66::new(), follows_marker: flag(), ends_lock: flag(), may_precede_idle: flag() }
    }
}

/// Queues blocks, and gives one in each `slot`. For each marker but the first, four of them are idles between two frames.
///
/// `taking` marks a slot that takes a block off the queue, and `ending` one whose block ends the lock. Latency
/// [`IdleInserter::QUEUE`] cycles through the queue, and one from a slot to its `block`. A block every cycle.
#[derive(LogicBlock, Documented)]
pub struct IdleInserter {
    pub valid: Flag<In>,
    pub entry: Entry<In>,
    pub slot: Flag<In>,
    pub taking: Flag<Out>,
    pub ending: Flag<Out>,
    pub block: Block66<Out>,
    ring: Sub<Ring<Entry>>,
    starts_frame: Flag<Local>,
    /// As many ones as idle blocks are owed.
    owed: Reg,
    may_insert: FlagReg,
    has_begun: FlagReg,
    inserting: Flag<Local>,
    given: Delay<Block66>,
    starts: Const<Lanes>,
    idle: Const<Number>,
    data: Const<Number>,
    control: Const<Number>,
    invalid: Const<Number>,
}

impl IdleInserter {
    pub const ROWS: usize = 31;
    pub const QUEUE: usize = 3;

    pub fn new() -> Self {
        Self {
            valid: flag().wire(),
            entry: Entry::new().wire(),
            slot: flag().wire(),
            taking: flag().wire(),
            ending: flag().wire(),
            block: Block66::new().wire(),
            ring: Sub::inlined(Ring::new(&Entry::new(), Self::ROWS, 1, 0)),
            starts_frame: flag().wire(),
            owed: number(2 * GROUP_BLOCKS).reset_to(0).register(),
            may_insert: strobe().register(),
            has_begun: strobe().register(),
            inserting: flag().wire(),
            given: Block66::new().delay(1),
            starts: STARTS.into_iter().collect(),
            idle: usize::from(IDLE).into(),
            data: DATA.into(),
            control: CONTROL.into(),
            invalid: INVALID.into(),
        }
    }
}

impl Logic for IdleInserter {
    #[hdl_gen]
    fn update(&mut self) {
        self.ring.write.next = self.valid.val();
        Entry::join(&self.entry, &mut self.ring.d);
        self.starts_frame.next = false;
        for i in 0..3 {
            self.starts_frame.next =
                self.starts_frame.val() | ((self.entry.block.low.val() & 255) == self.starts[i].val());
        }
        self.ring.d.may_precede_idle.next = (self.entry.block.header.val() != self.data.val())
            & !(self.starts_frame.val() & (self.entry.block.header.val() == self.control.val()));

        self.inserting.next = self.may_insert.q.val() & self.owed.q.val().get_bit(0);
        self.ring.oldest.ready.next = self.slot.val() & !self.inserting.val();
        self.taking.next = self.ring.oldest.ready.val() & self.ring.oldest.valid.val();
        self.ending.next = self.taking.val() & self.ring.oldest.ends_lock.val();
        if self.taking.val() {
            self.may_insert.d.next = self.ring.oldest.may_precede_idle.val();
            self.has_begun.d.next = true;
            if self.ring.oldest.follows_marker.val() & self.has_begun.q.val() {
                self.owed.d.next = (self.owed.q.val() << 4) | 15;
            }
        } else if self.slot.val() {
            self.owed.d.next = self.owed.q.val() >> 1;
        }

        Block66::join(&self.ring.oldest.block, &mut self.given.d);
        // The queue runs empty only if a whole period has had no gap between frames.
        if self.inserting.val() | !self.ring.oldest.valid.val() {
            self.given.d.header.next = self.control.val();
            self.given.d.low.next = self.idle.val();
            self.given.d.high.next = 0.into();
        }
        if !self.inserting.val() & !self.ring.oldest.valid.val() {
            self.given.d.header.next = self.invalid.val();
        }
        Block66::join(&self.given.q, &mut self.block);
    }
}
