//! The memory of the queue in front of the solver.

use crate::codec::prelude::*;

/// The ports of that memory. The caller sees to it that there is room.
///
/// `write` gives the sums `d` of the word that has this `turn`, and `push` says that they end a frame. `pop`, from two
/// cycles later on, fetches the oldest word into `q`. `last_turn` says that this is its frame's last.
#[derive(LogicBlock, Default)]
pub struct SyndromeStore {
    pub write: Flag<In>,
    pub turn: Wire<In>,
    pub push: Flag<In>,
    pub d: Bus<In>,
    pub pop: Flag<In>,
    pub last_turn: Flag<Out>,
    pub q: Bus<Out>,
    _latency: usize,
}

impl_ports!(SyndromeStore);

impl SyndromeStore {
    /// For so many frames, with each word's `sums` in at most so many `rows`.
    pub fn slot(word: &WordFormat, sums: &Bus, rows: usize, frames: usize) -> Slot<Self> {
        let io = Self {
            turn: word.turn().wire(),
            d: sums.wire(),
            q: sums.wire(),
            _latency: sums.lanes().div_ceil(sums.lanes().div_ceil(rows)),
            ..Self::default()
        };
        if rows > 1 {
            return Slot::new(SerialStore::new(io, sums, frames));
        }
        let words = Ram::new(sums, word.stored_words(frames), 0).into();
        let (slot, head) = (Counter::new(frames), WordCounter::new(word, frames));
        Slot::new(WordStore { io, words, slot, head, turn_bits: word.turn().bits().into() }).inlined_if(true)
    }

    /// From `pop` to `q`: a cycle for each row of a word.
    pub fn latency(&self) -> usize {
        self._latency
    }
}

/// Stores the sums in their word's row after every beat, so that the last beat leaves the result.
///
/// Ports: [`SyndromeStore`]. A word in and out every cycle.
#[derive(LogicBlock, Documented)]
struct WordStore {
    io: SyndromeStore,
    words: Sub<Ram>,
    slot: Counter,
    head: WordCounter,
    turn_bits: Const<Number>,
}

impl_stage!(WordStore, SyndromeStore);

impl Logic for WordStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.slot.step.next = self.io.push.val();
        self.words.write[0].next = self.io.write.val().into();
        self.words.write_address.next = (self.slot.value.val() << self.turn_bits.val()) | self.io.turn.val();
        self.words.d.next = self.io.d.val();
        self.head.step.next = self.io.pop.val();
        self.words.read.next = self.io.pop.val();
        self.words.read_address.next = self.head.index.val();
        self.io.last_turn.next = self.head.last_turn.val();
        self.io.q.next = self.words.q.val();
    }
}

/// Stores each word's syndromes as a few rows of a narrow memory, one after another.
///
/// Ports: [`SyndromeStore`], for frames of one word. A word in and out once in as many cycles as it has rows.
#[derive(LogicBlock, Documented)]
struct SerialStore {
    io: SyndromeStore,
    leaving: Delay<Bus>,
    writing: FlagReg,
    written: Counter,
    pointers: Pointers,
    memory: Sub<Ram>,
    reading: FlagReg,
    fetched: Counter,
    gathered: Lookback,
    /// The rows have the widest lane in every place.
    masks: Const<Lanes>,
    width: Const<Number>,
}

impl_stage!(SerialStore, SyndromeStore);

impl SerialStore {
    fn new(io: SyndromeStore, value: &Bus, count: usize) -> Self {
        let rows = io.latency();
        let (width, bits) = (value.lanes().div_ceil(rows), value.widths().max().unwrap_or(0));
        Self {
            io,
            leaving: lanes(rows * width, bits).delay(1),
            writing: strobe().register(),
            written: Counter::new(rows),
            pointers: Pointers::new(rows * count, Successor::binary),
            memory: Ram::new(&lanes(width, bits), (rows * count).next_power_of_two(), 0).into(),
            reading: strobe().register(),
            fetched: Counter::new(rows),
            gathered: Lookback::new(&lanes(width, bits), (rows - 1) * width).without_reset(),
            masks: value.widths().map(|bits| (1u32 << bits) - 1).collect(),
            width: width.into(),
        }
    }
}

impl Logic for SerialStore {
    #[hdl_gen]
    fn update(&mut self) {
        if self.io.push.val() {
            self.leaving.d.next = self.io.d.val();
        } else {
            self.leaving.d.next = self.leaving.q.val() >> self.width.val();
        }
        self.written.step.next = self.writing.q.val();
        self.writing.d.next = self.io.push.val() | (self.writing.q.val() & !self.written.last.val());
        self.memory.write[0].next = self.writing.q.val().into();
        self.memory.write_address.next = self.pointers.tail.val();
        self.memory.d.next = self.leaving.q.val();
        self.pointers.write.next = self.writing.q.val();

        self.fetched.step.next = self.io.pop.val() | self.reading.q.val();
        self.reading.d.next = self.fetched.step.val() & !self.fetched.last.val();
        self.memory.read_address.next = self.pointers.head.val();
        self.pointers.read.next = self.fetched.step.val();
        self.io.last_turn.next = true;
        self.gathered.step.next = true;
        self.gathered.d.next = self.memory.q.val();
        self.io.q.next = self.gathered.q.val() & self.masks.val();
    }
}
