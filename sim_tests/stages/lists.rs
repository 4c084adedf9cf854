//! From flags in lanes to lists.

use rand::Rng;
use rsfec::internals::settle;
use rsfec::internals::stages::compactor::Compactor;
use rsfec::internals::stages::erasures::ErasureList;

use crate::support::blocks::{symbols, tick};
use crate::support::traffic::plan;
use crate::support::words::seeded;

#[test]
fn a_compactor_lists_the_first_flagged_lanes() {
    let random = &mut seeded(1);
    for (width, capacity) in
        [1, 3, 4, 5, 9, 32, 85, 128].into_iter().flat_map(|width| [1, 2, 8, 15].map(|most| (width, most)))
    {
        let mut compactor = Compactor::new(width, capacity);
        for density in [0.0, 0.05, 0.2, 0.5, 1.0] {
            let flags: Vec<bool> = (0..width).map(|_| random.gen_bool(density)).collect();
            compactor.flags.next = flags.iter().copied().collect();
            (0..Compactor::latency(width)).for_each(|_| tick!(compactor));
            let set: Vec<u16> = (0..width as u16).filter(|&lane| flags[usize::from(lane)]).collect();
            let listed = set.len().min(capacity);
            assert_eq!(compactor.count.val(), set.len());
            assert_eq!(symbols(compactor.list.val())[..listed], set[..listed]);
        }
    }
}

#[test]
fn the_erasure_list_holds_the_locators_of_a_whole_beat_and_an_earlier_symbol() {
    let plan = plan("decoder --n 12 --k 6 --m 4 --lanes 4 --erasures --root-step 2");
    let mut list = ErasureList::new(plan.design());
    list.valid.next = true;
    for flags in [[0u32, 1, 0, 0], [0, 0, 0, 0], [1, 1, 1, 1]] {
        list.erased.next = flags.into_iter().collect();
        tick!(list);
    }
    (1..ErasureList::latency(plan.design())).for_each(|_| tick!(list));
    settle(&mut list);
    let locators = [3, 2, 1, 0, 10].map(|degree| plan.code().beta_pow(degree));
    assert_eq!(symbols(list.locators.val()), [&locators[..], &[0, 0]].concat());
}
