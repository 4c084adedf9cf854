//! The decoder of the header's Golay code.
//!
//! Of three wrong bits, one half of the header has at most one. So there are 13 guesses for each half: no wrong bit
//! there, or one. What a guess leaves of the syndrome is the error of the other half, and is right if it is light enough.
//! The rows of the code are orthonormal, so their transpose gives the syndrome as the data's half sees it.

use super::format::{golay_parity, GOLAY_ROWS, HALF_BITS, REPAIRABLE};
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;

const GUESSES: usize = HALF_BITS + 1;

/// The data that has this `parity`.
fn data_of(parity: u32) -> u32 {
    GOLAY_ROWS.iter().fold(0, |data, row| data << 1 | (row & parity).count_ones() & 1)
}

/// Corrects a `header`, whose lanes are its parity and its data.
///
/// It is `sound` if it had at most three wrong bits, and `repaired` if it had any. Latency three cycles, a header every
/// cycle.
#[derive(LogicBlock, Documented)]
pub struct GolayDecoder {
    pub header: Bus<In>,
    pub data: Wire<Out>,
    pub sound: Flag<Out>,
    pub repaired: Flag<Out>,
    /// The error, if it were all in the parity, and if it were all in the data.
    checks: Sub<Matrix>,
    syndromes: Delay<Bus>,
    late_syndrome: Delay<Wire>,
    late_data: Delay<Wire>,
    /// As many ones as a guess has wrong bits.
    weight: Wire<Local>,
    fits: Delay<Bus>,
    error: Wire<Local>,
    corrected: Delay<Wire>,
    any_fits: Delay<Flag>,
    any_wrong: Delay<Flag>,
    /// For each guess, first about the data and then about the parity: its own wrong bits, and what it adds to the
    /// syndrome and to the data.
    own_weights: Const<Lanes>,
    shares: Const<Lanes>,
    errors: Const<Lanes>,
    guesses: Const<Number>,
    half_bits: Const<Number>,
    repairable: Const<Number>,
}

impl GolayDecoder {
    pub const LATENCY: usize = 3;

    pub fn new() -> Self {
        let (halves, half) = (lanes(2, HALF_BITS), number(HALF_BITS));
        let guesses = || (0..GUESSES).map(|bit| (1u32 << bit) >> 1);
        let check = |output: usize, input: usize, value: u32| match (output, input) {
            (0, 1) => golay_parity(value),
            (1, 0) => data_of(value),
            _ => value,
        };
        Self {
            header: halves.wire(),
            data: half.wire(),
            sound: flag().wire(),
            repaired: flag().wire(),
            checks: Matrix::linear(&halves, &halves, check).into(),
            syndromes: halves.delay(1),
            late_syndrome: half.delay(1),
            late_data: half.delay(2),
            weight: number(REPAIRABLE + 1).wire(),
            fits: lanes(2 * GUESSES, 1).delay(1),
            error: half.wire(),
            corrected: half.delay(1),
            any_fits: flag().delay(1),
            any_wrong: flag().delay(1),
            own_weights: guesses().chain(guesses()).map(u32::count_ones).collect(),
            shares: guesses().map(golay_parity).chain(guesses().map(data_of)).collect(),
            errors: guesses().chain(guesses().map(data_of)).collect(),
            guesses: GUESSES.into(),
            half_bits: HALF_BITS.into(),
            repairable: REPAIRABLE.into(),
        }
    }
}

impl Logic for GolayDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.checks.x.next = self.header.val();
        self.syndromes.d.next = self.checks.y.val();
        self.late_data.d.next = self.header[1].val();
        self.late_syndrome.d.next = self.syndromes.q[1].val();
        for guess in 0..self.fits.d.len() {
            self.weight.next = self.own_weights[guess].val();
            for bit in 0..self.half_bits.index() {
                if (self.syndromes.q[guess / self.guesses.index()].val() ^ self.shares[guess].val())
                    .get_bit(bit)
                {
                    self.weight.next = (self.weight.val() << 1) | 1;
                }
            }
            self.fits.d[guess].next = (!(self.weight.val() >> self.repairable.val()).any()).into();
        }

        // Guesses that fit agree on the error.
        self.error.next = 0.into();
        for guess in 0..self.guesses.index() {
            self.error.next = self.error.val()
                | (self.errors[guess].val() * self.fits.q[guess].val().any())
                | ((self.errors[guess + self.guesses.index()].val() ^ self.late_syndrome.q.val())
                    * self.fits.q[guess + self.guesses.index()].val().any());
        }
        self.corrected.d.next = self.late_data.q.val() ^ self.error.val();
        self.any_fits.d.next = self.fits.q.val().any();
        self.any_wrong.d.next = self.late_syndrome.q.val().any();
        self.data.next = self.corrected.q.val();
        self.sound.next = self.any_fits.q.val();
        self.repaired.next = self.any_wrong.q.val();
    }
}
