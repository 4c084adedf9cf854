//! A memory's ports, as Verilog expressions.

use crate::hdl::kernel::scope::{Memory, Scope};

pub struct MemoryPorts {
    pub bits: usize,
    pub address_bits: usize,
    pub read_address: &'static str,
    /// When the read port and its registers move, unless they always do.
    pub read: Option<String>,
    /// When each of a row's equal parts is written. A ROM has none.
    pub writes: Vec<String>,
}

impl MemoryPorts {
    pub fn new(memory: &Memory, scope: &Scope, stalls: bool) -> Self {
        let widths = |name: &str| {
            scope.signals.iter().find(|signal| signal.name == name).map_or(&[][..], |signal| &signal.widths)
        };
        let paced = |condition: String| if stalls { format!("advance && {condition}") } else { condition };
        let (read_address, read) = if memory.contents.is_some() {
            ("address", stalls.then(|| "advance".to_owned()))
        } else {
            (
                "read_address",
                Some(if memory.reads_stall { "advance".to_owned() } else { paced("read".into()) }),
            )
        };
        let parts = widths("write").len();
        let write = |part: usize| paced(if parts == 1 { "write".into() } else { format!("write[{part}]") });
        Self {
            bits: widths("q").iter().sum(),
            address_bits: widths(read_address)[0],
            read_address,
            read,
            writes: (0..parts).map(write).collect(),
        }
    }

    /// The bits in each part of a row.
    pub fn part_bits(&self) -> usize {
        self.bits / self.writes.len().max(1)
    }
}

/// Some bits of a vector that has so many in all.
pub fn select(name: &str, all: usize, low: usize, bits: usize) -> String {
    match bits {
        _ if bits == all => name.to_owned(),
        1 => format!("{name}[{low}]"),
        _ => format!("{name}[{}:{low}]", low + bits - 1),
    }
}
