//! The list of erasures.

use rsfec::internals::decoder::syndromes::ErasureList;
use rsfec::internals::hdl::{clock_cycle, Layout, Wires};
use rsfec::internals::stream::Beat;

use crate::support::blocks::symbols;
use crate::support::traffic::plan;

#[test]
fn the_erasure_list_holds_the_locators_of_a_whole_beat_and_an_earlier_symbol() {
    let plan = plan("decoder --n 12 --k 6 --m 4 --lanes 4 --erasures --root-step 2");
    let word = &plan.frame().word;
    let mut list = ErasureList::new(word, &Beat::of_word(word).at(0));
    list.beat.valid.next = true;
    for flags in [[0u32, 1, 0, 0], [0, 0, 0, 0], [1, 1, 1, 1]] {
        list.beat.erased.next = flags.into_iter().collect();
        clock_cycle(&mut list);
    }
    (1..list.locators.cycle()).for_each(|_| clock_cycle(&mut list));
    let locators = [3, 2, 1, 0, 10].map(|degree| plan.code().beta_pow(degree));
    assert_eq!(symbols(list.locators.val()), [&locators[..], &[0, 0]].concat());
}
