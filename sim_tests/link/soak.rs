//! Every link under every line coding, on damaged lines, against the model. `scripts/soak` runs the long version.

use rand::seq::index::sample;
use rand::seq::SliceRandom;
use rand::Rng;
use rsfec::Symbol;

use super::ax100;
use super::hardware::assert_receives_as_the_model;
use super::inner::channel::{noisy, RATES};
use super::line::{good, invert, noise, Bits, TestLink};
use crate::support::size;
use crate::support::words::seeded;

/// Any twenty seeds in a row give each of the five links under each of the four codings.
fn random_link(seed: u64, random: &mut impl Rng) -> TestLink {
    let (has_nrzm, has_inner) = (seed % 2 == 1, seed % 4 >= 2);
    let (link, widths): (String, &[usize]) = match seed % 5 {
        0 => ("--link dvb".into(), &[2, 4, 8]),
        1 => (format!("--link ccsds --n 40 --k 32 --interleave {}", random.gen_range(1..=2)), &[1, 2, 4, 8]),
        2 => {
            let marker = ["eb90", "faf320", "d391d391", "034776c7272895b0"].choose(random).unwrap();
            let scrambler = ["none", "ccsds", "ccsds-long", "pn9"].choose(random).unwrap();
            (format!("--marker {marker} --scrambler {scrambler} --n 31 --k 25 --m 5"), &[1, 2, 4, 8, 16])
        }
        3 => ("--link otu --n 16 --k 12 --interleave 2".into(), &[4, 8, 16]),
        _ => ("--link ax100".into(), &[1, 2, 4, 8]),
    };
    let line = match has_inner {
        true => format!("--inner {} --soft-bits {}", RATES.choose(random).unwrap(), random.gen_range(2..=5)),
        false => format!("--line-bits {}", widths.choose(random).unwrap()),
    };
    TestLink::new(&format!("{link} {line}{}", if has_nrzm { " --nrzm" } else { "" }))
}

/// What a demodulator gives for so many `bursts` of frames, with every kind of trouble in them and between them.
pub fn damaged_line(link: &TestLink, bursts: usize, random: &mut impl Rng) -> Vec<Symbol> {
    let bits = match link.format.protocol.has_any_length() {
        true => ax100::troubled_line(link, 3 * bursts, random),
        false => link.troubled_line(bursts, random),
    };
    match link.line.inner {
        Some(_) => link.soft(&noisy(&bits, random.gen_range(0.1..0.4), random)),
        None => bits,
    }
}

/// So many short bursts at any offset and polarity, whose markers have from none to too many wrong bits.
pub fn worn_markers(link: &TestLink, bursts: usize, random: &mut impl Rng) -> Bits {
    let marker_bits = link.marker_bits();
    let mut line = Vec::new();
    for _ in 0..bursts {
        let mut messages = link.messages(link.format.group(), random);
        if link.format.protocol.has_any_length() {
            messages[0].truncate(random.gen_range(1..9));
        }
        let mut burst = link.send(&messages);
        let wrong = random.gen_range(0..=marker_bits / 8 + 1);
        sample(random, marker_bits, wrong).into_iter().for_each(|bit| burst[bit] ^= 1);
        if random.gen_bool(0.3) {
            invert(&mut burst);
        }
        let gap = if random.gen_bool(0.3) { 0 } else { random.gen_range(1..80) };
        line.extend([noise(gap, random), burst].concat());
    }
    line
}

#[test]
#[ignore = "takes half a minute"]
fn soak_links() {
    const TRIES: usize = 20;
    let (first, count, mut totals) = (size("SOAK_SEED", 1), size("SOAK_LINES", 4), [0; 3]);
    for seed in first..first + count {
        let random = &mut seeded(seed);
        let link = random_link(seed, random);
        // A Viterbi decoder takes a cycle for each bit, and is slow to simulate.
        let bits = if link.line.inner.is_some() { 30_000 } else { 20_000 * link.format.line_bits };
        let burst_bits = link.format.period() * if link.is_dvb() { 36 } else { 3 };
        // A line that is too damaged to give a frame would compare nothing.
        let line = (0..TRIES)
            .map(|_| damaged_line(&link, bits.div_ceil(burst_bits), random))
            .find(|line| !good(&link.receive(line)).is_empty())
            .unwrap_or_else(|| panic!("{} receives nothing", link.flags));
        print!("seed {seed}, {}: ", link.flags);
        let counts = assert_receives_as_the_model(&link, &line, random, |_| {});
        println!("{counts:?}");
        totals = [0, 1, 2].map(|fate| totals[fate] + counts[fate]);
    }
    let [good, failed, misframed] = totals;
    println!("{count} lines agree: {good} good frames, {failed} failed and {misframed} misframed");
}
