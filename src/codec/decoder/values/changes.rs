//! How much a word is changed.

use super::ports::ValueSpec;
use crate::codec::prelude::*;

/// Counts the symbols and the bits that are not zero in a word's error `values`, from `first` on.
///
/// Latency one cycle more than the slower [`OnesCounter`]'s, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct ChangeCounter {
    pub first: Flag<In>,
    pub values: Bus<In>,
    pub changes: Changes<Out>,
    late_first: Delay<Flag>,
    nonzero: Delay<Bus>,
    symbols: OnesCounter,
    late_symbols: Delay<Wire>,
    set_bits: Delay<Bus>,
    bits: OnesCounter,
    counted_bits: Const<Number>,
}

impl ChangeCounter {
    /// It is left out unless the spec counts changes.
    pub fn new(word: &WordFormat, spec: &ValueSpec, values: &Bus) -> Sub<Self> {
        let most = spec.most;
        let (counted_bits, is_needed) = (word.code.m() * most.bits.min(1), spec.counts_changes(word));
        let flags = |count: usize| lanes(count, 1).beside(values).delay(1);
        let (nonzero, set_bits) = (flags(values.lanes()), flags(values.lanes() * counted_bits));
        let symbols = OnesCounter::new(nonzero.q.shape(), most.symbol_count().bits());
        let bits = OnesCounter::new(set_bits.q.shape(), most.bit_count().bits());
        let due = symbols.total.cycle().max(bits.total.cycle());
        Sub::from(Self {
            first: flag().beside(values).wire(),
            values: values.wire(),
            changes: Changes::new(most).at(if is_needed { due } else { values.cycle() }).wire(),
            late_first: flag().delay(1),
            nonzero,
            late_symbols: symbols.total.shape().delay_to(due),
            symbols,
            set_bits,
            bits,
            counted_bits: counted_bits.into(),
        })
        .only_if(is_needed)
    }
}

impl Logic for ChangeCounter {
    #[hdl_gen]
    fn update(&mut self) {
        for lane in 0..self.values.len() {
            self.nonzero.d[lane].next = self.values[lane].val().any().into();
            for bit in 0..self.counted_bits.index() {
                self.set_bits.d[lane * self.counted_bits.index() + bit].next =
                    self.values[lane].val().get_bit(bit).into();
            }
        }
        self.late_first.d.next = self.first.val();
        self.symbols.first.next = self.late_first.q.val();
        self.symbols.flags.next = self.nonzero.q.val();
        self.late_symbols.d.next = self.symbols.total.val();
        self.changes.symbols.next = self.late_symbols.q.val();
        self.bits.first.next = self.late_first.q.val();
        self.bits.flags.next = self.set_bits.q.val();
        self.changes.bits.next = self.bits.total.val();
    }
}
