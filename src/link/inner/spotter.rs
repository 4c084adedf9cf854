//! Finding the coded marker among the soft values, before they are decoded.

use super::search::{CodedMarker, ODD};
use crate::hdl::prelude::*;

record! {
    /// A coded marker ends with a pair of values, under this `alignment`.
    pub struct Sighting {
        likely: Flag,
        sure: Flag,
        alignment: Wire,
    }
}

/// Compares the hard bits of the latest pairs with the coded marker, under each alignment and in both polarities.
///
/// Four counts serve all: the first values and the second, each against the marker's X and its Y. Latency
/// [`Spotter::latency`], a pair every cycle.
#[derive(LogicBlock, Documented)]
pub struct Spotter {
    pub valid: Flag<In>,
    pub values: Bus<In>,
    pub sighting: Sighting<Out>,
    /// The hard bits of the first values and of the second. Lane 0 is the oldest.
    signs: Vec<Delay<Bus>>,
    trees: Vec<AdderTree>,
    counts: Delay<Bus>,
    counting: Delay<Flag>,
    /// The second values' two counts of one pair ago.
    earlier_counts: Delay<Bus>,
    /// The wrong bits of X and of Y, for each alignment but for its negation.
    xs: Bus<Local>,
    ys: Bus<Local>,
    totals: Delay<Bus>,
    found: Delay<Sighting>,
    marker: Const<Lanes>,
    is_possible: Const<Lanes>,
    alignments: Const<Lanes>,
    pairs: Const<Number>,
    likely: Const<Number>,
    sure: Const<Number>,
}

impl Spotter {
    pub fn new(marker: &CodedMarker, alignments: &[usize], values: &Bus) -> Self {
        let (pairs, count) = (marker.pairs.len(), bits_for(marker.pairs.len()));
        let trees: Vec<_> = (0..4).map(|_| AdderTree::new(&lanes(pairs, 1).at(1), 1)).collect();
        let counts = lanes(4, count).beside(trees[0].sum.shape()).delay(1);
        let sighting = Sighting { likely: flag(), sure: flag(), alignment: number(index_bits(2 * ODD)) };
        Self {
            valid: flag().wire(),
            values: values.untimed().wire(),
            sighting: sighting.beside(counts.q.shape()).after(2).wire(),
            signs: (0..2).map(|_| lanes(pairs, 1).reset_to(0).delay(1)).collect(),
            trees,
            counting: strobe().at(0).delay_to(counts.q.cycle()),
            counts,
            earlier_counts: lanes(2, count).reset_to(pairs as u32 / 2).delay(1),
            xs: lanes(4, count).wire(),
            ys: lanes(4, count).wire(),
            totals: lanes(2 * ODD, bits_for(2 * pairs)).delay(1),
            found: sighting.delay(1),
            marker: (0..2)
                .flat_map(|polynomial| marker.pairs.iter().map(move |pair| pair[polynomial]))
                .collect(),
            is_possible: (0..2 * ODD).map(|alignment| alignments.contains(&alignment)).collect(),
            alignments: (0..2 * ODD as u32).collect(),
            pairs: pairs.into(),
            likely: marker.likely.into(),
            sure: marker.sure.into(),
        }
    }

    pub fn latency(&self) -> usize {
        self.sighting.cycle()
    }
}

impl Logic for Spotter {
    #[hdl_gen]
    fn update(&mut self) {
        for side in 0..2 {
            self.signs[side].enable.next = self.valid.val();
            self.signs[side].d.next = self.signs[side].q.val() >> 1;
            self.signs[side].d[self.pairs.index() - 1].next = self.values[side].val() & 1;
            for polynomial in 0..2 {
                for i in 0..self.pairs.index() {
                    self.trees[2 * side + polynomial].terms[i].next =
                        self.signs[side].q[i].val() ^ self.marker[polynomial * self.pairs.index() + i].val();
                }
                self.counts.d[2 * side + polynomial].next = self.trees[2 * side + polynomial].sum.val();
            }
        }
        self.counting.d.next = self.valid.val();
        self.earlier_counts.enable.next = self.counting.q.val();
        self.earlier_counts.d.next = self.counts.q.val() >> 2;

        // As they come, swapped, odd, and odd and swapped.
        self.xs[0].next = self.counts.q[0].val();
        self.ys[0].next = self.counts.q[3].val();
        self.xs[1].next = self.counts.q[2].val();
        self.ys[1].next = self.counts.q[1].val();
        self.xs[2].next = self.earlier_counts.q[0].val();
        self.ys[2].next = self.counts.q[1].val();
        self.xs[3].next = self.counts.q[0].val();
        self.ys[3].next = self.earlier_counts.q[1].val();
        for i in 0..self.xs.len() {
            self.totals.d[2 * i].next = self.xs[i].val() + self.ys[i].val();
            self.totals.d[2 * i + 1].next = self.xs[i].val() + self.pairs.val() - self.ys[i].val();
        }

        self.found.d.likely.next = false;
        self.found.d.sure.next = false;
        self.found.d.alignment.next = 0.into();
        for i in 0..self.totals.q.len() {
            if self.is_possible[i].val().any()
                & ((self.totals.q[i].val() <= self.likely.val())
                    | (self.totals.q[i].val() >= (self.pairs.val() << 1) - self.likely.val()))
            {
                self.found.d.likely.next = true;
                self.found.d.sure.next = (self.totals.q[i].val() <= self.sure.val())
                    | (self.totals.q[i].val() >= (self.pairs.val() << 1) - self.sure.val());
                self.found.d.alignment.next = self.alignments[i].val();
            }
        }
        Sighting::join(&self.found.q, &mut self.sighting);
    }
}
