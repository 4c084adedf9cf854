//! An encoder for several symbols of a word at a time.
//!
//! It reduces the message with the decoder's syndrome stage, and [`interpolation`] turns the result into parity. So
//! no dense matrix is in a loop.

use super::interpolation::{self, Residue};
use super::ports::ParityPorts;
use crate::codec::decoder::syndromes::{SyndromeCalculator, SyndromeSpec};
use crate::codec::prelude::*;

/// Reduces the message modulo the generator, turns that into parity, and lays it behind the message.
///
/// The spare lanes of the message's last beat count as zeros, so the residue is divided by a power of x to take them
/// out again. A remainder of fixed length has them in front instead, and is the parity as it stands. Ports:
/// [`ParityPorts`]. Latency one cycle more than the syndromes' and the interpolation's, and with variable lengths
/// one more and one for each bit of a lane's number. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct WideParity {
    io: ParityPorts,
    rewound: Bus<Local>,
    due: Bus<Local>,
    /// Moves the message up so that it ends with its last beat. The zeros that it leaves in front change no parity.
    pad: Lookback,
    syndromes: Sub<SyndromeCalculator>,
    residue: Delay<Bus>,
    /// With variable lengths: the number of spare lanes, and for each of its bits, a stage that divides.
    count_spare: Sub<Matrix>,
    spare: Vec<Delay<Wire>>,
    rewind: Vec<Sub<Matrix>>,
    rewind_result: Vec<Delay<Bus>>,
    whole: Delay<Flag>,
    to_parity: Slot<Pipe<Residue, Bus>>,
    placed: Delay<Bus>,
    late_message: Delay<Beat>,
    overhang: Delay<Bus>,
    offset: Const<Number>,
    width: Const<Number>,
    last_spare: Const<Number>,
}

impl_stage!(WideParity, ParityPorts);

impl WideParity {
    pub fn new(word: &WordFormat, spec: &SyndromeSpec, message: &Beat, fold: usize) -> Self {
        let (field, r, width, basis) = (word.field(), word.code.parity(), word.lanes, spec.basis(word));
        let spare_bits = if word.variable_length { index_bits(width) } else { 0 };
        let offset = if word.variable_length { width } else { (word.code.k() - 1) % width + 1 };
        let in_front = if spec.as_remainder { width - offset } else { 0 };
        // Counts the spare lanes with XORs alone. They fill the bus from the top, so each adds the bits that it flips in
        // the count.
        let flips =
            |_: usize, lane: usize, _: u32| ((width - lane) ^ (width - lane - 1)) as u32 % (1 << spare_bits);
        let rewind =
            |bit: usize| Matrix::new(field, r, r, |row, column| basis.shift(-(1 << bit), row, column)).into();

        let syndromes = SyndromeCalculator::new(word, spec, message, r);
        let residue = syndromes.sums.shape().delay(1);
        let rewound = residue.q.shape().after(spare_bits);
        let whole = message.last.delay_to(rewound.cycle());
        let finished = Residue { whole: whole.q.shape().clone(), symbols: rewound.clone() };
        let to_parity =
            interpolation::build(word, spec, &finished, (offset + in_front) as i64 - width as i64, fold);
        let placed =
            word.symbols(offset + r).beside(to_parity.output.shape()).delay(word.variable_length.into());
        let (count, leading) = (number(spare_bits), residue.q.cycle() - message.cycle());
        let count_spare = Matrix::linear(&lanes(1, spare_bits), &message.keep, flips);
        Self {
            io: ParityPorts::new(message, &lanes(0, 0), placed.q.cycle()),
            rewound: rewound.wire(),
            due: placed.q.shape().wire(),
            pad: Lookback::new(&message.symbols, in_front),
            syndromes: syndromes.into(),
            residue,
            count_spare: Sub::from(count_spare).only_if(word.variable_length),
            spare: (0..spare_bits + 2).map(|bit| count.delay(if bit == 0 { leading } else { 1 })).collect(),
            rewind: (0..spare_bits).map(rewind).collect(),
            rewind_result: (0..spare_bits).map(|_| rewound.delay(1)).collect(),
            whole,
            to_parity,
            late_message: message.delay_to(placed.q.cycle()),
            placed,
            overhang: word.symbols((offset + word.sent_parity()).saturating_sub(width)).reset_to(0).delay(1),
            offset: offset.into(),
            width: width.into(),
            last_spare: (spare_bits + 1).into(),
        }
    }
}

impl Logic for WideParity {
    #[hdl_gen]
    fn update(&mut self) {
        self.pad.step.next = self.io.message.valid.val();
        self.pad.d.next = self.io.message.symbols.val();
        Beat::join(&self.io.message, &mut self.syndromes.beat);
        self.syndromes.beat.symbols.next = self.pad.q.val();
        self.residue.d.next = self.syndromes.sums.val();

        for lane in 0..self.io.message.keep.len() {
            self.count_spare.x[lane].next = self.io.message.keep[lane].val() ^ 1;
        }
        self.spare[0].d.next = self.count_spare.y[0].val();
        for i in 1..self.spare.len() {
            self.spare[i].d.next = self.spare[i - 1].q.val();
        }
        self.rewound.next = self.residue.q.val();
        for bit in 0..self.rewind.len() {
            self.rewind[bit].x.next = self.rewound.val();
            if self.spare[bit].q.val().get_bit(bit) {
                self.rewound.next = self.rewind[bit].y.val();
            }
            self.rewind_result[bit].d.next = self.rewound.val();
            self.rewound.next = self.rewind_result[bit].q.val();
        }
        self.whole.d.next = self.io.message.last.val();
        self.to_parity.input.whole.next = self.whole.q.val();
        self.to_parity.input.symbols.next = self.rewound.val();

        self.placed.d.next = self.to_parity.output.val() << self.offset.val();
        for bit in 0..self.rewind.len() {
            if self.spare[self.last_spare.index()].q.val().get_bit(bit) {
                self.placed.d.next = self.placed.d.val() >> (1usize << bit);
            }
        }
        Beat::join(&self.io.message, &mut self.late_message.d);
        if self.late_message.q.last.val() {
            self.due.next = self.placed.q.val();
        } else {
            self.due.next = self.overhang.q.val();
        }
        self.overhang.d.next = self.due.val() >> self.width.val();
        self.io.word.next = self.late_message.q.symbols.val() | self.due.val();
    }
}
