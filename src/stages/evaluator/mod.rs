//! Error evaluators: they find the error at each root, and keep it until its beat leaves.

mod changes;
mod divider;
mod horner;
mod parallel;
mod root_list;
mod shared;
mod store;
mod unit;

pub use store::is_listed;

use super::solver::Key;
use super::{Design, Forney};
use crate::hdl::prelude::*;

/// An evaluator's latencies.
pub struct Timing {
    /// From a beat's turn in the sweep until its errors are being stored. For a word's last beat, all are.
    pub stored: usize,
    /// From the last beat's turn until the counts of changes are shown.
    pub counted: usize,
    /// From a read address to its errors.
    pub read: usize,
}

impl Timing {
    pub fn of(design: &Design) -> Self {
        match design.forney {
            Forney::Parallel => parallel::ParallelEvaluator::timing(design),
            Forney::Shared => shared::SharedEvaluator::timing(design),
        }
    }
}

/// The number of evaluators in one engine.
pub fn count(design: &Design) -> usize {
    match design.forney {
        Forney::Parallel => design.width(),
        Forney::Shared => design.capacity().div_ceil(design.fewest_rounds()),
    }
}

/// Whether a table of x^L at every position may replace t − 1 multipliers. It takes a block RAM in each
/// evaluator, so it serves only a single one.
pub fn can_look_up_powers(design: &Design) -> bool {
    const MOST_ADDRESS_BITS: usize = 11;
    design.forney == Forney::Shared
        && design.is_wide()
        && count(design) == 1
        && root_list::RootList::position_bits(design) + index_bits(design.capacity()) <= MOST_ADDRESS_BITS
}

/// What one evaluator's division costs, in general multipliers.
pub fn dividing_multipliers(design: &Design) -> usize {
    1 + 2 * Key::of(design).divisor_terms.min(1) + 2 * usize::from(divider::Divider::inverts_in_logic(design))
}

/// The ports of an evaluator.
///
/// `start` takes a solution and the word's extent, in the cycle in which the
/// [`Search`](super::search::Search) does. `ended` to `round` are that search's outputs. Words are stored in
/// the order of a [`WordCounter`](super::word_counter::WordCounter), and `errors` is beat `read_round` of
/// `read_word`. Latencies: [`Timing`]. A beat every cycle.
#[derive(LogicBlock)]
pub struct EvaluatorPorts {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub start: Flag<In>,
    pub locator: Bus<In>,
    pub numerator: Bus<In>,
    pub divisor: Bus<In>,
    pub length: Wire<In>,
    pub final_round: Wire<In>,
    pub ended: Flag<In>,
    pub odd: Bus<In>,
    pub roots: Bus<In>,
    pub valid: Flag<In>,
    pub first: Flag<In>,
    pub last: Flag<In>,
    pub round: Wire<In>,
    pub changed_symbols: Wire<Out>,
    pub changed_bits: Wire<Out>,
    pub advance: Flag<In>,
    pub read_word: Wire<In>,
    pub read_round: Wire<In>,
    pub errors: Bus<Out>,
}

impl_ports!(EvaluatorPorts);

impl EvaluatorPorts {
    fn new(design: &Design, slots: usize) -> Self {
        let (key, width) = (Key::of(design), design.width());
        let parallel = usize::from(design.forney == Forney::Parallel);
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            start: flag().wire(),
            locator: design.symbols(key.locator_terms * (1 - parallel)).wire(),
            numerator: design.symbols(key.numerator_terms).wire(),
            divisor: design.symbols(key.divisor_terms).wire(),
            length: key.short_length().wire(),
            final_round: design.variable_round().wire(),
            ended: flag().wire(),
            odd: design.symbols(width * parallel).wire(),
            roots: lanes(width, 1).wire(),
            valid: flag().wire(),
            first: flag().wire(),
            last: flag().wire(),
            round: design.round().wire(),
            changed_symbols: word(design.count().bits() * usize::from(design.erasures)).wire(),
            changed_bits: design.bit_count().wire(),
            advance: flag().wire(),
            read_word: design.word_index(slots).wire(),
            read_round: design.round().wire(),
            errors: design.symbols(width).wire(),
        }
    }
}

/// The design's evaluator, or none if the code corrects nothing.
pub fn build(design: &Design, slots: usize) -> Option<Slot<EvaluatorPorts>> {
    (design.capacity() > 0).then(|| match design.forney {
        Forney::Parallel => Slot::new(parallel::ParallelEvaluator::new(design, slots)),
        Forney::Shared => Slot::new(shared::SharedEvaluator::new(design, slots)),
    })
}

/// A memory with a row for each beat of each word in flight.
fn beat_memory(design: &Design, slots: usize, row: &Shape<Lanes>) -> Ram {
    Ram::new(row, design.stored_words(slots) << design.round().bits()).in_block_ram()
}
