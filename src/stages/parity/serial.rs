//! The textbook encoder: a shift register that divides by the generator.

use super::ParityPorts;
use crate::hdl::prelude::*;
use crate::stages::Design;

/// Takes one symbol of a word at a time. The remainder then shifts out, which leaves the register clear.
///
/// Ports: [`ParityPorts`]. No latency, a symbol every cycle.
#[derive(LogicBlock)]
pub struct SerialParity {
    io: ParityPorts,
    top: Wire<Local>,
    /// In the basis of the ports, with one entry for each word that takes turns.
    remainder: Delay<Lanes>,
    /// The feedback times each coefficient, or if those are an input, times each bit of one.
    taps: Sub<Matrix>,
    times_generator: Vec<Sub<Scaler>>,
}

impl_stage!(SerialParity, ParityPorts);

impl SerialParity {
    pub fn new(design: &Design) -> Self {
        let (field, r) = (design.field(), design.code.parity());
        let factors: Vec<u16> = if design.programmable {
            (0..field.m()).map(|bit| design.inwards(1 << bit)).collect()
        } else {
            design.code.generator()[..r].to_vec()
        };
        let tap = |tap: usize, _: usize, feedback: u32| {
            design.outwards(field.mul(factors[tap], design.inwards(feedback)).into()).into()
        };
        Self {
            io: ParityPorts::new(design),
            top: word(field.m()).wire(),
            remainder: design.symbols(r).delay(design.phases()),
            taps: Matrix::linear(&design.symbols(factors.len()), &design.symbols(1), tap).into(),
            // Flattened, some mappers trade these plain AND-XORs for twice the area in wide multiplexers.
            times_generator: optional(design.programmable, || {
                Sub::from(Scaler::new(field, r)).apart_if(true)
            }),
        }
    }
}

impl Logic for SerialParity {
    #[hdl_gen]
    fn update(&mut self) {
        self.remainder.clock.next = self.io.clock.val();
        self.remainder.reset.next = self.io.reset.val();
        self.remainder.enable.next = self.io.advance.val() & self.io.valid.val();
        self.top.next = self.remainder.q[self.remainder.q.len() - 1].val();
        self.taps.x[0].next = (self.io.data[0].val() ^ self.top.val()) * self.io.message.val();
        self.remainder.d.next = (self.remainder.q.val() << 1) ^ self.taps.y.val();
        for i in 0..self.times_generator.len() {
            self.times_generator[i].multiples.next = self.taps.y.val();
            self.times_generator[i].x.next = self.io.generator.val();
            self.remainder.d.next = (self.remainder.q.val() << 1) ^ self.times_generator[i].y.val();
        }
        if self.io.message.val() {
            self.io.word[0].next = self.io.data[0].val();
        } else {
            self.io.word[0].next = self.top.val();
        }
    }
}
