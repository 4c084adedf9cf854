//! Frames that have another scrambler than the default.
//!
//! The sequence of CCSDS is a codeword of its code, so frames decode with it and without. But most real messages are
//! plain: they use some symbols more than others, or count up. Scrambling evens that out.

use super::reading::{GoodFrame, Reading};
use crate::code::model::add_to;
use crate::code::Symbol;
use crate::link::Scrambler;

/// A difference in [`plainness`] that chance does not make.
pub const DECISIVE_PLAINNESS: f64 = 10.0;
/// The first so many frames are looked at, and then one in so many. That is a prime, so as to follow no cycle of frames.
const FIRST_FRAMES: usize = 8;
const SAMPLING: usize = 127;

/// How many more pairs of a message's symbols are equal than chance has, in standard deviations. It is the same for
/// the steps between its symbols, if that gives more.
pub fn plainness(message: &[Symbol], m: usize) -> f64 {
    let (mut counts, mut pairs, mut last) = (vec![[0; 2]; 1 << m], [0usize; 2], 0);
    for &symbol in message {
        let step = symbol.wrapping_sub(std::mem::replace(&mut last, symbol)) & ((1 << m) - 1);
        for (kind, value) in [symbol, step].into_iter().enumerate() {
            pairs[kind] += counts[usize::from(value)][kind];
            counts[usize::from(value)][kind] += 1;
        }
    }
    let expected = (message.len() * message.len().saturating_sub(1) / 2) as f64 / f64::from(1 << m);
    (pairs[0].max(pairs[1]) as f64 - expected) / expected.sqrt().max(1.0)
}

pub struct OtherScrambler {
    rivals: Vec<Rival>,
    parity: usize,
    m: usize,
    frames: usize,
}

/// A scrambler under which the same frames decode.
struct Rival {
    scrambler: Option<Scrambler>,
    /// What it would change in a frame.
    difference: Vec<Symbol>,
    /// Frames that are plainer under it, and that are less plain.
    votes_for: usize,
    votes_against: usize,
}

impl OtherScrambler {
    pub fn new(reading: &Reading) -> Self {
        let (length, m) = (reading.frame_length(), reading.code.m());
        let rival = |(_, scrambler): (&str, Option<Scrambler>)| {
            let mut difference = Scrambler::sequence(scrambler, length, m);
            add_to(&mut difference, &Scrambler::sequence(reading.scrambler, length, m));
            let is_codeword =
                reading.codec.decode(&mut difference.clone(), &[]).iter().all(|&word| word == Some(0));
            is_codeword.then_some(Rival { scrambler, difference, votes_for: 0, votes_against: 0 })
        };
        let others = Scrambler::NAMED.into_iter().filter(|&(_, other)| other != reading.scrambler);
        let rivals = others.filter(|_| reading.is_scrambler_assumed).filter_map(rival).collect();
        Self { rivals, parity: length - reading.code.k() * reading.depth, m, frames: 0 }
    }

    pub fn see(&mut self, GoodFrame { corrected, .. }: &GoodFrame) {
        self.frames += 1;
        if self.frames > FIRST_FRAMES && !self.frames.is_multiple_of(SAMPLING) {
            return;
        }
        for rival in self.rivals.iter_mut().filter(|rival| rival.difference.len() == corrected.len()) {
            let mut message = corrected[..corrected.len() - self.parity].to_vec();
            let own = plainness(&message, self.m);
            add_to(&mut message, &rival.difference);
            let other = plainness(&message, self.m);
            rival.votes_for += usize::from(other > DECISIVE_PLAINNESS + 2.0 * own.max(0.0));
            rival.votes_against += usize::from(own > DECISIVE_PLAINNESS + other.max(0.0));
        }
    }

    pub fn objection(self) -> Option<String> {
        let rival = self.rivals.iter().find(|rival| rival.votes_for > 2 * rival.votes_against)?;
        Some(format!(
            "the messages look scrambled, and are plain with --scrambler {}; give that, or name the scrambler that \
             you mean",
            Scrambler::name(rival.scrambler)
        ))
    }
}
