//! The Viterbi decoder, with the search for its alignment that [`Search`] describes.

use std::collections::VecDeque;

use super::viterbi::ViterbiModel;
use crate::code::Symbol;
use crate::link::bits::LineBits;
use crate::link::inner::search::{Search, CHECK_PAIRS, FRACTION_BITS, NEGATED, ODD, SILENCE, SWAPPED};

pub struct InnerDecoder {
    search: Search,
    viterbi: ViterbiModel,
    /// The first value of a pair, until the second comes.
    first: Option<i16>,
    /// The signs of the latest values, and for each alignment those that the coded marker would give.
    signs: u64,
    markers: Vec<(usize, u64)>,
    delayed: VecDeque<[i16; 2]>,
    last_value: i16,
    alignment: usize,
    phase: usize,
    /// Pairs that have been dropped to move the phase, and whether the next one is.
    dropped: u64,
    drops: bool,
    /// Pairs since the last check, checks since the alignment was chosen, and checks since a frame came.
    pairs: usize,
    age: usize,
    waited: usize,
    score: i32,
    restarts: bool,
    is_doubted: bool,
    is_trusted: bool,
}

impl InnerDecoder {
    pub fn new(search: Search) -> Self {
        let on_line = |alignment: usize, pairs: &[[bool; 2]]| {
            let turned = pairs.iter().map(|&[x, y]| [x, y ^ (alignment & NEGATED > 0)]);
            let values = turned.flat_map(|[x, y]| if alignment & SWAPPED > 0 { [y, x] } else { [x, y] });
            (alignment, values.fold(0, |signs, bit| signs << 1 | u64::from(bit)))
        };
        let markers = search.marker.iter().flat_map(|marker| {
            search.alignments().into_iter().map(|alignment| on_line(alignment, &marker.pairs))
        });
        Self {
            viterbi: ViterbiModel::new(&search.code),
            first: None,
            signs: 0,
            markers: markers.collect(),
            delayed: vec![[0; 2]; search.lead()].into(),
            last_value: 0,
            alignment: 0,
            phase: 0,
            dropped: 0,
            drops: false,
            pairs: 0,
            age: 0,
            waited: 0,
            score: 0,
            restarts: false,
            is_doubted: false,
            is_trusted: false,
            search,
        }
    }

    /// Takes the next soft `values`, and adds to `bits` those that they settle.
    pub fn decode(&mut self, values: &[Symbol], bits: &mut LineBits) {
        for &value in values {
            let value = self.viterbi.number(value);
            match self.first.take() {
                Some(first) => self.take([first, value], bits),
                None => self.first = Some(value),
            }
        }
    }

    /// Says that the link is locked, or has given a good frame.
    pub fn note_frames(&mut self) {
        self.waited = 0;
    }

    /// What the output `inner_locked` shows.
    pub fn is_locked(&self) -> bool {
        self.is_trusted
    }

    /// Soft values of zero behind the line's last one, which push every bit of it through a receiver.
    pub fn flush_values(&self) -> usize {
        self.search.flush_values()
    }

    /// The bits that the values so far stand for, including those that are not settled.
    pub fn end(&self) -> u64 {
        // Under the odd pairing, the last value waits for another.
        self.viterbi.steps()
            + self.search.lead() as u64
            + u64::from(self.first.is_some())
            + (self.alignment / ODD) as u64
    }

    /// The channel bit that a recent `bit` came from. An alignment can move it by one.
    pub fn channel_bit(&self, bit: u64) -> u64 {
        (self.search.code.rate.channel_bits(bit) + 2 * self.dropped)
            .saturating_sub(2 * self.search.lead() as u64)
    }

    fn take(&mut self, newest: [i16; 2], bits: &mut LineBits) {
        let sighting = self.spot(newest);
        self.delayed.push_back(newest);
        let [a, b] = self.delayed.pop_front().expect("a pair was just added");
        let [p, q] = if self.alignment & ODD > 0 { [self.last_value, a] } else { [a, b] };
        let [x, y] = if self.alignment & SWAPPED > 0 { [q, p] } else { [p, q] };
        self.last_value = b;
        if std::mem::take(&mut self.drops) {
            self.dropped += 1;
        } else {
            self.weigh([x, if self.alignment & NEGATED > 0 { -y } else { y }], bits);
        }

        self.pairs = (self.pairs + 1) % CHECK_PAIRS;
        let is_taken = |&(alignment, is_sure): &(usize, bool)| {
            is_sure || !self.is_trusted || alignment == self.alignment
        };
        if let Some((alignment, _)) = sighting.filter(is_taken) {
            (self.alignment, self.pairs, self.restarts, self.is_trusted) = (alignment, 0, true, true);
        } else if self.pairs == 0 {
            (self.age, self.waited) = (self.age + 1, self.waited + 1);
            self.is_trusted |= self.age >= self.search.checks_to_trust;
            if self.is_doubted || self.waited == self.search.patience {
                self.try_next();
            }
        }
    }

    /// The alignment under which the marker ends with this pair, and whether that is sure.
    fn spot(&mut self, [a, b]: [i16; 2]) -> Option<(usize, bool)> {
        let marker = self.search.marker.as_ref()?;
        self.signs = self.signs << 2 | u64::from(a >= 0) << 1 | u64::from(b >= 0);
        let bits = 2 * marker.pairs.len();
        self.markers.iter().rev().find_map(|&(alignment, signs)| {
            let differing = ((self.signs >> (alignment / ODD) ^ signs) << (64 - bits)).count_ones() as usize;
            let wrong = differing.min(bits - differing);
            (wrong <= marker.likely).then_some((alignment, wrong <= marker.sure))
        })
    }

    /// Decodes an aligned pair, and scores its steps.
    fn weigh(&mut self, pair: [i16; 2], bits: &mut LineBits) {
        let restarts = std::mem::take(&mut self.restarts);
        for growth in pair.into_iter().filter_map(|value| self.viterbi.take(value, bits)) {
            let allowed = self.search.share as i32 * i32::from(growth.magnitudes);
            let silence = if growth.magnitudes == 0 { SILENCE as i32 } else { 0 };
            let earlier = if restarts { 0 } else { self.score.max(0) };
            self.score = earlier + (i32::from(growth.metric) << FRACTION_BITS) - allowed + silence;
        }
        if self.pairs == CHECK_PAIRS / 2 - 1 {
            self.is_doubted = self.score >= self.search.limit as i32;
        }
    }

    /// Tries the turns of QPSK first, then the phases, and last the other pairing.
    fn try_next(&mut self) {
        (self.age, self.waited, self.restarts, self.is_trusted) = (0, 0, true, false);
        if self.search.code.qpsk && self.alignment % ODD < ODD - 1 {
            self.alignment += 1;
        } else {
            self.phase = (self.phase + 1) % self.search.phases();
            self.drops = self.search.phases() > 1;
            self.alignment = self.alignment & ODD ^ if self.phase == 0 { ODD } else { 0 };
        }
    }
}
