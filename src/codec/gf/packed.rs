//! A GF(2) matrix as tables that are quick to apply.

use std::ops::Range;

use crate::hdl::{bits_for, Lane, Lanes, Shape};

/// Input bits that are looked up at once.
const DIGIT_BITS: usize = 4;
const DIGIT_VALUES: usize = 1 << DIGIT_BITS;

/// Neighbouring output lanes that fit one machine word.
struct Group {
    lanes: Range<usize>,
    /// The input digits that feed it, each with what it adds for each of its values.
    terms: Vec<(usize, [u64; DIGIT_VALUES])>,
}

#[derive(Default)]
pub struct PackedMatrix {
    input_bits: Vec<u8>,
    output_bits: Vec<u8>,
    groups: Vec<Group>,
    /// The input, as one string of bits cut into digits.
    digits: Vec<u8>,
}

impl PackedMatrix {
    /// The map under which `value` in input lane `i` adds `image(o, i, value)` to output lane `o`.
    pub fn new(y: &Shape<Lanes>, x: &Shape<Lanes>, image: impl Fn(usize, usize, u32) -> u32) -> Self {
        let widths = |shape: &Shape<Lanes>| shape.widths().map(|bits| bits as u8).collect::<Vec<_>>();
        let (input_bits, output_bits) = (widths(x), widths(y));
        let units: Vec<(usize, u32)> = x
            .widths()
            .enumerate()
            .flat_map(|(lane, bits)| (0..bits).map(move |bit| (lane, 1 << bit)))
            .collect();
        let per_group = 64 / y.widths().max().unwrap_or(0).max(1);
        let group = |first: usize| {
            let lanes = first..output_bits.len().min(first + per_group);
            let column = |&(input, unit): &(usize, u32)| {
                let append = |word: u64, lane: usize| {
                    let value = image(lane, input, unit);
                    assert!(bits_for(value as usize) <= output_bits[lane].into(), "an image fits its lane");
                    word << output_bits[lane] | u64::from(value)
                };
                lanes.clone().rev().fold(0, append)
            };
            let tables = units.chunks(DIGIT_BITS).map(|digit| sums_of(digit.iter().map(column))).enumerate();
            let terms = tables.filter(|(_, table)| table.iter().any(|&sum| sum != 0)).collect();
            Group { lanes, terms }
        };
        let groups = (0..output_bits.len()).step_by(per_group).map(group).collect();
        Self { digits: vec![0; units.len() / DIGIT_BITS + 1], input_bits, output_bits, groups }
    }

    /// `y` has all its lanes.
    #[inline]
    pub fn apply(&mut self, x: &Lanes, y: &mut [Lane]) {
        let (mut pending, mut count, mut next) = (0u64, 0, 0);
        let lanes = x.iter().chain(std::iter::repeat(0));
        for (&bits, lane) in self.input_bits.iter().zip(lanes) {
            pending |= u64::from(lane) << count;
            count += usize::from(bits);
            while count >= DIGIT_BITS {
                self.digits[next] = pending as u8;
                (pending, count, next) = (pending >> DIGIT_BITS, count - DIGIT_BITS, next + 1);
            }
        }
        self.digits[next] = pending as u8;
        for Group { lanes, terms } in &self.groups {
            let addend = |(digit, table): &(usize, [u64; DIGIT_VALUES])| {
                table[usize::from(self.digits[*digit]) % DIGIT_VALUES]
            };
            let mut sum = terms.iter().map(addend).fold(0, |sum, addend| sum ^ addend);
            for (lane, &bits) in y[lanes.clone()].iter_mut().zip(&self.output_bits[lanes.clone()]) {
                lane.next.0 = (sum & ((1 << bits) - 1)) as u32;
                sum >>= bits;
            }
        }
    }

    /// For each input bit, the output bits that it feeds.
    pub fn columns(&self) -> Vec<Vec<usize>> {
        let total = |widths: &[u8]| widths.iter().copied().map(usize::from).sum::<usize>();
        let (mut columns, mut low) = (vec![Vec::new(); total(&self.input_bits)], 0);
        for Group { lanes, terms } in &self.groups {
            for (digit, table) in terms {
                for (bit, column) in columns[digit * DIGIT_BITS..].iter_mut().take(DIGIT_BITS).enumerate() {
                    column.extend((0..64).filter(|row| table[1 << bit] >> row & 1 == 1).map(|row| low + row));
                }
            }
            low += total(&self.output_bits[lanes.clone()]);
        }
        columns
    }
}

/// The sum of every subset of `columns`, at the index whose bits pick it.
fn sums_of(columns: impl Iterator<Item = u64>) -> [u64; DIGIT_VALUES] {
    let mut sums = [0; DIGIT_VALUES];
    for (bit, column) in columns.enumerate() {
        (0..1 << bit).for_each(|subset| sums[1 << bit | subset] = sums[subset] ^ column);
    }
    sums
}
