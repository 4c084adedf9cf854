//! The state of words that take turns.

use super::format::WordFormat;
use crate::hdl::prelude::*;

/// Holds a value for each turn: `q` is the `d` of as many steps ago, or zero if there was a `clear` or a reset since.
///
/// It steps in the cycles in which `enable` is set. A step every cycle.
#[derive(LogicBlock, Documented)]
pub struct TurnStore {
    pub enable: Flag<In>,
    pub clear: Flag<In>,
    pub d: Bus<In>,
    pub q: Bus<Out>,
    turns: Delay<Bus>,
    stored: Sub<StoredTurns>,
}

impl TurnStore {
    /// Any more, and a memory takes the place of the registers.
    const MOST_TURNS_IN_REGISTERS: usize = 16;

    pub fn new(word: &WordFormat, value: &Bus) -> Sub<Self> {
        let (value, is_stored) = (value.untimed(), word.turns > Self::MOST_TURNS_IN_REGISTERS);
        Sub::inlined(Self {
            enable: flag().wire(),
            clear: flag().wire(),
            d: value.wire(),
            q: value.wire(),
            turns: value.only_if(!is_stored).reset_to(0).delay(word.turns),
            stored: Sub::from(StoredTurns::new(&value.only_if(is_stored), word.turns)).only_if(is_stored),
        })
    }
}

impl Logic for TurnStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.turns.enable.next = self.enable.val();
        self.turns.clear.next = self.clear.val();
        self.turns.d.next = self.d.val();
        self.stored.enable.next = self.enable.val();
        self.stored.clear.next = self.clear.val();
        self.stored.d.next = self.d.val();
        self.q.next = self.turns.q.val() | self.stored.q.val();
    }
}

/// A value for each turn in a memory, which reads as zero until every turn has been written.
///
/// Ports: those of a [`TurnStore`]. A step every cycle.
#[derive(LogicBlock, Documented)]
struct StoredTurns {
    enable: Flag<In>,
    clear: Flag<In>,
    d: Bus<In>,
    q: Bus<Out>,
    values: Sub<Ram>,
    turn: Counter,
    written: FlagReg,
}

impl StoredTurns {
    fn new(value: &Bus, turns: usize) -> Self {
        Self {
            enable: flag().wire(),
            clear: flag().wire(),
            d: value.wire(),
            q: value.wire(),
            values: Ram::new(value, turns, 0).into(),
            turn: Counter::new(turns),
            written: flag().reset_to(0).register(),
        }
    }
}

impl Logic for StoredTurns {
    #[hdl_gen]
    fn update(&mut self) {
        self.turn.step.next = self.enable.val();
        self.turn.clear.next = self.clear.val();
        self.written.d.next =
            !self.clear.val() & (self.written.q.val() | (self.enable.val() & self.turn.last.val()));
        self.values.write[0].next = self.enable.val().into();
        self.values.write_address.next = self.turn.value.val();
        self.values.d.next = self.d.val();
        self.values.read.next = self.enable.val();
        self.values.read_address.next = (self.turn.value.val() + 1) * !self.turn.last.val();
        self.q.next = self.values.q.val() * self.written.q.val();
    }
}
