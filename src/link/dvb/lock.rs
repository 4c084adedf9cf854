//! Keeping step with the sync bytes.

use super::format::{DELAY, MISSES_TO_UNLOCK, SYNCS_FOR_POLARITY, WORD};
use super::search::SyncBytes;
use crate::hdl::prelude::*;

/// Takes up the first place where sync bytes recur, and gives it up when several in a row are missing.
///
/// `first` and `last` say where the byte in hand lies in its word. The other outputs are registers, which that byte
/// has changed a cycle later. Its bits start at `offset`. `locked` is set once the polarity is known, and `filled`
/// once it has been for as long as the deinterleaver's delay.
#[derive(LogicBlock, Default, Documented)]
pub struct PacketLock {
    pub found: SyncBytes<In>,
    pub first: Flag<Out>,
    pub last: Flag<Out>,
    pub offset: Wire<Out>,
    pub inverted: Flag<Out>,
    pub locked: Flag<Out>,
    pub filled: Flag<Out>,
    aligned: Register<Strobe>,
    start: Reg,
    /// Zero at the byte behind the sync byte.
    position: Counter,
    /// Whether the byte in hand is a sync byte, and its first bit.
    seen: Flag<Local>,
    high: Flag<Local>,
    misses: Counter,
    /// The last sync byte's first bit, and a one for each in a row that had it.
    last_high: Register<Strobe>,
    streak: Reg,
    polarity: Register<Strobe>,
    in_lock: Register<Strobe>,
    age: Counter,
    last_position: Const<Number>,
    full_streak: Const<Number>,
}

impl PacketLock {
    pub fn new(found: &SyncBytes) -> Self {
        Self {
            found: found.wire(),
            offset: number(3).wire(),
            start: number(3).reset_to(0).register(),
            position: Counter::new(WORD),
            misses: Counter::one_shot(MISSES_TO_UNLOCK),
            streak: number(SYNCS_FOR_POLARITY - 1).register(),
            age: Counter::one_shot(DELAY + 1),
            last_position: (WORD - 2).into(),
            full_streak: ((1 << (SYNCS_FOR_POLARITY - 1)) - 1).into(),
            ..Self::default()
        }
    }
}

impl Logic for PacketLock {
    #[hdl_gen]
    fn update(&mut self) {
        self.first.next = self.aligned.q.val() & self.position.last.val();
        self.last.next = self.aligned.q.val() & (self.position.value.val() == self.last_position.val());
        self.offset.next = self.start.q.val();
        self.inverted.next = self.polarity.q.val();
        self.locked.next = self.in_lock.q.val();
        self.filled.next = self.in_lock.q.val() & self.age.last.val();

        self.seen.next = false;
        self.high.next = false;
        for i in 0..self.found.sync.len() {
            if self.start.q.val() == i {
                self.seen.next = self.found.sync[i].val().any();
                self.high.next = self.found.window[i].val().any();
            }
            if !self.aligned.q.val() & self.found.valid.val() & self.found.recurring[7 - i].val().any() {
                self.start.d.next = (7 - i).into();
                self.aligned.d.next = true;
            }
        }
        self.position.clear.next = !self.aligned.q.val();
        self.position.step.next = self.found.valid.val();
        self.misses.step.next = self.found.valid.val() & self.first.val();
        self.misses.clear.next = !self.aligned.q.val() | (self.misses.step.val() & self.seen.val());
        self.age.step.next = self.misses.step.val() & !self.age.last.val();
        self.age.clear.next = !self.in_lock.q.val();

        if !self.aligned.q.val() {
            self.streak.d.next = 0.into();
        } else if self.misses.step.val() {
            self.last_high.d.next = self.high.val();
            self.streak.d.next = self.seen.val().into();
            if self.seen.val() & (self.high.val() == self.last_high.q.val()) {
                self.streak.d.next = (self.streak.q.val() << 1) | 1;
                if self.streak.q.val() == self.full_streak.val() {
                    self.in_lock.d.next = !self.in_lock.q.val() | (self.polarity.q.val() == self.high.val());
                    if !self.in_lock.q.val() {
                        self.polarity.d.next = self.high.val();
                    }
                }
            } else if !self.seen.val() & self.misses.last.val() {
                self.aligned.d.next = false;
                self.in_lock.d.next = false;
            }
        }
    }
}
