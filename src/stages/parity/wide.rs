//! An encoder for several symbols of a word at a time.

use super::ParityPorts;
use crate::hdl::prelude::*;
use crate::stages::accumulator::Accumulator;
use crate::stages::{Basis, Design};

/// Reduces the message modulo the generator, turns that into parity, and lays it behind the message.
///
/// The spare lanes of the message's last beat count as zeros, so the residue is divided by a power of x to
/// take them out again. Ports: [`ParityPorts`]. Latency [`WideParity::latency`], a beat every cycle.
#[derive(LogicBlock)]
pub struct WideParity {
    io: ParityPorts,
    clock: LocalClock,
    rewound: Bus<Local>,
    aligned: Bus<Local>,
    due: Bus<Local>,
    accumulator: Sub<Accumulator>,
    residue: Delay<Lanes>,
    /// With variable lengths: the number of spare lanes, and for each of its bits, a stage that divides.
    count_spare: Vec<Sub<Matrix>>,
    spare: Vec<Delay<Word>>,
    rewind: Vec<Sub<Matrix>>,
    rewind_result: Vec<Delay<Lanes>>,
    to_parity: Sub<Matrix>,
    parity: Delay<Lanes>,
    placed: Delay<Lanes>,
    late_data: Delay<Lanes>,
    late_closing: Delay<bool>,
    overhang: Delay<Lanes>,
    offset: Const<Word>,
    width: Const<Word>,
    spare_bits: Const<Word>,
    one: Const<Word>,
}

impl_stage!(WideParity, ParityPorts);

impl WideParity {
    fn spare_bits(design: &Design) -> usize {
        usize::from(design.variable_length) * index_bits(design.width())
    }

    pub fn latency(design: &Design) -> usize {
        Accumulator::latency(design) + 2 + Self::spare_bits(design) + usize::from(design.variable_length)
    }

    pub fn new(design: &Design) -> Self {
        let (field, r, width, basis) =
            (design.field(), design.code.parity(), design.width(), Basis::cheapest(design));
        let (residue, spare_bits, latency) =
            (design.symbols(r), Self::spare_bits(design), Self::latency(design));
        let offset = if design.variable_length { width } else { (design.code.k() - 1) % width + 1 };
        let placed = design.symbols(offset + r);
        let coefficients = basis.coefficients(offset as i64 - width as i64);
        let to_parity = |symbol: usize, input: usize, value: u32| {
            design.outwards(field.mul(coefficients[input][r - 1 - symbol], value as u16).into()).into()
        };
        // The spare lanes run from the top down, so the lanes at which their count's bits flip add up to it.
        let flips =
            |_: usize, lane: usize, _: u32| ((width - lane) ^ (width - lane - 1)) as u32 % (1 << spare_bits);
        let rewind =
            |bit: usize| Matrix::new(field, r, r, |row, column| basis.shift(-(1 << bit), row, column)).into();
        let spare =
            |bit: usize| word(spare_bits).delay(if bit == 0 { Accumulator::latency(design) + 1 } else { 1 });
        Self {
            io: ParityPorts::new(design),
            clock: local_clock(),
            rewound: residue.wire(),
            aligned: placed.wire(),
            due: placed.wire(),
            accumulator: Accumulator::new(design, &basis, r).into(),
            residue: residue.delay(1),
            count_spare: optional(design.variable_length, || {
                Matrix::linear(&lanes(1, spare_bits), &lanes(width, 1), flips)
            }),
            spare: (0..spare_bits + 2).map(spare).collect(),
            rewind: (0..spare_bits).map(rewind).collect(),
            rewind_result: (0..spare_bits).map(|_| residue.delay(1)).collect(),
            to_parity: design.stage(Matrix::linear(&residue, &residue, to_parity)),
            parity: residue.delay(1),
            placed: placed.delay(design.variable_length.into()),
            late_data: design.symbols(width).delay(latency),
            late_closing: flag().delay(latency),
            overhang: design.symbols((offset + r).saturating_sub(width)).delay(1),
            offset: offset.into(),
            width: width.into(),
            spare_bits: spare_bits.into(),
            one: 1.into(),
        }
    }
}

impl Logic for WideParity {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, accumulator, residue, parity, placed, late_data, late_closing, overhang);
        self.accumulator.reset.next = self.io.reset.val();
        self.accumulator.valid.next = self.io.message.val();
        self.accumulator.last.next = self.io.closing.val();
        self.accumulator.data.next = self.io.data.val();
        self.residue.d.next = self.accumulator.sum.val();

        for i in 0..self.count_spare.len() {
            for lane in 0..self.width.index() {
                self.count_spare[i].x[lane].next = self.io.used[lane].val() ^ 1;
            }
            self.spare[0].d.next = self.count_spare[i].y[0].val();
        }
        for i in 0..self.spare.len() {
            self.spare[i].clock.next = self.clock.val();
            self.spare[i].enable.next = self.io.advance.val();
            if i > 0 {
                self.spare[i].d.next = self.spare[i - 1].q.val();
            }
        }
        self.rewound.next = self.residue.q.val();
        for bit in 0..self.spare_bits.index() {
            self.rewind[bit].x.next = self.rewound.val();
            if self.spare[bit].q.val().get_bit(bit) {
                self.rewound.next = self.rewind[bit].y.val();
            }
            self.rewind_result[bit].clock.next = self.clock.val();
            self.rewind_result[bit].enable.next = self.io.advance.val();
            self.rewind_result[bit].d.next = self.rewound.val();
            self.rewound.next = self.rewind_result[bit].q.val();
        }
        self.to_parity.x.next = self.rewound.val();
        self.parity.d.next = self.to_parity.y.val();

        self.aligned.next = self.parity.q.val() << self.offset.val();
        for bit in 0..self.spare_bits.index() {
            if self.spare[self.spare_bits.index() + 1].q.val().get_bit(bit) {
                self.aligned.next = self.aligned.val() >> (self.one.val() << bit);
            }
        }
        self.placed.d.next = self.aligned.val();
        self.late_data.d.next = self.io.data.val();
        self.late_closing.reset.next = self.io.reset.val();
        self.late_closing.d.next = self.io.closing.val();
        if self.late_closing.q.val() {
            self.due.next = self.placed.q.val();
        } else {
            self.due.next = self.overhang.q.val();
        }
        self.overhang.reset.next = self.io.reset.val();
        self.overhang.d.next = self.due.val() >> self.width.val();
        self.io.word.next = self.late_data.q.val() | self.due.val();

        self.accumulator.advance.next = self.io.advance.val();
        self.residue.enable.next = self.io.advance.val();
        self.parity.enable.next = self.io.advance.val();
        self.placed.enable.next = self.io.advance.val();
        self.late_data.enable.next = self.io.advance.val();
        self.late_closing.enable.next = self.io.advance.val();
        self.overhang.enable.next = self.io.advance.val();
    }
}
