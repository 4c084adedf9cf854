//! From a message's residue to its parity: the polynomial P of degree below r that has that residue.
//!
//! One dense matrix does it in a cycle, and then idles for the rest of the word. With the roots a_i of the generator g
//! and the syndromes S_i, Lagrange's formula can be folded instead:
//!
//! ```text
//! P(x) = g(x) · Σ_i w_i / (x − a_i) = g(x) · Σ_j q_j·x^(−j−1)       w_i = S_i / g′(a_i)       q_j = Σ_i w_i·a_i^j
//! ```
//!
//! The q_j come as the values of a Chien search do, and a filter with g's coefficients makes parity of them.

use crate::codec::decoder::syndromes::SyndromeSpec;
use crate::codec::prelude::*;

/// A long sum is cut into so many parts, which are added behind their register.
const PARTS: usize = 4;

record! {
    /// The `symbols` of a message's residue, which are `whole` behind its last beat.
    pub struct Residue {
        whole: Flag,
        symbols: Bus,
    }
}

type Ports = Pipe<Residue, Bus>;

/// The stage that gives the parity that is sent, first symbol first, for the `residue` times x^`exponent`.
///
/// Only syndromes can be worked on in a `fold` of more than one cycle.
pub fn build(
    word: &WordFormat,
    spec: &SyndromeSpec,
    residue: &Residue,
    exponent: i64,
    fold: usize,
) -> Slot<Ports> {
    if fold > 1 {
        Slot::new(Folded::new(word, spec, residue, exponent, fold))
    } else {
        Slot::new(Dense::new(word, spec, residue, exponent)).inlined_if(true)
    }
}

/// Turns a residue into parity by one matrix. Latency one cycle, a residue every cycle.
#[derive(LogicBlock, Documented)]
struct Dense {
    io: Ports,
    parts: Slot<Pipe<Bus>>,
}

impl_stage!(Dense, Ports);

impl Dense {
    fn new(word: &WordFormat, spec: &SyndromeSpec, residue: &Residue, exponent: i64) -> Self {
        let (field, r, coefficients) =
            (word.field(), word.code.parity(), spec.basis(word).coefficients(exponent));
        let parts = if spec.as_remainder { 1 } else { r.min(PARTS) };
        let image = |row: usize, input: usize, value: u32| {
            let symbol = row % r;
            let counts = symbol < word.sent_parity() && row / r == input * parts / r;
            let factor = if counts { coefficients[input][r - 1 - symbol] } else { 0 };
            word.outwards(field.mul(factor, value as u16).into()).into()
        };
        let matrix = Sub::from(Matrix::linear(&word.symbols(parts * r), &residue.symbols, image));
        let parts = MatrixStage::slot(&residue.symbols, matrix.apart_if(spec.mapped_apart));
        Self { io: Pipe::new(residue, &word.symbols(r).beside(parts.output.shape())), parts }
    }
}

impl Logic for Dense {
    #[hdl_gen]
    fn update(&mut self) {
        self.parts.input.next = self.io.input.symbols.val();
        self.io.output.next = 0.into();
        for i in 0..self.parts.output.len() {
            self.io.output[i % self.io.input.symbols.len()].next =
                self.io.output[i % self.io.input.symbols.len()].val() ^ self.parts.output[i].val();
        }
    }
}

/// Turns syndromes into parity, a few symbols in each cycle.
///
/// Latency four cycles more than its fold, which is also the least time between two words.
#[derive(LogicBlock, Documented)]
struct Folded {
    io: Ports,
    /// S_i·a_i^j, for the first j of this cycle.
    terms: Delay<Bus>,
    step: Sub<Matrix>,
    parts: Slot<Pipe<Bus>>,
    quotients: Delay<Bus>,
    filter: Sub<Matrix>,
    filtered: Delay<Bus>,
    /// What the q_j so far add to the symbols that are still to come.
    pending: Delay<Bus>,
    sums: Bus<Local>,
    restart: Delay<Flag>,
    parity: Delay<Bus>,
    width: Const<Number>,
    earlier: Const<Number>,
}

impl_stage!(Folded, Ports);

impl Folded {
    fn new(word: &WordFormat, spec: &SyndromeSpec, residue: &Residue, exponent: i64, fold: usize) -> Self {
        let (field, r, sent, basis) =
            (word.field(), word.code.parity(), word.sent_parity(), spec.basis(word));
        let (width, coefficients, generator) =
            (sent.div_ceil(fold), basis.coefficients(exponent), word.code.generator());
        let cycles = sent.div_ceil(width);
        // The top coefficient of a Lagrange polynomial is 1/g′ at its root.
        let part = |row: usize, root: usize| match row / width == root * PARTS / r {
            true => field.mul(coefficients[root][r - 1], basis.power((row % width) as i64, root)),
            false => 0,
        };
        let tap = |symbol: usize, j: usize, value: u32| {
            let factor = symbol.checked_sub(j).map_or(0, |below_top| generator[r - below_top]);
            word.outwards(field.mul(factor, value as u16).into()).into()
        };
        let terms = residue.symbols.delay(1);
        let parts = Sub::from(Matrix::new(field, PARTS * width, r, part)).apart_if(spec.mapped_apart);
        let parts = MatrixStage::slot(terms.q.shape(), parts);
        let quotients = word.symbols(width).beside(parts.output.shape()).delay(1);
        let filter = Matrix::linear(&word.symbols(sent), &word.symbols(width), tap);
        let filtered = word.symbols(sent).beside(quotients.q.shape()).delay(1);
        Self {
            io: Pipe::new(residue, &word.symbols(sent).at(filtered.q.cycle() + cycles)),
            terms,
            step: Matrix::diagonal(field, r, |root| basis.power(width as i64, root)).into(),
            restart: residue.whole.delay_to(quotients.q.cycle()),
            parts,
            quotients,
            filter: Sub::from(filter).apart_if(spec.mapped_apart),
            filtered,
            pending: word.symbols(sent - width).delay(1),
            sums: word.symbols(sent).wire(),
            parity: word.symbols(cycles * width).delay(1),
            width: width.into(),
            earlier: ((cycles - 1) * width).into(),
        }
    }
}

impl Logic for Folded {
    #[hdl_gen]
    fn update(&mut self) {
        self.step.x.next = self.terms.q.val();
        if self.io.input.whole.val() {
            self.terms.d.next = self.io.input.symbols.val();
        } else {
            self.terms.d.next = self.step.y.val();
        }
        self.parts.input.next = self.terms.q.val();
        self.quotients.d.next = 0.into();
        for i in 0..self.parts.output.len() {
            self.quotients.d[i % self.width.index()].next =
                self.quotients.d[i % self.width.index()].val() ^ self.parts.output[i].val();
        }

        self.filter.x.next = self.quotients.q.val();
        self.filtered.d.next = self.filter.y.val();
        self.sums.next = self.filtered.q.val() ^ self.pending.q.val();
        self.restart.d.next = self.io.input.whole.val();
        self.pending.clear.next = self.restart.q.val();
        self.pending.d.next = self.sums.val() >> self.width.val();
        self.parity.d.next =
            (self.parity.q.val() >> self.width.val()) | (self.sums.val() << self.earlier.val());
        self.io.output.next = self.parity.q.val();
    }
}
