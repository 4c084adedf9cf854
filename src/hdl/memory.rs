//! Memories. The exporter writes them in the form that synthesis tools infer.

use std::collections::VecDeque;

use documented::Documented;
use rust_hdl::prelude::{Block, In, Logic, Out, Probe};

use super::kernel::edge::Edge;
use super::kernel::scope::{describe, Memory, Part};
use super::lanes::Lanes;
use super::record::Layout;
use super::signal::{flag, index_bits, lanes, number, Bus, Flag, Wire};
use super::value::{Number, Value};

/// A memory with a write port and a read port.
///
/// `write` has one flag for the whole row, or one for each of its equal parts. `q` is the row at `read_address`
/// after [`Ram::latency`] cycles in which `read` is set, which may be left open. A row can be read from the cycle
/// after it is written; in the same cycle the answer is undefined.
#[derive(Default, Documented)]
pub struct Ram {
    pub write: Bus<In>,
    pub write_address: Wire<In>,
    pub d: Bus<In>,
    pub read: Flag<In>,
    pub read_address: Wire<In>,
    pub q: Bus<Out>,
    memory: Memory,
    rows: Vec<Lanes>,
    /// The rows on their way through the output registers.
    fetched: VecDeque<Lanes>,
}

impl Ram {
    pub fn new(row: &impl Layout, rows: usize, output_registers: usize) -> Self {
        let (row, rows) = (row.packed(), rows.max(2));
        let (address, zero) = (number(index_bits(rows)), Lanes::filled(0, row.lanes()));
        let mut q: Bus<Out> = row.wire();
        q.connect();
        Self {
            write: lanes(1, 1).wire(),
            write_address: address.wire(),
            d: row.wire(),
            read: flag().tied(true),
            read_address: address.wire(),
            q,
            memory: Memory { rows, output_registers, ..Memory::default() },
            rows: vec![zero.clone(); rows],
            fetched: vec![zero; output_registers].into(),
        }
    }

    pub fn latency(&self) -> usize {
        1 + self.memory.output_registers
    }

    /// Cuts a row into so many equal parts, each with its own write flag.
    pub fn written_in_parts(self, parts: usize) -> Self {
        Self { write: lanes(parts, 1).wire(), ..self }
    }

    /// Asks synthesis for block RAM, however shallow the memory is.
    pub fn in_block_ram_if(self, in_block_ram: bool) -> Self {
        Self { memory: Memory { in_block_ram, ..self.memory }, ..self }
    }

    /// Puts the read port on a stream: the core's `advance` takes the place of `read`.
    pub fn with_stalling_reads(self) -> Self {
        Self { memory: Memory { reads_stall: true, ..self.memory }, ..self }
    }

    fn rising_edge(&mut self, edge: Edge) {
        if if self.memory.reads_stall { edge.advance } else { self.read.val() } {
            self.fetched.push_back(self.rows[self.read_address.val().index()].clone());
            self.q.next = self.fetched.pop_front().expect("a row was just added");
            self.q.update_all();
        }
        let part = self.d.len() / self.write.len();
        for first in
            (0..self.write.len()).filter(|&flag| self.write[flag].val().any()).map(|flag| flag * part)
        {
            let row = &mut self.rows[self.write_address.val().index()];
            (first..first + part).for_each(|lane| row.0[lane] = self.d[lane]);
        }
    }
}

/// A table. `q` is the row at `address`.
///
/// Latency one cycle more than its output registers, a row every cycle.
#[derive(Default, Documented)]
pub struct Rom {
    pub address: Wire<In>,
    pub q: Wire<Out>,
    memory: Memory,
    fetched: VecDeque<u32>,
}

impl Rom {
    /// With fewer address bits, a column is one LUT6 or a few LUT4s.
    pub const FEWEST_BLOCK_RAM_BITS: usize = 7;

    pub fn new(address: &Wire, bits: usize, output_registers: usize, row: impl Fn(usize) -> u32) -> Self {
        let rows = 1 << address.bits().max(1);
        let mut q: Wire<Out> = number(bits).beside(address).after(1 + output_registers).wire();
        q.connect();
        let (in_block_ram, contents) =
            (address.bits() >= Self::FEWEST_BLOCK_RAM_BITS, Some((0..rows).map(row).collect()));
        Self {
            address: number(index_bits(rows)).wire(),
            q,
            memory: Memory { rows, output_registers, in_block_ram, reads_stall: false, contents },
            fetched: vec![0; output_registers].into(),
        }
    }

    fn rising_edge(&mut self, _: Edge) {
        self.fetched.extend(self.memory.contents.as_ref().map(|rows| rows[self.address.val().index()]));
        self.q.next = Number(self.fetched.pop_front().expect("a row was just added"));
        self.q.update_all();
    }
}

/// Written out so that the simulator looks at the inputs only on an edge.
macro_rules! impl_memory {
    ($memory:ty: $($port:ident),+) => {
        impl Logic for $memory {
            fn update(&mut self) {}
        }

        impl Block for $memory {
            fn connect_all(&mut self) {
                if let Some(edge) = Edge::current().filter(|edge| edge.moves()) {
                    self.rising_edge(edge);
                }
            }

            fn update_all(&mut self) {}

            fn has_changed(&self) -> bool {
                self.q.has_changed()
            }

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                probe.visit_start_scope(name, self);
                describe(|scope| scope.part = Part::Memory(self.memory.clone()));
                $(self.$port.accept(stringify!($port), probe);)+
                probe.visit_end_scope(name, self);
            }
        }
    };
}

impl_memory!(Ram: write, write_address, d, read, read_address, q);
impl_memory!(Rom: address, q);
