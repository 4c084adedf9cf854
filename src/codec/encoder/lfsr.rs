//! The textbook encoder, as in Kuila's and in Solanky's designs: a shift register that divides by the generator.
//!
//! ```text
//! f = symbol + p_(r−1)          p_i ← p_(i−1) + g_i·f
//! ```

use super::ports::ParityPorts;
use crate::codec::prelude::*;

/// Takes one symbol of a word at a time. The remainder then shifts out, which leaves the register clear.
///
/// Ports: [`ParityPorts`]. No latency, a symbol every cycle.
#[derive(LogicBlock, Documented)]
pub struct Lfsr {
    io: ParityPorts,
    top: Wire<Local>,
    /// In the basis of the ports, with one entry for each word that takes turns.
    remainder: Slot<TurnStore>,
    /// The feedback times each coefficient, or if those are an input, times each bit of one.
    taps: Sub<Matrix>,
    times_generator: Sub<Scaler>,
    is_programmable: Const<bool>,
    /// Punctured symbols do not shift out, and have to be cleared.
    punctures: Const<bool>,
}

impl_stage!(Lfsr, ParityPorts);

impl Lfsr {
    pub fn new(word: &WordFormat, message: &Beat, generator: &Bus) -> Self {
        let (field, r, is_programmable) = (word.field(), word.code.parity(), generator.lanes() > 0);
        let factors: Vec<u16> = if is_programmable {
            (0..field.m()).map(|bit| word.inwards(1 << bit)).collect()
        } else {
            word.code.generator()[..r].to_vec()
        };
        let tap = |tap: usize, _: usize, feedback: u32| {
            word.outwards(field.mul(factors[tap], word.inwards(feedback)).into()).into()
        };
        Self {
            io: ParityPorts::new(message, generator, message.cycle()),
            top: number(field.m()).wire(),
            remainder: TurnStore::slot(word, &word.symbols(r)),
            taps: Matrix::linear(&word.symbols(factors.len()), &word.symbols(1), tap).into(),
            // Flattened, some mappers trade these plain AND-XORs for twice the area in wide multiplexers.
            times_generator: Sub::from(Scaler::new(field, generator)).sealed().only_if(is_programmable),
            is_programmable: is_programmable.into(),
            punctures: (word.punctured > 0).into(),
        }
    }
}

impl Logic for Lfsr {
    #[hdl_gen]
    fn update(&mut self) {
        self.top.next = self.remainder.q[self.remainder.q.len() - 1].val();
        self.taps.x[0].next =
            (self.io.message.symbols[0].val() ^ self.top.val()) * self.io.message.valid.val();

        self.times_generator.multiples.next = self.taps.y.val().into();
        self.times_generator.x.next = self.io.generator.val();
        self.remainder.enable.next = self.io.valid.val();
        self.remainder.clear.next = self.punctures.val() & self.io.valid.val() & self.io.last.val();
        if self.is_programmable.val() {
            self.remainder.d.next = (self.remainder.q.val() << 1) ^ self.times_generator.y.val();
        } else {
            self.remainder.d.next = (self.remainder.q.val() << 1) ^ self.taps.y.val();
        }
        if self.io.message.valid.val() {
            self.io.word[0].next = self.io.message.symbols[0].val();
        } else {
            self.io.word[0].next = self.top.val();
        }
    }
}
