//! The ring of RAM behind a queue.

use super::prelude::*;

/// A ring of so many rows is a block RAM in every family. Asking for one lets it use the RAM's own output register.
const FEWEST_BLOCK_RAM_ROWS: usize = 256;

/// Rows of RAM, which are written at a tail and leave at a head.
///
/// `write` adds `d`, and `discard` in the next cycle keeps it out of the RAM. `full` says that this write takes the
/// first of the spare rows. What has been written can leave once there is a `commit`, which may be left open. Until then,
/// a write with `rewind` starts again behind the last commit. Latency [`Ring::latency`], a row every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Ring<L: Layout> {
    pub write: Flag<In>,
    pub d: L::Wires<In>,
    pub discard: Flag<In>,
    pub commit: Flag<In>,
    pub rewind: Flag<In>,
    pub full: Flag<Out>,
    pub oldest: Stream<L, Out>,
    rows: Sub<Ram>,
    pointers: Pointers,
    committed: Reg,
    row: Wire<Local>,
    /// Steps from the row that is written past the spare ones, to see whether the head is there.
    ahead: Vec<Successor>,
    late_row: Delay<Wire>,
    late_write: Delay<Strobe>,
    late_d: Delay<L>,
    fetched: Delay<Flag>,
}

impl<L: Layout> Ring<L> {
    /// A ring of at least so many `rows`, of which one or more are `spare`.
    pub fn new(row: &L, rows: usize, spare: usize, ram_registers: usize) -> Self {
        let (row, pointers) = (row.untimed(), Pointers::new(rows, Successor::new));
        let pointer = pointers.row.shape().clone();
        let ram = Ram::new(&row, 1 << pointer.bits(), ram_registers)
            .in_block_ram_if(ram_registers > 0 && rows >= FEWEST_BLOCK_RAM_ROWS);
        Self {
            d: row.wire::<In>(),
            discard: flag().tied(false),
            commit: flag().tied(true),
            rewind: flag().tied(false),
            oldest: row.stream(),
            fetched: strobe().delay(ram.latency()),
            rows: ram.into(),
            committed: pointer.register(),
            row: pointer.wire(),
            ahead: (0..spare).map(|_| Successor::new(rows)).collect(),
            late_row: number(pointer.bits()).delay(1),
            pointers,
            late_d: row.delay(1),
            ..Self::default()
        }
    }

    /// From a write to the same row on `oldest`, if it is committed in the cycle between.
    pub fn latency(&self) -> usize {
        2 + self.rows.latency()
    }
}

impl<L: Layout> Logic for Ring<L> {
    #[hdl_gen]
    fn update(&mut self) {
        if self.commit.val() {
            self.committed.d.next = self.pointers.tail.val();
        }
        self.pointers.write.next = self.write.val();
        self.pointers.rewind.next = self.rewind.val() & !self.commit.val();
        self.pointers.mark.next = self.committed.q.val();
        self.row.next = self.pointers.row.val();
        self.late_row.d.next = self.row.val();
        for i in 0..self.ahead.len() {
            self.ahead[i].value.next = self.row.val();
            self.row.next = self.ahead[i].next_value.val();
        }
        self.full.next = self.row.val() == self.pointers.head.val();
        self.late_write.d.next = self.write.val();
        L::join(&self.d, &mut self.late_d.d);
        self.rows.write[0].next = (self.late_write.q.val() & !self.discard.val()).into();
        self.rows.write_address.next = self.late_row.q.val();
        Packed::join(&self.late_d.q, &mut self.rows.d);

        self.rows.read.next = self.oldest.ready.val() | !self.fetched.q.val();
        self.rows.read_address.next = self.pointers.head.val();
        self.fetched.enable.next = self.rows.read.val();
        self.fetched.d.next = self.pointers.head.val() != self.committed.q.val();
        self.pointers.read.next = self.rows.read.val() & self.fetched.d.val();
        self.oldest.valid.next = self.fetched.q.val();
        Unpacked::join(&self.rows.q, &mut self.oldest.payload);
    }
}
