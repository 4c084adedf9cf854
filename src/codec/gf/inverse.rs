//! Inversion in GF(2^m): by a table, or in a subfield.

use super::subfield::SubfieldInverse;
use crate::code::{Field, Symbol};
use crate::hdl::prelude::*;

/// How to invert. Zero gives zero, and either way takes a symbol every cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inverse {
    /// A ROM, with so many registers behind it.
    Table { output_registers: usize },
    /// Three multipliers of half the width, and a small ROM. It needs a field of even width, from 6 bits on.
    Subfield,
}

impl Inverse {
    pub fn build(self, field: &Field, x: &Wire) -> Slot<Pipe<Wire>> {
        match self {
            Self::Table { output_registers } => {
                Slot::new(TableInverse::new(field, x, output_registers)).inlined_if(true)
            }
            Self::Subfield => Slot::new(SubfieldInverse::new(field, x)),
        }
    }
}

/// Looks the inverse up. Ports: a [`Pipe`]. Latency: its ROM's.
#[derive(LogicBlock, Documented)]
struct TableInverse {
    io: Pipe<Wire>,
    inverses: Sub<Rom>,
}

impl_stage!(TableInverse, Pipe<Wire>);

impl TableInverse {
    fn new(field: &Field, x: &Wire, output_registers: usize) -> Self {
        let inverses = Rom::new(x, field.m(), output_registers, |x| field.inv(x as Symbol).into());
        Self { io: Pipe::new(x, inverses.q.shape()), inverses: inverses.into() }
    }
}

impl Logic for TableInverse {
    #[hdl_gen]
    fn update(&mut self) {
        self.inverses.address.next = self.io.input.val();
        self.io.output.next = self.inverses.q.val();
    }
}
