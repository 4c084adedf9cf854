//! Finds the sums that the rows of a GF(2) matrix have in common.
//!
//! A LUT4 removes three terms from one row. Spent on `k` terms that `n` rows share, it removes
//! `n·(k − 1)`. The search takes the best such group that it can find, again and again.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

const LUT_INPUTS: usize = 4;
/// Columns from which a group is grown in each round. More find little, and cost export time.
const SEEDS: usize = 12;
/// The ones in a matrix from which the first group that saves anything is taken. On a random matrix that is nine
/// times as fast as a search for the best, and takes 4% more LUTs.
const HUGE_ONES: usize = 1_000_000;
/// Columns that are searched together, which keeps the time linear in the size of a large matrix.
const WINDOW: usize = 128;
/// The ones in a band of rows that shares its sums. Shared sums are wired at random, and a patch of much more
/// than the 1,500 LUTs that this makes needs more wires than an FPGA has.
const BAND_ONES: usize = 10_000;
/// With fewer rows than this, a band finds too little to share.
const LEAST_BAND_ROWS: usize = 100;
/// The ones in a row from which a matrix with few rows is summed in buckets.
const LONG_ROW: usize = 48;
/// The ones in a column from which equal columns, if there are many, are summed first.
const TWIN_ONES: usize = 8;

/// Sums of terms. A term is an input, or past the last input, one of the shared sums.
pub struct Network {
    pub shared: Vec<Vec<usize>>,
    pub rows: Vec<Vec<usize>>,
    is_huge: bool,
}

/// The rows that still need a term, as a bit set.
#[derive(Clone)]
struct Need {
    term: usize,
    rows: Vec<u64>,
    count: usize,
}

impl Need {
    fn common(&self, other: &Self) -> usize {
        self.rows.iter().zip(&other.rows).map(|(a, b)| (a & b).count_ones() as usize).sum()
    }

    fn retain(&mut self, other: &Self, keep: impl Fn(u64) -> u64) {
        self.rows.iter_mut().zip(&other.rows).for_each(|(a, &b)| *a &= keep(b));
        self.count = self.common(self);
    }

    fn add_to(&self, rows: &mut [Vec<usize>], first_row: usize) {
        for (index, mut bits) in self.rows.iter().copied().enumerate() {
            while bits != 0 {
                rows[first_row + 64 * index + bits.trailing_zeros() as usize].push(self.term);
                bits &= bits - 1;
            }
        }
    }
}

/// Some columns, by their places in the window, and the rows that need them all.
struct Group {
    members: Vec<usize>,
    need: Need,
}

impl Group {
    fn terms_removed(&self) -> usize {
        self.need.count * (self.members.len() - 1)
    }
}

/// `columns` lists, for each input and in order, the rows that it feeds.
pub fn share(columns: &[Vec<usize>], rows: usize) -> Network {
    let ones: usize = columns.iter().map(Vec::len).sum();
    let mut network = Network { shared: Vec::new(), rows: vec![Vec::new(); rows], is_huge: ones > HUGE_ONES };
    let distinct: BTreeSet<&Vec<usize>> = columns.iter().collect();
    if ones > TWIN_ONES * columns.len() && 4 * distinct.len() < 3 * columns.len() {
        // As in an encoder's loop, where each input meets a symbol of the remainder.
        network.add_buckets(columns);
    } else if ones > LONG_ROW * rows && 2 * columns.len() > 3 * rows {
        // About eight inputs to a bucket.
        let height = (3 * ones / (2 * rows)).ilog2() as usize - 2;
        for band in (0..rows).step_by(height).map(|first| first..first + height) {
            network.add_buckets(&within(columns, &band));
        }
    } else {
        let bands = ones.div_ceil(BAND_ONES).min(rows / LEAST_BAND_ROWS).max(1);
        for band in (0..bands).map(|band| rows * band / bands..rows * (band + 1) / bands) {
            for (window, inputs) in columns.chunks(WINDOW).enumerate() {
                network.add(&within(inputs, &band), window * WINDOW, columns.len());
            }
        }
    }
    network.rows.iter_mut().for_each(|terms| terms.sort_unstable());
    network
}

fn within(columns: &[Vec<usize>], band: &Range<usize>) -> Vec<Vec<usize>> {
    let part = |fed: &Vec<usize>| {
        let [start, end] = [band.start, band.end].map(|bound| fed.partition_point(|&row| row < bound));
        fed[start..end].to_vec()
    };
    columns.iter().map(part).collect()
}

impl Network {
    /// Adds a few rows: first the inputs that feed the same ones among them are summed, and then those buckets.
    /// That takes as many LUTs as a search of all rows, but only the inputs have long wires.
    fn add_buckets(&mut self, columns: &[Vec<usize>]) {
        let mut buckets = BTreeMap::<&Vec<usize>, Vec<usize>>::new();
        for (input, fed) in columns.iter().enumerate().filter(|(_, fed)| !fed.is_empty()) {
            buckets.entry(fed).or_default().push(input);
        }
        let first = columns.len() + self.shared.len();
        self.shared.extend(buckets.values().cloned());
        self.add(&buckets.into_keys().cloned().collect::<Vec<_>>(), first, columns.len());
    }

    /// Adds the `columns` of the terms from `first_term` on, in a matrix of so many `inputs`.
    fn add(&mut self, columns: &[Vec<usize>], first_term: usize, inputs: usize) {
        let first_row = columns.iter().flatten().min().copied().unwrap_or(0);
        let words = columns.iter().flatten().max().map_or(0, |last| (last - first_row) / 64 + 1);
        let need = |(input, fed): (usize, &Vec<usize>)| {
            let mut rows = vec![0; words];
            fed.iter().map(|row| row - first_row).for_each(|row| rows[row / 64] |= 1 << (row % 64));
            Need { term: first_term + input, rows, count: fed.len() }
        };
        let mut needs: Vec<Need> = columns.iter().enumerate().map(need).collect();
        while let Some(mut group) = best_group(&mut needs, self.is_huge) {
            group.need.term = inputs + self.shared.len();
            group.need.add_to(&mut self.rows, first_row);
            group.members.iter().for_each(|&member| needs[member].retain(&group.need, |rows| !rows));
            let mut terms: Vec<usize> = group.members.iter().map(|&member| needs[member].term).collect();
            terms.sort_unstable();
            self.shared.push(terms);
        }
        needs.iter().for_each(|need| need.add_to(&mut self.rows, first_row));
    }
}

/// The best group grown from the most needed columns, if it is worth a LUT.
fn best_group(needs: &mut [Need], is_huge: bool) -> Option<Group> {
    needs.sort_by_key(|need| std::cmp::Reverse(need.count));
    let best_of = |seeds: std::ops::Range<usize>| {
        let groups = seeds.flat_map(|seed| grown_from(needs, seed));
        groups.filter(|group| group.terms_removed() > LUT_INPUTS).max_by_key(Group::terms_removed)
    };
    if is_huge {
        return (0..SEEDS.min(needs.len())).find_map(|seed| best_of(seed..seed + 1));
    }
    let seeds = SEEDS.min(needs.len());
    best_of(0..seeds).or_else(|| best_of(seeds..needs.len()))
}

/// Groups of growing size, each with the column that costs it the fewest rows.
fn grown_from(needs: &[Need], seed: usize) -> impl Iterator<Item = Group> + '_ {
    let grow = move |group: &Group| {
        if group.members.len() == LUT_INPUTS || group.need.count < 2 {
            return None;
        }
        let outside = (0..needs.len()).filter(|column| !group.members.contains(column));
        let column = outside.max_by_key(|&column| group.need.common(&needs[column]))?;
        let mut need = group.need.clone();
        need.retain(&needs[column], |rows| rows);
        Some(Group { members: [&group.members[..], &[column]].concat(), need })
    };
    std::iter::successors(Some(Group { members: vec![seed], need: needs[seed].clone() }), grow)
}
