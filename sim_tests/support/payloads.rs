//! What messages really hold.

use rand::Rng;
use rsfec::Symbol;

use super::words::random_symbols;

#[derive(Clone, Copy, Debug)]
pub enum Payload {
    Random,
    Zeros,
    Constant,
    Text,
    Counter,
    /// The same random message again and again.
    Repeated,
    /// A constant header, a count of frames, and random symbols.
    Telemetry,
    /// A few symbols among zeros.
    Sparse,
    /// Idle messages among random ones.
    Mixed,
}

use Payload::*;

pub const KINDS: [Payload; 9] = [Random, Zeros, Constant, Text, Counter, Repeated, Telemetry, Sparse, Mixed];

/// So many `messages` of `length` symbols of `m` bits.
pub fn payload(
    kind: Payload,
    messages: usize,
    length: usize,
    m: usize,
    random: &mut impl Rng,
) -> Vec<Symbol> {
    let (usual, mask) = (random_symbols(length, m, random), (1 << m) - 1);
    let message = |index: usize| {
        let (fresh, is_idle) = (random_symbols(length, m, random), random.gen_bool(0.7));
        let text = format!("bus {index:02} t={:05} ok;", random.gen_range(0..99_999)).into_bytes();
        let symbol = |at: usize| match kind {
            Zeros => 0,
            Constant => usual[index % 3],
            Text => text[at % text.len()].into(),
            Counter => (index * length + at) as Symbol,
            Repeated => usual[at],
            Telemetry if at < 6 => usual[at] ^ if at == 4 { index as Symbol } else { 0 },
            Sparse => fresh[at] * Symbol::from((at + index).is_multiple_of(37)),
            Mixed if is_idle => 0x55,
            Random | Telemetry | Mixed => fresh[at],
        };
        (0..length).map(|at| symbol(at) & mask).collect::<Vec<_>>()
    };
    (0..messages).flat_map(message).collect()
}
