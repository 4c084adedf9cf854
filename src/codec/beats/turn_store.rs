//! The state of words that take turns.

use super::format::WordFormat;
use crate::hdl::prelude::*;

/// Any more, and a memory takes the place of the registers.
const MOST_TURNS_IN_REGISTERS: usize = 16;

/// The ports of a store with a value for each turn.
///
/// It steps in the cycles in which `enable` is set. `q` is the `d` of as many steps ago as there are turns, or zero if
/// there was a `clear` or a reset since.
#[derive(LogicBlock)]
pub struct TurnStore {
    pub enable: Flag<In>,
    pub clear: Flag<In>,
    pub d: Bus<In>,
    pub q: Bus<Out>,
}

impl_ports!(TurnStore);

impl TurnStore {
    pub fn slot(word: &WordFormat, value: &Bus) -> Slot<Self> {
        let (value, turns) = (value.untimed(), word.turns);
        let io = Self { enable: flag().wire(), clear: flag().wire(), d: value.wire(), q: value.wire() };
        if turns <= MOST_TURNS_IN_REGISTERS {
            return Slot::new(HeldTurns { io, turns: value.reset_to(0).delay(turns) }).inlined_if(true);
        }
        let values = Ram::new(&value, turns, 0).into();
        Slot::new(StoredTurns { io, values, turn: Counter::new(turns), written: strobe().register() })
    }
}

/// A value for each turn in a shift register. Ports: [`TurnStore`]. A step every cycle.
#[derive(LogicBlock, Documented)]
struct HeldTurns {
    io: TurnStore,
    turns: Delay<Bus>,
}

impl_stage!(HeldTurns, TurnStore);

impl Logic for HeldTurns {
    #[hdl_gen]
    fn update(&mut self) {
        self.turns.enable.next = self.io.enable.val();
        self.turns.clear.next = self.io.clear.val();
        self.turns.d.next = self.io.d.val();
        self.io.q.next = self.turns.q.val();
    }
}

/// A value for each turn in a memory, which reads as zero until every turn has been written.
///
/// Ports: [`TurnStore`]. A step every cycle.
#[derive(LogicBlock, Documented)]
struct StoredTurns {
    io: TurnStore,
    values: Sub<Ram>,
    turn: Counter,
    written: FlagReg,
}

impl_stage!(StoredTurns, TurnStore);

impl Logic for StoredTurns {
    #[hdl_gen]
    fn update(&mut self) {
        self.turn.step.next = self.io.enable.val();
        self.turn.clear.next = self.io.clear.val();
        self.written.d.next =
            !self.io.clear.val() & (self.written.q.val() | (self.io.enable.val() & self.turn.last.val()));
        self.values.write[0].next = self.io.enable.val().into();
        self.values.write_address.next = self.turn.value.val();
        self.values.d.next = self.io.d.val();
        self.values.read.next = self.io.enable.val();
        self.values.read_address.next = (self.turn.value.val() + 1) * !self.turn.last.val();
        self.io.q.next = self.values.q.val() * self.written.q.val();
    }
}
