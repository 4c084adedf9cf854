//! Parallel syndromes by Horner's rule: Shanmugam (2020), figure 4.2 and equation 4.1.
//!
//! For a beat of the L symbols R_0 … R_(L−1), and each root z = β^(b+i) of the generator:
//!
//! ```text
//! S_i ← S_i·z^L + R_0·z^(L−1) + … + R_(L−1)
//! ```
//!
//! Every factor is a constant, so the step is one matrix over GF(2).

use super::basis::Basis;
use super::bit_planes::{BitPlanes, PlaneSpec};
use crate::codec::prelude::*;

/// How a wide beat is cut down before it enters the loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reduction {
    None,
    /// Each of so many groups of lanes is summed into a register. One cycle.
    PartialSums(usize),
    BitPlanes(PlaneSpec),
}

#[derive(Clone, Copy, Debug)]
pub struct SyndromeSpec {
    pub reduction: Reduction,
    /// Whether to keep the remainder modulo the generator instead, which says the same in another [`Basis`].
    pub as_remainder: bool,
    pub mapped_apart: bool,
}

impl SyndromeSpec {
    pub fn basis(&self, word: &WordFormat) -> Basis {
        if self.as_remainder {
            Basis::remainder(&word.code)
        } else {
            Basis::Syndromes(word.code.clone())
        }
    }
}

/// Reduces words modulo the generator by Horner's rule, a beat at a time.
///
/// `sums` covers a `beat` and those before it in its word, and has no register. Latency: the [`Reduction`]'s. A
/// beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct SyndromeCalculator {
    pub beat: Beat<In>,
    pub sums: Bus<Out>,
    reduction: Slot<Pipe<Bus>>,
    late_beat: Delay<Beat>,
    horner: Sub<Matrix>,
    state: Slot<TurnStore>,
    parity: Const<Number>,
}

impl SyndromeCalculator {
    /// Reduces each word times x^`exponent`, counted from its format's origin.
    pub fn new(word: &WordFormat, spec: &SyndromeSpec, beat: &Beat, exponent: usize) -> Self {
        let (field, r, width, basis) = (word.field(), word.code.parity(), word.lanes, spec.basis(word));
        let exponent = (exponent as i64 - word.origin as i64).rem_euclid(field.order() as i64) as usize;
        let of_lane = |row: usize, lane: usize, value: u32| -> u32 {
            field.mul(basis.power((exponent + width - 1 - lane) as i64, row), word.inwards(value)).into()
        };
        let reduction = match spec.reduction {
            Reduction::None => Through::slot(&beat.symbols),
            Reduction::PartialSums(groups) => {
                let partial = |row: usize, lane: usize, value: u32| {
                    if row / r == lane * groups / width {
                        of_lane(row % r, lane, value)
                    } else {
                        0
                    }
                };
                let matrix = Matrix::linear(&word.symbols(groups * r), &beat.symbols, partial);
                MatrixStage::slot(&beat.symbols, Sub::from(matrix).apart_if(spec.mapped_apart))
            }
            Reduction::BitPlanes(planes) => {
                Slot::new(BitPlanes::new(word, &beat.symbols, exponent, planes)).apart_if(spec.mapped_apart)
            }
        };
        let horner = |row: usize, input: usize, value: u32| match input.checked_sub(r) {
            None => field.mul(basis.shift(width as i64, row, input), value as u16).into(),
            Some(lane) if spec.reduction == Reduction::None => of_lane(row, lane, value),
            Some(addend) => value * u32::from(addend % r == row),
        };
        let (sums, addends) = (word.symbols(r), reduction.output.shape());
        Self {
            beat: beat.wire(),
            sums: sums.beside(addends).wire(),
            late_beat: beat.marks().delay_to(addends.cycle()),
            horner: Matrix::linear(&sums, &word.symbols(r + addends.lanes()), horner).into(),
            state: TurnStore::slot(word, &sums),
            parity: r.into(),
            reduction,
        }
    }
}

impl Logic for SyndromeCalculator {
    #[hdl_gen]
    fn update(&mut self) {
        self.reduction.input.next = self.beat.symbols.val();
        Beat::join(&self.beat, &mut self.late_beat.d);
        self.horner.x.next = self.state.q.val() | (self.reduction.output.val() << self.parity.val());
        self.sums.next = self.horner.y.val();
        self.state.d.next = self.horner.y.val();
        self.state.enable.next = self.late_beat.q.valid.val();
        self.state.clear.next = self.late_beat.q.last.val();
    }
}
