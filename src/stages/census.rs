//! Counting over a word.

use super::Design;
use crate::hdl::prelude::*;

/// `total` is the number of `flags` set from the cycle marked `first` on, to `bits` bits.
///
/// Latency [`Census::latency`], a beat every cycle.
#[derive(LogicBlock)]
pub struct Census {
    pub clock: ClockIn,
    pub first: Flag<In>,
    pub flags: Bus<In>,
    pub total: Wire<Out>,
    tree: AdderTree,
    restart: Delay<bool>,
    running: Reg,
}

impl Census {
    pub fn latency(flags: usize) -> usize {
        AdderTree::latency(flags) + 1
    }

    pub fn new(flags: usize, bits: usize) -> Self {
        Self {
            clock: clock_in(),
            first: flag().wire(),
            flags: lanes(flags, 1).wire(),
            total: word(bits).wire(),
            tree: AdderTree::new(flags, 1),
            restart: flag().delay(AdderTree::latency(flags)),
            running: word(bits).register(),
        }
    }
}

impl Logic for Census {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, tree, restart, running);
        self.tree.terms.next = self.flags.val();
        self.restart.d.next = self.first.val();
        self.running.d.next = self.running.q.val() * !self.restart.q.val() + self.tree.sum.val();
        self.total.next = self.running.q.val();
    }
}

/// Counts the `symbols` and `bits` that are not zero in a word's error `values`, from `first` on.
///
/// Latency [`Changes::latency`], a beat every cycle.
#[derive(LogicBlock)]
pub struct Changes {
    pub clock: ClockIn,
    pub first: Flag<In>,
    pub values: Bus<In>,
    pub symbols: Wire<Out>,
    pub bits: Wire<Out>,
    nonzero: Delay<Lanes>,
    nonzero_first: Delay<bool>,
    symbol_census: Census,
    set_bits: Delay<Lanes>,
    set_bits_first: Delay<bool>,
    bit_census: Census,
    counted_bits: Const<Word>,
}

impl Changes {
    /// Without erasures every root changes its symbol, so only the counters need more.
    pub fn is_needed(design: &Design) -> bool {
        design.erasures || design.counters
    }

    pub fn latency(design: &Design, width: usize) -> usize {
        usize::from(Self::is_needed(design))
            * (1 + Census::latency(width * Self::counted_bits(design).max(1)))
    }

    fn counted_bits(design: &Design) -> usize {
        usize::from(design.counters) * design.code.m()
    }

    pub fn new(design: &Design, width: usize) -> Self {
        let bits = width * Self::counted_bits(design);
        let lead = |flags: usize| Self::latency(design, width) - Census::latency(flags);
        Self {
            clock: clock_in(),
            first: flag().wire(),
            values: design.symbols(width).wire(),
            symbols: design.count().wire(),
            bits: design.bit_count().wire(),
            nonzero: lanes(width, 1).delay(lead(width)),
            nonzero_first: flag().delay(lead(width)),
            symbol_census: Census::new(width, design.count().bits()),
            set_bits: lanes(bits, 1).delay(lead(bits)),
            set_bits_first: flag().delay(lead(bits)),
            bit_census: Census::new(bits, design.bit_count().bits()),
            counted_bits: Self::counted_bits(design).into(),
        }
    }
}

impl Logic for Changes {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, nonzero, nonzero_first, symbol_census, set_bits, set_bits_first, bit_census);
        for lane in 0..self.values.len() {
            self.nonzero.d[lane].next = self.values[lane].val().any().into();
            for bit in 0..self.counted_bits.index() {
                self.set_bits.d[lane * self.counted_bits.index() + bit].next =
                    self.values[lane].val().get_bit(bit).into();
            }
        }
        self.nonzero_first.d.next = self.first.val();
        self.symbol_census.first.next = self.nonzero_first.q.val();
        self.symbol_census.flags.next = self.nonzero.q.val();
        self.symbols.next = self.symbol_census.total.val();
        self.set_bits_first.d.next = self.first.val();
        self.bit_census.first.next = self.set_bits_first.q.val();
        self.bit_census.flags.next = self.set_bits.q.val();
        self.bits.next = self.bit_census.total.val();
    }
}
