//! Finds the sums that the rows of a GF(2) matrix have in common.
//!
//! A LUT4 removes three terms from one row. Spent on `k` terms that `n` rows share, it removes
//! `n·(k − 1)`. The search takes the best such group that it can find, again and again.

const LUT_INPUTS: usize = 4;
/// Columns from which a group is grown in each round. More find little, and cost export time.
const SEEDS: usize = 12;
/// Columns that are searched together, which keeps the time linear in the size of a large matrix.
const WINDOW: usize = 128;

/// Sums of terms. A term is an input, or past the last input, one of the shared sums.
pub struct Network {
    pub shared: Vec<Vec<usize>>,
    pub rows: Vec<Vec<usize>>,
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
    let mut network = Network { shared: Vec::new(), rows: vec![Vec::new(); rows] };
    for (window, inputs) in columns.chunks(WINDOW).enumerate() {
        let first_row = inputs.iter().flatten().min().copied().unwrap_or(0);
        let words = inputs.iter().flatten().max().map_or(0, |last| (last - first_row) / 64 + 1);
        let need = |(input, fed): (usize, &Vec<usize>)| {
            let mut rows = vec![0; words];
            fed.iter().map(|row| row - first_row).for_each(|row| rows[row / 64] |= 1 << (row % 64));
            Need { term: window * WINDOW + input, rows, count: fed.len() }
        };
        let mut needs: Vec<Need> = inputs.iter().enumerate().map(need).collect();
        while let Some(mut group) = best_group(&mut needs) {
            group.need.term = columns.len() + network.shared.len();
            group.need.add_to(&mut network.rows, first_row);
            group.members.iter().for_each(|&member| needs[member].retain(&group.need, |rows| !rows));
            let mut terms: Vec<usize> = group.members.iter().map(|&member| needs[member].term).collect();
            terms.sort_unstable();
            network.shared.push(terms);
        }
        needs.iter().for_each(|need| need.add_to(&mut network.rows, first_row));
    }
    network.rows.iter_mut().for_each(|terms| terms.sort_unstable());
    network
}

/// The best group grown from the most needed columns, if it is worth a LUT.
fn best_group(needs: &mut [Need]) -> Option<Group> {
    needs.sort_by_key(|need| std::cmp::Reverse(need.count));
    let best_of = |seeds: std::ops::Range<usize>| {
        let groups = seeds.flat_map(|seed| grown_from(needs, seed));
        groups.filter(|group| group.terms_removed() > LUT_INPUTS).max_by_key(Group::terms_removed)
    };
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
