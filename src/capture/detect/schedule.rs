//! Which windows of a stream to search, and in what order.

use super::basis::Basis;
use super::hints::{Hints, MAX_DEPTH};
use super::window::{Probe, Window, SLICES};
use crate::code::Symbol;

/// Three words of 8-bit symbols, and so two whole ones. Wider symbols get a long window as well.
const WINDOW: usize = 768;
pub const LONG_WINDOW: usize = 12_288;

/// One window in one basis. They sort by urgency.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Task {
    pub weight: usize,
    pub basis: usize,
    pub depth: usize,
    pub length: usize,
    pub index: usize,
    pub probe: Probe,
}

impl Task {
    /// Its window after the `idle_start`, in one of the interleaved words that is not idle there.
    pub fn window(self, stream: &[Symbol], idle_start: usize) -> Option<Window<'_>> {
        let Self { depth, length, index, .. } = self;
        let slots = slots(stream.len() - idle_start, depth, length);
        let first = ((idle_start / depth).saturating_sub(1) + index % slots * stride(length)) * depth;
        let phases = (0..depth).map(|phase| (phase + index + index / slots) % depth);
        let mut windows = phases.map(|phase| Window { stream, depth, start: first + phase, length });
        windows.find(|window| window.symbols().any(|symbol| symbol != stream[window.start]))
    }
}

/// Windows overlap by a third, so that each word lies whole in one.
fn stride(length: usize) -> usize {
    2 * length / 3
}

/// How many windows cover one of the interleaved words' streams.
fn slots(symbols: usize, depth: usize, length: usize) -> usize {
    1 + (symbols / depth).saturating_sub(length).div_ceil(stride(length))
}

/// A task's weight grows with its cost, and with how seldom it is the one that finds the code.
pub fn plan(symbols: usize, bases: &[Basis], hints: &Hints) -> Vec<Task> {
    const SHORTEST_WORD: usize = 3;
    const MAX_LONE_WINDOWS: usize = 64;
    let rare_weight = (bases.len() / 6).max(1);
    let mut tasks = Vec::new();
    for (basis, Basis { field, is_common, .. }) in bases.iter().enumerate() {
        let long = (3 * field.order()).min(LONG_WINDOW);
        for (depth, rank) in hints.depths().zip(1..).filter(|(depth, _)| symbols + 1 >= SHORTEST_WORD * depth)
        {
            for length in [WINDOW].into_iter().chain((long.min(symbols / depth) > WINDOW).then_some(long)) {
                let first = rank * (length / WINDOW) * if *is_common { 1 } else { rare_weight };
                let windows = slots(symbols, depth, length) * depth;
                let task = |weight, index, probe| Task {
                    weight: first * weight,
                    basis,
                    depth,
                    length,
                    index,
                    probe,
                };
                let chains = (0..SLICES * windows.min(3)).map(|index| {
                    task(1 + index * (1 + rank / 4).min(7), index, Probe::Chains { slice: index % SLICES })
                });
                let lone = (0..windows.min(MAX_LONE_WINDOWS))
                    .map(|index| task(8 * rank.min(8) * (1 + 2 * index), index, Probe::LoneWords));
                let is_worthwhile =
                    |task: &Task| task.index == 0 || task.weight <= 8 * MAX_DEPTH * rare_weight;
                tasks.extend(chains.take_while(is_worthwhile).chain(lone.take_while(is_worthwhile)));
            }
        }
    }
    tasks.sort_unstable();
    tasks
}
