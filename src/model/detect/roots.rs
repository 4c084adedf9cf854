//! The evenly spaced roots that words share, and how far that is from chance.

use crate::code::{gcd, Field, Symbol, MAX_PARITY};
use crate::model::rates::theory::log2_choose;

/// A codeword has about one root besides the generator's. Many more mean a repeating pattern.
const MAX_STRAY_ROOTS: usize = 10;

/// The roots α^(start + step·i), for i below `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Roots {
    pub count: usize,
    pub step: usize,
    pub start: usize,
}

/// Roots, and the words that have them.
#[derive(Clone, Copy, Debug)]
pub struct Support {
    pub roots: Roots,
    pub clean: usize,
    pub examined: usize,
    /// −log2 of a bound on the chance that random words would do as well.
    pub evidence: f64,
}

/// The exponents at which two rows of sums agree, in rising order.
pub fn agreements(a: &[Symbol], b: &[Symbol]) -> Vec<usize> {
    // Nearly all blocks have none, and can be dismissed by vector instructions.
    const BLOCK: usize = 32;
    let mut exponents = Vec::new();
    for (block, (a, b)) in a.chunks(BLOCK).zip(b.chunks(BLOCK)).enumerate() {
        if a.iter().zip(b).fold(false, |any, (a, b)| any | (a == b)) {
            exponents.extend((0..a.len()).filter(|&i| a[i] == b[i]).map(|i| block * BLOCK + i));
        }
    }
    exponents
}

/// The best-supported roots, given the exponents of the roots of some of `examined` different words.
pub fn best_supported(field: &Field, words: &[Vec<usize>], examined: usize) -> Option<Support> {
    let order = field.order();
    let mut candidates: Vec<Roots> =
        words.iter().flat_map(|exponents| longest_runs(exponents, order)).collect();
    candidates.sort_unstable();
    candidates.dedup();
    let support = |roots: Roots| {
        let has_all = |exponents: &&Vec<usize>| {
            (0..roots.count).all(|i| exponents.contains(&((roots.start + roots.step * i) % order)))
        };
        let clean = words.iter().filter(|exponents| exponents.len() >= roots.count).filter(has_all).count();
        // Ordinary data often has a root or two by its structure, as when symbols come in pairs.
        let least_clean = match roots.count {
            1 => examined / 2,
            2 => examined / 8,
            _ => 0,
        };
        let evidence = || (clean * roots.count * field.m()) as f64 - log2_choose(examined, clean);
        (clean > least_clean).then(|| Support { roots, clean, examined, evidence: evidence() })
    };
    candidates.into_iter().filter_map(support).max_by(|a, b| a.evidence.total_cmp(&b.evidence))
}

/// The longest evenly spaced runs among `exponents`, with steps that a code could have.
fn longest_runs(exponents: &[usize], order: usize) -> Vec<Roots> {
    if exponents.len() > MAX_PARITY + MAX_STRAY_ROOTS {
        return Vec::new();
    }
    let has = |exponent: usize| exponents.binary_search(&(exponent % order)).is_ok();
    let mut runs = Vec::new();
    // With so few strays, the lowest exponent of any run that counts is among the first few.
    for &member in exponents.iter().take(MAX_STRAY_ROOTS + 1) {
        runs.push(Roots { count: 1, step: 1, start: member });
        for &other in exponents.iter().filter(|&&other| other > member) {
            let step = (other - member).min(order - (other - member));
            if gcd(step, order) == 1 {
                let reach = |step: usize| (1..exponents.len()).take_while(|i| has(member + step * i)).count();
                let before = reach(order - step);
                let start = (member + before * (order - step)) % order;
                runs.push(Roots { count: before + 1 + reach(step), step, start });
            }
        }
    }
    let longest = runs.iter().map(|run| run.count).max().unwrap_or(0);
    let is_plausible = longest <= MAX_PARITY.min(order - 1) && exponents.len() <= longest + MAX_STRAY_ROOTS;
    runs.retain(|run| is_plausible && run.count == longest);
    runs
}
