//! Where the errors that shared evaluators find wait for their beats.

mod by_lane;
mod listed;

use super::count;
use super::root_list::RootList;
use crate::hdl::prelude::*;
use crate::stages::Design;

/// The ports of a store.
///
/// `roots` to `round` are the [`Search`](crate::stages::search::Search)'s outputs. `in_use` to `finishing`
/// have a lane for each [`Unit`](super::unit::Unit). The rest are as in
/// [`EvaluatorPorts`](super::EvaluatorPorts). Latencies: [`Latency`]. A beat every cycle.
#[derive(LogicBlock)]
pub struct StorePorts {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub roots: Bus<In>,
    pub valid: Flag<In>,
    pub last: Flag<In>,
    pub round: Wire<In>,
    pub in_use: Bus<In>,
    pub positions: Bus<In>,
    pub values: Bus<In>,
    pub finishing: Bus<In>,
    pub advance: Flag<In>,
    pub read_word: Wire<In>,
    pub read_round: Wire<In>,
    pub errors: Bus<Out>,
}

impl_ports!(StorePorts);

impl StorePorts {
    fn new(design: &Design, slots: usize) -> Self {
        let (units, width) = (count(design), design.width());
        let search = usize::from(!is_listed(design));
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            roots: lanes(width * search, 1).wire(),
            valid: flag().wire(),
            last: flag().wire(),
            round: word(design.round().bits() * search).wire(),
            in_use: lanes(units, 1).wire(),
            positions: lanes(units, RootList::position_bits(design)).wire(),
            values: design.symbols(units).wire(),
            finishing: lanes(units, 1).wire(),
            advance: flag().wire(),
            read_word: design.word_index(slots).wire(),
            read_round: design.round().wire(),
            errors: design.symbols(width).wire(),
        }
    }
}

/// A store's latencies.
pub struct Latency {
    /// From a word's last error until that is being written.
    pub write: usize,
    /// From a read address to its errors.
    pub read: usize,
}

impl Latency {
    pub fn of(design: &Design) -> Self {
        if is_listed(design) {
            listed::ListStore::latency(design)
        } else {
            by_lane::LaneStore::LATENCY
        }
    }
}

/// A memory as wide as the bus needs almost no logic, but it takes the errors of only one unit. Where it would
/// hold little but zeros, its block RAMs also crowd those of the frame buffer away from their registers.
pub fn is_listed(design: &Design) -> bool {
    const LANES_FOR_AN_ERROR: usize = 4;
    const FEWEST_LANES: usize = 16;
    count(design) > 1 || design.width() >= FEWEST_LANES.max(LANES_FOR_AN_ERROR * design.capacity())
}

pub fn build(design: &Design, slots: usize) -> Slot<StorePorts> {
    if is_listed(design) {
        Slot::new(listed::ListStore::new(design, slots))
    } else {
        Slot::new(by_lane::LaneStore::new(design, slots))
    }
}
