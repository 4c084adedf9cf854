//! The Viterbi decoder. Its loops are plain ones over 16-bit numbers, which the compiler turns into vector instructions.

use crate::code::Symbol;
use crate::link::bits::LineBits;
use crate::link::inner::code::{InnerCode, Sent, BUTTERFLIES, MEMORY, STATES};

type Row = [i16; BUTTERFLIES];

pub struct ViterbiModel {
    code: InnerCode,
    pattern: Vec<Sent>,
    /// The place of the next value in the pattern, and the values of its step so far.
    place: usize,
    branch: [i16; 2],
    /// For X and for Y, all ones in each butterfly whose branch from state j to state 2j has a 1.
    ones: [Row; 2],
    /// Less the metric that state 0 had a step before, which keeps them small.
    metrics: [Row; 2],
    /// For the steps of the last two blocks, and for the even and the odd states: whether the upper half led there.
    decisions: Vec<[[u8; BUTTERFLIES]; 2]>,
    steps: usize,
}

/// What a step adds to the metric of state 0, and the magnitudes of its values.
pub struct Growth {
    pub metric: i16,
    pub magnitudes: i16,
}

impl ViterbiModel {
    pub fn new(code: &InnerCode) -> Self {
        let ones = |polynomial: usize| std::array::from_fn(|j| -i16::from(code.taps.bits(2 * j)[polynomial]));
        Self {
            code: *code,
            pattern: code.rate.pattern(),
            place: 0,
            branch: [0; 2],
            ones: [ones(0), ones(1)],
            metrics: Default::default(),
            decisions: vec![Default::default(); 2 * code.traceback()],
            steps: 0,
        }
    }

    /// A soft value as a number.
    pub fn number(&self, value: Symbol) -> i16 {
        match self.code.soft_bits {
            1 => 2 * value as i16 - 1,
            bits => ((value << (16 - bits)) as i16 >> (16 - bits)).max(-(self.code.largest() as i16)),
        }
    }

    /// Takes the next soft `values`, and adds to `bits` each block that they settle.
    pub fn decode(&mut self, values: &[Symbol], bits: &mut LineBits) {
        for &value in values {
            self.take(self.number(value), bits);
        }
    }

    /// Takes one value, which may complete a step.
    pub fn take(&mut self, value: i16, bits: &mut LineBits) -> Option<Growth> {
        let sent = self.pattern[self.place];
        self.place = if self.place + 1 < self.pattern.len() { self.place + 1 } else { 0 };
        self.branch[sent.polynomial] = value;
        sent.ends_step.then(|| self.step(bits))
    }

    /// The bits that have been taken in, of which the last are not settled yet.
    pub fn steps(&self) -> u64 {
        self.steps as u64
    }

    fn step(&mut self, bits: &mut LineBits) -> Growth {
        let ([x, y], [low, high]) = (std::mem::take(&mut self.branch), &self.metrics);
        // A branch costs the magnitudes of the values that disagree with it.
        let (magnitudes, offset) = (x.abs() + y.abs(), low[0]);
        let (cost_of_zeros, both_costs) = (x.max(0) + y.max(0) - offset, magnitudes - 2 * offset);
        let row = self.steps & (self.decisions.len() - 1);
        let ([mut even, mut odd], decisions) = (<[Row; 2]>::default(), &mut self.decisions[row]);
        for j in 0..BUTTERFLIES {
            let same = cost_of_zeros.wrapping_sub(x & self.ones[0][j]).wrapping_sub(y & self.ones[1][j]);
            let other = both_costs.wrapping_sub(same);
            let select =
                |from_low: i16, from_high: i16| (from_low.min(from_high), u8::from(from_high < from_low));
            (even[j], decisions[0][j]) = select(low[j].wrapping_add(same), high[j].wrapping_add(other));
            (odd[j], decisions[1][j]) = select(low[j].wrapping_add(other), high[j].wrapping_add(same));
        }
        let states = self.metrics.as_flattened_mut();
        for j in 0..BUTTERFLIES {
            (states[2 * j], states[2 * j + 1]) = (even[j], odd[j]);
        }
        self.steps += 1;
        if self.steps & (self.decisions.len() / 2 - 1) == 0 && self.steps >= self.decisions.len() {
            self.trace_back(bits);
        }
        Growth { metric: even[0], magnitudes }
    }

    /// Follows the survivor of state 0 back through the newer block, by which time all have merged, and then reads the older.
    fn trace_back(&self, bits: &mut LineBits) {
        let (rows, mut state, mut path) = (self.decisions.len(), 0, 0u128);
        for age in 1..=rows {
            path = path >> 1 | (state as u128) << 127;
            let decision = self.decisions[(self.steps - age) & (rows - 1)][state & 1][state % STATES / 2];
            state = state >> 1 | usize::from(decision) << (MEMORY - 1);
        }
        [(path >> 64) as u64, path as u64].into_iter().take(rows / 128).for_each(|part| bits.push(part, 64));
    }
}
