//! Memories, in the form that synthesis tools infer.

use std::fmt::Write;

use rust_hdl::prelude::Verilog;

use super::prelude::*;
use super::register::Edge;

/// A memory with a write port and a read port.
///
/// `write` has one flag for the whole row, or one for each lane. `q` shows the row at `read_address` one
/// cycle after `read`, and then holds it. A row can be read from the cycle after it is written; in the same
/// cycle the answer is undefined.
#[derive(LogicBlock)]
pub struct Ram {
    pub clock: ClockIn,
    pub write: Bus<In>,
    pub write_address: Wire<In>,
    pub d: Bus<In>,
    pub read: Flag<In>,
    pub read_address: Wire<In>,
    pub q: Bus<Out>,
    _rows: Vec<Lanes>,
    _in_block_ram: bool,
    _edge: Edge,
}

impl Ram {
    pub fn new(row: &Shape<Lanes>, depth: usize) -> Self {
        let depth = depth.max(2);
        let address = word(index_bits(depth));
        Self {
            clock: clock_in(),
            write: lanes(1, 1).wire(),
            write_address: address.wire(),
            d: row.wire(),
            read: flag().wire(),
            read_address: address.wire(),
            q: row.wire(),
            _rows: vec![Lanes::zero(&row.masks); depth],
            _in_block_ram: false,
            _edge: Edge::default(),
        }
    }

    /// Gives each lane its own write flag.
    pub fn written_by_lane(self) -> Self {
        Self { write: lanes(self.d.len(), 1).wire(), ..self }
    }

    /// Asks synthesis for block RAM, however shallow the memory is.
    pub fn in_block_ram(self) -> Self {
        Self { _in_block_ram: true, ..self }
    }
}

impl Logic for Ram {
    fn update(&mut self) {
        if self._edge.rose(&self.clock) {
            self.connect();
        }
    }

    /// What a rising edge does: see [`tick`].
    fn connect(&mut self) {
        if self.read.val() {
            self.q.next.clone_from(&self._rows[self.read_address.val().index()]);
            self.q.update_all();
        }
        let by_lane = self.write.len() > 1;
        for lane in (0..self.d.len()).filter(|&lane| self.write[lane * usize::from(by_lane)].val().any()) {
            self._rows[self.write_address.val().index()].0[lane] = self.d[lane];
        }
    }

    fn hdl(&self) -> Verilog {
        let (bits, depth) = (self.d.shape().bits(), self._rows.len());
        let range = if bits > 1 { format!("[{}:0] ", bits - 1) } else { String::new() };
        let style = if self._in_block_ram { ", ram_style = \"block\"" } else { "" };
        let mut code = format!("(* no_rw_check{style} *)\nreg {range}rows [0:{}];\n", depth - 1);
        code += "always @(posedge clock) begin\n";
        if self.write.len() == 1 {
            code += "    if (write) rows[write_address] <= d;\n";
        } else {
            let mut low = 0;
            for (lane, width) in self.d.shape().widths().enumerate() {
                let part = format!("[{}:{low}]", low + width - 1);
                let _ = writeln!(code, "    if (write[{lane}]) rows[write_address]{part} <= d{part};");
                low += width;
            }
        }
        Verilog::Custom(code + "    if (read) q <= rows[read_address];\nend\n")
    }
}

/// A table. `q` is the row at `address`, one cycle later.
#[derive(LogicBlock)]
pub struct Rom {
    pub clock: ClockIn,
    pub address: Wire<In>,
    pub q: Wire<Out>,
    _rows: Vec<u32>,
    _edge: Edge,
}

impl Rom {
    /// From this many address bits on, a block RAM is cheaper than the LUTs.
    const BLOCK_RAM_ADDRESS_BITS: usize = 7;

    pub fn new(address_bits: usize, bits: usize, row: impl Fn(usize) -> u32) -> Self {
        let address_bits = address_bits.max(1);
        Self {
            clock: clock_in(),
            address: word(address_bits).wire(),
            q: word(bits).wire(),
            _rows: (0..1 << address_bits).map(row).collect(),
            _edge: Edge::default(),
        }
    }
}

impl Logic for Rom {
    fn update(&mut self) {
        if self._edge.rose(&self.clock) {
            self.connect();
        }
    }

    /// What a rising edge does: see [`tick`].
    fn connect(&mut self) {
        self.q.next = Word(self._rows[self.address.val().index()]);
        self.q.update_all();
    }

    fn hdl(&self) -> Verilog {
        let bits = self.q.shape().bits();
        let large = self.address.shape().bits() >= Self::BLOCK_RAM_ADDRESS_BITS;
        let style = if large { "(* rom_style = \"block\" *)\n" } else { "" };
        let mut code =
            format!("{style}reg [{}:0] rows [0:{}];\ninitial begin", bits - 1, self._rows.len() - 1);
        for (address, row) in self._rows.iter().enumerate() {
            let gap = if address % 4 == 0 { "\n    " } else { " " };
            let _ = write!(code, "{gap}rows[{address}] = {bits}'h{row:x};");
        }
        Verilog::Custom(code + "\nend\nalways @(posedge clock) q <= rows[address];\n")
    }
}
