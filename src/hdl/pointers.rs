//! The two ends of a queue in a ring of memory.

use super::prelude::*;

/// `write` moves the `tail` on by a row, and `read` the `head`. Both are registers, which a reset sets to row 0.
///
/// A write goes on from `row`. That is the tail, or the `mark` while `rewind` is set; both may be left open. The
/// caller sees to it that neither end passes the other. Latency one cycle, a step of each every cycle.
#[derive(LogicBlock, Default)]
pub struct Pointers {
    pub write: Flag<In>,
    pub rewind: Flag<In>,
    pub mark: Wire<In>,
    pub read: Flag<In>,
    pub row: Wire<Out>,
    pub tail: Wire<Out>,
    pub head: Wire<Out>,
    tail_row: Reg,
    head_row: Reg,
    next_tail: Successor,
    next_head: Successor,
}

impl Pointers {
    /// For at least so many `rows`, which are visited in the `order` of a [`Successor`].
    pub fn new(rows: usize, order: fn(usize) -> Successor) -> Self {
        let (next_tail, next_head) = (order(rows), order(rows));
        let row = next_tail.value.shape().reset_to(0);
        Self {
            write: flag().wire(),
            rewind: flag().tied(false),
            mark: row.tied(Number(0)),
            read: flag().wire(),
            row: row.wire(),
            tail: row.wire(),
            head: row.wire(),
            tail_row: row.register(),
            head_row: row.register(),
            next_tail,
            next_head,
        }
    }

    /// For a head that names the last row read, and not the next. The tail then starts at row 1.
    pub fn with_tail_ahead(self) -> Self {
        Self { tail_row: self.tail.shape().reset_to(1).register(), ..self }
    }
}

impl Logic for Pointers {
    #[hdl_gen]
    fn update(&mut self) {
        self.tail.next = self.tail_row.q.val();
        self.head.next = self.head_row.q.val();
        self.row.next = self.tail.val();
        if self.rewind.val() {
            self.row.next = self.mark.val();
        }
        self.next_tail.value.next = self.row.val();
        self.next_head.value.next = self.head.val();
        if self.write.val() {
            self.tail_row.d.next = self.next_tail.next_value.val();
        }
        if self.read.val() {
            self.head_row.d.next = self.next_head.next_value.val();
        }
    }
}
