//! A plain copy of a block's hierarchy, for the exporter.
//!
//! RustHDL's probe sees only names, widths and syntax trees. The parts that have more to tell, such as a
//! constant's value or a memory's depth, [`describe`] it while the probe is with them.

use std::cell::RefCell;

use rust_hdl::prelude::{AtomKind, Block, Probe, Verilog};

use crate::hdl::value::Algebra;

/// The child whose signals are its parent's ports.
pub const PORTS: &str = "io";

/// A signal or a constant. A field of a record is named `record$field`.
pub struct Declared {
    pub name: String,
    pub kind: AtomKind,
    pub is_bus: bool,
    pub is_clock: bool,
    pub algebra: Algebra,
    /// Whether its own block reaches it through [`PORTS`].
    pub bundled: bool,
    pub widths: Vec<usize>,
    /// The lanes of a constant, or of an input while nothing drives it.
    pub value: Option<Vec<u64>>,
    /// What a reset puts into each lane, if this is a register's output.
    pub reset: Option<u32>,
}

impl Declared {
    /// The name in its own block's update.
    pub fn own_path(&self) -> String {
        if self.bundled {
            format!("{PORTS}${}", self.name)
        } else {
            self.name.clone()
        }
    }
}

/// What kind of block a scope is.
#[derive(Default)]
pub enum Part {
    /// Its `code` says what it does.
    #[default]
    Logic,
    Flops(Flops),
    Memory(Memory),
    /// The clock, reset and `advance` of the block that holds it.
    Domain,
    /// A child that this configuration leaves out. Its outputs are zero.
    Absent,
}

/// Flip-flops from `d` to `q`.
#[derive(Clone, Copy)]
pub struct Flops {
    pub cycles: usize,
    /// Whether `d` is `q` unless it is assigned.
    pub holds: bool,
    /// Whether `d` comes from outside the clock's domain.
    pub synchronises: bool,
}

/// A RAM, or with `contents`, a ROM.
#[derive(Clone, Default)]
pub struct Memory {
    pub rows: usize,
    /// Registers behind the read port.
    pub output_registers: usize,
    /// Whether it belongs in block RAM. Otherwise synthesis chooses.
    pub in_block_ram: bool,
    /// Whether `advance` paces the reads, in the place of `read`.
    pub reads_stall: bool,
    pub contents: Option<Vec<u32>>,
}

/// What a block that is exported as a module of its own says about itself.
#[derive(Clone, Copy)]
pub struct Module {
    pub type_name: &'static str,
    pub docs: &'static str,
    /// Whether a mapper for four-input LUTs does better if it is not flattened.
    pub mapped_apart: bool,
    /// Whether no synthesis may flatten it.
    pub is_sealed: bool,
}

/// A block.
#[derive(Default)]
pub struct Scope {
    pub name: String,
    pub part: Part,
    pub module: Option<Module>,
    /// Whether all of it waits for `advance`.
    pub stalls: bool,
    /// The places on the chip that a floorplan fixes: of a memory's blocks, or of flip-flops that it adds to a core.
    pub anchors: Vec<String>,
    pub code: Verilog,
    pub signals: Vec<Declared>,
    pub children: Vec<Scope>,
}

thread_local! {
    /// The scopes that [`Scope::of`] has entered and not yet left.
    static OPEN: RefCell<Vec<Scope>> = const { RefCell::new(Vec::new()) };
}

/// Adds to the innermost open scope. It does nothing under any other probe.
pub fn describe(add: impl FnOnce(&mut Scope)) {
    OPEN.with_borrow_mut(|open| open.last_mut().map(add));
}

/// Adds to each scope that `visit` shows the probe. A `Vec` of blocks shows several.
pub fn describe_children(visit: impl FnOnce(), add: impl FnMut(&mut Scope)) {
    let mut earlier = 0;
    describe(|parent| earlier = parent.children.len());
    visit();
    describe(|parent| parent.children[earlier..].iter_mut().for_each(add));
}

impl Scope {
    pub fn of(block: &dyn Block) -> Self {
        OPEN.set(vec![Self::default()]);
        block.accept("top", &mut Reader);
        OPEN.take().remove(0).children.remove(0)
    }
}

struct Reader;

impl Probe for Reader {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let scope = Scope { name: name.to_owned(), code: block.hdl(), ..Scope::default() };
        OPEN.with_borrow_mut(|open| open.push(scope));
    }

    fn visit_end_scope(&mut self, name: &str, _: &dyn Block) {
        let scope = OPEN.with_borrow_mut(Vec::pop).expect("a scope is open");
        describe(|parent| {
            if name == PORTS {
                parent.signals.splice(..0, scope.signals);
            } else {
                parent.children.push(scope);
            }
        });
    }
}
