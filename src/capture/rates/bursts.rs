//! Gilbert's channel: clean stretches and bursts take turns, and each ends at any bit with a fixed chance.

use std::array::from_fn;

use rand::Rng;

use crate::code::Code;

const CLEAN: usize = 0;
const BURST: usize = 1;

/// From each state at one bit to each state at a later one.
type Matrix = [[f64; 2]; 2];

/// A channel with bursts in which each bit is a coin toss, as after a Viterbi decoder that has lost its path.
#[derive(Clone, Copy, Debug)]
pub struct Bursts {
    /// The share of the bits that lie in a burst.
    share: f64,
    /// For each state, the chance that the next bit is in the other.
    leave: [f64; 2],
}

impl Bursts {
    /// Above this, bursts of one bit would have to overlap.
    pub const HIGHEST_BER: f64 = 0.25;

    /// Bursts of `mean_bits` on average, at least 1, that make `input_ber` of all bits wrong.
    pub fn new(mean_bits: f64, input_ber: f64) -> Self {
        let share = 2.0 * input_ber.min(Self::HIGHEST_BER);
        Self { share, leave: [share / (1.0 - share) / mean_bits, 1.0 / mean_bits] }
    }

    /// Calls `flip` with each wrong bit among so many `bits`.
    pub(super) fn send(&self, bits: usize, random: &mut impl Rng, mut flip: impl FnMut(usize)) {
        let (mut state, mut start) = (usize::from(random.gen_bool(self.share)), 0);
        while start < bits {
            let end = bits.min((start + 1).saturating_add(geometric(self.leave[state], random)));
            if state == BURST {
                (start..end).filter(|_| random.gen()).for_each(&mut flip);
            }
            (state, start) = (1 - state, end);
        }
    }

    /// The word and bit error rates of a bounded-distance decoder, for words that are interleaved to `depth`.
    pub(super) fn rates(&self, code: &Code, depth: usize) -> (f64, f64) {
        let Stride { right, wrong, wrong_bits } = self.stride(code.m(), depth);
        // By the word's wrong symbols so far, and the state: the chance, and the wrong bits weighted by it.
        let too_many = code.t() + 1;
        let mut paths = vec![[[0.0; 2]; 2]; too_many + 1];
        paths[0][0] = [1.0 - self.share, self.share];
        for _ in 0..code.n() {
            for errors in (0..=too_many).rev() {
                let [chance, bits] = paths[errors];
                paths[errors] = product(paths[errors], right);
                let mut worse = product([chance, bits], wrong);
                worse[1] = sum(worse, product([[0.0; 2], chance], wrong_bits))[1];
                let next = &mut paths[too_many.min(errors + 1)];
                *next = sum(*next, worse);
            }
        }
        let [chance, bits] = paths[too_many].map(|[clean, burst]| clean + burst);
        (chance.min(1.0), bits / (code.n() * code.m()) as f64)
    }

    fn stride(&self, m: usize, depth: usize) -> Stride {
        let [enter, end] = self.leave;
        let step = [[1.0 - enter, enter], [end, 1.0 - end]];
        let toss = step[BURST].map(|chance| chance / 2.0);
        let (keep, flip) = ([step[CLEAN], toss], [[0.0; 2], toss]);
        let (mut right, mut wrong, mut wrong_bits) = ([[1.0, 0.0], [0.0, 1.0]], [[0.0; 2]; 2], [[0.0; 2]; 2]);
        // Only sums of chances, since a difference would lose the smallest.
        for _ in 0..m {
            wrong_bits = sum(product(wrong_bits, step), product(sum(right, wrong), flip));
            wrong = sum(product(wrong, step), product(right, flip));
            right = product(right, keep);
        }
        let past_other_words =
            |symbol: Matrix| (m..m * depth).fold(symbol, |so_far, _| product(so_far, step));
        let [right, wrong, wrong_bits] = [right, wrong, wrong_bits].map(past_other_words);
        Stride { right, wrong, wrong_bits }
    }
}

/// The way from one symbol of a word to its next.
struct Stride {
    /// The chances with no wrong bit in the symbol, and with some.
    right: Matrix,
    wrong: Matrix,
    /// The latter, weighted by how many.
    wrong_bits: Matrix,
}

fn product(a: Matrix, b: Matrix) -> Matrix {
    a.map(|row| from_fn(|to| row[CLEAN] * b[CLEAN][to] + row[BURST] * b[BURST][to]))
}

fn sum(a: Matrix, b: Matrix) -> Matrix {
    from_fn(|from| from_fn(|to| a[from][to] + b[from][to]))
}

/// How many trials pass before one that succeeds, each with this `chance`.
pub(super) fn geometric(chance: f64, random: &mut impl Rng) -> usize {
    ((1.0 - random.gen::<f64>()).ln() / (-chance).ln_1p()) as usize
}
