//! From lanes to lists, and back, and sums of lanes.

use rand::seq::index::sample;
use rand::Rng;
use rsfec::internals::hdl::{self, clock_cycle, settle, AdderTree, Compactor, Layout, Scatter, Wires};
use rsfec::Symbol;

use crate::support::blocks::{bus, symbols};
use crate::support::words::{random_symbols, seeded};

#[test]
fn a_compactor_lists_the_first_flagged_lanes() {
    let random = &mut seeded(1);
    for (width, capacity) in
        [1, 3, 4, 5, 9, 32, 85, 128].into_iter().flat_map(|width| [1, 2, 8, 15].map(|most| (width, most)))
    {
        let mut compactor = Compactor::slot(&hdl::lanes(width, 1).at(0), capacity, width);
        for density in [0.0, 0.05, 0.2, 0.5, 1.0] {
            let flags: Vec<bool> = (0..width).map(|_| random.gen_bool(density)).collect();
            compactor.flags.next = flags.iter().copied().collect();
            (0..compactor.list.cycle()).for_each(|_| clock_cycle(&mut compactor));
            let set: Vec<u16> = (0..width as u16).filter(|&lane| flags[usize::from(lane)]).collect();
            let listed = set.len().min(capacity);
            assert_eq!(compactor.count.val(), set.len());
            assert_eq!(symbols(compactor.list.val())[..listed], set[..listed]);
        }
    }
}

#[test]
fn a_scatter_puts_each_value_into_its_lane_and_drops_those_past_the_bus() {
    let random = &mut seeded(2);
    for (width, entries) in
        [2, 3, 5, 8, 46, 128].into_iter().flat_map(|width| [1, 2, 3, 8, 15, 33].map(|most| (width, most)))
    {
        let mut scatter = Scatter::new(&hdl::lanes(entries, 9 + 6).at(0), width, 6);
        // From lanes side by side to lanes far apart.
        for span in [entries, entries + 2, 2 * entries, width + entries] {
            let (start, used) = (random.gen_range(0..width), random.gen_range(entries / 2..=entries));
            let mut lanes: Vec<usize> = sample(random, span, used).iter().map(|lane| start + lane).collect();
            lanes.sort_unstable();
            let mut values = [0u16; 1 << 9];
            lanes.iter().for_each(|&lane| values[lane] = random.gen_range(1..1 << 6));
            scatter.list.next = lanes.iter().map(|&lane| (lane as u16) << 6 | values[lane]).collect();
            (0..scatter.values.cycle()).for_each(|_| clock_cycle(&mut scatter));
            assert_eq!(symbols(scatter.values.val()), values[..width], "{lanes:?}");
        }
    }
}

#[test]
fn an_adder_tree_of_any_size_sums_after_its_latency() {
    let random = &mut seeded(3);
    for size in (1..20).chain([64, 65, 128]) {
        let (mut tree, mut sums) = (AdderTree::new(&hdl::lanes(size, 3).at(0), 7), Vec::new());
        for cycle in 0..10 {
            let terms = if cycle == 0 { vec![7; size] } else { random_symbols(size, 3, random) };
            sums.push(terms.iter().sum::<Symbol>());
            tree.terms.next = bus(&terms);
            settle(&mut tree);
            if let Some(due) = usize::checked_sub(cycle, tree.sum.cycle()) {
                assert_eq!(tree.sum.val().0 as Symbol, sums[due]);
            }
            clock_cycle(&mut tree);
        }
    }
}
