use rsfec::internals::hdl::clock_cycle;
use rsfec::internals::pattern::Pattern;

/// The first `count` beats.
pub fn beats(lanes: usize, m: usize, count: usize) -> Vec<Vec<u32>> {
    let mut pattern = Pattern::new(lanes, m);
    pattern.reset.next = true;
    pattern.step.next = true;
    let next = |_| {
        clock_cycle(&mut pattern);
        pattern.reset.next = false;
        pattern.symbols.val().iter().collect()
    };
    (0..count).map(next).collect()
}

#[test]
fn the_bits_are_prbs31_at_any_width() {
    for (lanes, m) in [(1, 3), (1, 8), (5, 12), (32, 8)] {
        let symbols = beats(lanes, m, 200).concat();
        let bits: Vec<u32> =
            symbols.iter().flat_map(|symbol| (0..m).map(move |bit| symbol >> bit & 1)).collect();
        // The first beats are the seed.
        let start = lanes * m + 31 + m;
        assert!((start..bits.len()).all(|index| bits[index] == bits[index - 31] ^ bits[index - 28]));
        assert!(bits[start..].iter().sum::<u32>() as usize > bits.len() / 3);
    }
}
