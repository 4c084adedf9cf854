//! A queue of wide values in a narrow memory.

use crate::hdl::prelude::*;

/// Stores each value as a few rows, one after another. The caller sees to it that there is room.
///
/// `push` adds `d`, and `pop`, from two cycles later on, fetches the oldest value. Each comes at most once in as many
/// cycles as a value has rows, which is also the latency from `pop` to `q`.
#[derive(LogicBlock, Documented)]
pub struct SerialStore {
    pub push: Flag<In>,
    pub d: Bus<In>,
    pub pop: Flag<In>,
    pub q: Bus<Out>,
    gathered: Bus<Local>,
    leaving: Delay<Bus>,
    writing: FlagReg,
    written: Counter,
    tail: Reg,
    memory: Sub<Ram>,
    reading: FlagReg,
    fetched: Counter,
    head: Reg,
    arriving: Delay<Bus>,
    /// The rows have the widest lane in every place.
    masks: Const<Lanes>,
    width: Const<Number>,
    earlier: Const<Number>,
    _rows: usize,
}

impl SerialStore {
    /// For so many values, each in at most `rows` rows.
    pub fn new(value: &Bus, rows: usize, count: usize) -> Self {
        let (width, bits) = (value.lanes().div_ceil(rows), value.widths().max().unwrap_or(0));
        let rows = value.lanes().div_ceil(width);
        let address = number(index_bits(rows * count)).reset_to(0);
        Self {
            push: flag().wire(),
            d: value.wire(),
            pop: flag().wire(),
            q: value.wire(),
            gathered: lanes(rows * width, bits).wire(),
            leaving: lanes(rows * width, bits).delay(1),
            writing: strobe().register(),
            written: Counter::new(rows),
            tail: address.register(),
            memory: Ram::new(&lanes(width, bits), 1 << address.bits(), 0).into(),
            reading: strobe().register(),
            fetched: Counter::new(rows),
            head: address.register(),
            arriving: lanes((rows - 1) * width, bits).delay(1),
            masks: value.widths().map(|bits| (1u32 << bits) - 1).collect(),
            width: width.into(),
            earlier: ((rows - 1) * width).into(),
            _rows: rows,
        }
    }

    pub fn latency(&self) -> usize {
        self._rows
    }
}

impl Logic for SerialStore {
    #[hdl_gen]
    fn update(&mut self) {
        if self.push.val() {
            self.leaving.d.next = self.d.val();
        } else {
            self.leaving.d.next = self.leaving.q.val() >> self.width.val();
        }
        self.written.step.next = self.writing.q.val();
        self.writing.d.next = self.push.val() | (self.writing.q.val() & !self.written.last.val());
        self.memory.write[0].next = self.writing.q.val().into();
        self.memory.write_address.next = self.tail.q.val();
        self.memory.d.next = self.leaving.q.val();
        if self.writing.q.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }

        self.fetched.step.next = self.pop.val() | self.reading.q.val();
        self.reading.d.next = self.fetched.step.val() & !self.fetched.last.val();
        self.memory.read_address.next = self.head.q.val();
        if self.fetched.step.val() {
            self.head.d.next = self.head.q.val() + 1;
        }
        self.gathered.next = self.arriving.q.val() | (self.memory.q.val() << self.earlier.val());
        self.arriving.d.next = self.gathered.val() >> self.width.val();
        self.q.next = self.gathered.val() & self.masks.val();
    }
}
