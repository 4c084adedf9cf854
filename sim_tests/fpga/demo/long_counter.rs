use rsfec::internals::hdl::clock_cycle;
use rsfec::internals::long_counter::LongCounter;
use rsfec::internals::protocol::{LARGEST_VALUE, LIMBS, VALUE_BITS};

#[test]
fn carries_reach_the_upper_limbs() {
    let cycles = 20_000;
    let mut counter = LongCounter::new(VALUE_BITS);
    for cycle in 0..cycles + LIMBS {
        counter.amount.next = if cycle < cycles { LARGEST_VALUE } else { 0 }.into();
        clock_cycle(&mut counter);
    }
    let limbs: Vec<u32> = counter.limbs.val().iter().collect();
    assert_eq!(limbs.iter().rfold(0, |sum, &limb| sum << VALUE_BITS | limb as usize), cycles * LARGEST_VALUE);
    assert_eq!(limbs[2], 1);
}
