//! The evenly spaced roots that words share, and how far that is from chance.

use super::basis::Basis;
use super::words::rank;
use crate::capture::rates::theory::log2_choose;
use crate::code::{gcd, Symbol, MAX_PARITY};

/// A codeword has about one root besides the generator's. Many more mean a repeating pattern.
const MAX_STRAY_ROOTS: usize = 10;
/// This many independent words leave no doubt about any code.
const MAX_RANK: usize = 24;

/// The roots α^(start + step·i), for i below `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Roots {
    pub count: usize,
    pub step: usize,
    pub start: usize,
}

impl Roots {
    pub fn exponents(self, order: usize) -> impl Iterator<Item = usize> {
        (0..self.count).map(move |i| (self.start + self.step * i) % order)
    }

    /// Whether they say more than that symbols sum to zero or come back, as they do in much that is no code.
    pub fn is_evidence(self, order: usize) -> bool {
        self.count > 1 || gcd(self.start, order) == 1
    }

    /// Whether there are several, and they follow each other from α^0 or α^1.
    pub fn are_usual(self, order: usize) -> bool {
        self.count > 1
            && self.step == 1
            && (self.start <= 1 || (order..=order + 1).contains(&(self.start + self.count)))
    }

    /// Whether all are among `exponents`, which rise.
    pub fn are_among(self, exponents: &[usize], order: usize) -> bool {
        exponents.len() >= self.count
            && self.exponents(order).all(|root| exponents.binary_search(&root).is_ok())
    }

    /// Each raised to this `power`.
    pub fn raised(self, power: usize, order: usize) -> Self {
        Self { step: self.step * power % order, start: self.start * power % order, ..self }
    }

    /// The runs that are left when `spare` roots are taken from the two ends.
    pub fn trimmed(self, spare: usize, order: usize) -> impl Iterator<Item = Self> {
        (0..=spare).filter(move |_| spare < self.count).map(move |front| Self {
            count: self.count - spare,
            start: (self.start + front * self.step) % order,
            ..self
        })
    }
}

/// Roots, and the words that have them.
#[derive(Clone, Copy, Debug)]
pub struct Support {
    pub roots: Roots,
    /// The share of the words that have them.
    pub share: f64,
    /// How many of those words are no combination of the others, as far as that was counted.
    pub independent: usize,
    /// −log2 of a bound on the chance that random words would do as well.
    pub evidence: f64,
}

/// The roots that different `words` share best, if they have the evidence that is `needed` for them.
pub fn shared(words: &[&[Symbol]], basis: &Basis, needed: impl Fn(Roots) -> f64) -> Option<Support> {
    let (field, order) = (&basis.field, basis.field.order());
    let root_sets: Vec<_> = words.iter().map(|word| basis.roots_of(word)).collect();
    let mut candidates: Vec<Roots> = root_sets.iter().flat_map(|set| longest_runs(set, order)).collect();
    candidates.sort_unstable();
    candidates.dedup();
    let weigh = |roots: Roots| {
        let clean = root_sets.iter().filter(|set| roots.are_among(set, order)).count();
        // Ordinary data often has a root or two by its structure, as when symbols come in pairs.
        let least_clean = match roots.count {
            1 => 3 * words.len() / 4,
            2 => words.len() / 8,
            _ => 0,
        };
        let bits = || (clean * roots.count * field.m()) as f64 - log2_choose(words.len(), clean);
        (clean > least_clean).then(|| (roots, clean, bits()))
    };
    let (roots, clean, mut bits) = (candidates.into_iter().filter_map(weigh))
        .max_by(|a, b| a.2.total_cmp(&b.2))
        .filter(|&(roots, _, bits)| bits >= needed(roots))?;

    let clean_words = words.iter().zip(&root_sets).filter(|(_, set)| roots.are_among(set, order));
    let clean_words: Vec<_> = clean_words.map(|(word, _)| word).take(MAX_RANK).collect();
    let elements = clean_words.iter().map(|word| word.iter().map(|&symbol| basis.element(symbol)).collect());
    let independent = rank(field, elements);
    // A pattern that repeats has roots all over the field. A code has none besides its own.
    let mut clean_sets = root_sets.iter().filter(|set| roots.are_among(set, order));
    let mut common = clean_sets.next()?.clone();
    clean_sets.for_each(|set| common.retain(|root| set.contains(root)));
    if common.len() - roots.count > if independent > 1 { 1 } else { field.m() - 1 } {
        return None;
    }
    // The code is linear, so a sum of clean words is clean and proves nothing. The exception is a code with so short
    // a message that k words span it: then all words count, if nearly all are clean.
    let share = clean as f64 / words.len() as f64;
    let fills_code = share > 0.75 && clean_words.iter().all(|word| independent + roots.count >= word.len());
    if independent < clean_words.len() && !fills_code {
        bits = bits.min((independent * roots.count * field.m()) as f64);
    }
    (bits >= needed(roots)).then_some(Support { roots, share, independent, evidence: bits })
}

/// The longest evenly spaced runs among `exponents`, with steps that a code could have.
pub fn longest_runs(exponents: &[usize], order: usize) -> Vec<Roots> {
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
