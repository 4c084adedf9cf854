//! The damage that a simulated link does.

use rand::seq::index;
use rand::Rng;

use super::Sent;
use crate::code::Symbol;
use crate::error::{Error, Result};

/// What happens to every frame.
#[derive(Clone, Copy, Debug)]
pub struct Channel {
    /// Symbols changed in each word.
    pub errors: usize,
    /// Other symbols of each word that are flagged as erased, and hold any value.
    pub erasures: usize,
    /// Neighbouring symbols changed in each frame.
    pub burst: usize,
}

impl Channel {
    /// For words of `n` symbols.
    pub fn check(&self, n: usize, interleave: usize) -> Result<()> {
        let damaged = self.errors.saturating_add(self.erasures);
        if damaged > n {
            return Err(Error::new(format!(
                "--errors and --erase ask for {damaged} symbols, but a word has {n}; lower them"
            )));
        }
        if self.burst > n * interleave {
            return Err(Error::new(format!(
                "--burst {} is longer than a frame; use at most {}",
                self.burst,
                n * interleave
            )));
        }
        Ok(())
    }

    /// The shortest word that has room for the damage.
    pub fn shortest_word(&self, interleave: usize) -> usize {
        (self.errors + self.erasures).max(self.burst.div_ceil(interleave))
    }

    /// The parity symbols that it takes to correct the damage.
    pub fn parity_needed(&self, interleave: usize) -> usize {
        2 * (self.errors + self.burst.div_ceil(interleave)) + self.erasures
    }

    /// `clean`, a frame of `interleave` words of `m`-bit symbols, as it arrives.
    pub fn damage(&self, clean: &[Symbol], interleave: usize, m: usize, random: &mut impl Rng) -> Sent {
        let mut frame = Sent::from(clean.to_vec());
        let start = random.gen_range(0..=clean.len() - self.burst);
        let mut wrong: Vec<usize> = (start..start + self.burst).collect();
        for word in 0..interleave {
            let chosen = index::sample(random, clean.len() / interleave, self.errors + self.erasures);
            let mut positions = chosen.iter().map(|symbol| symbol * interleave + word);
            wrong.extend(positions.by_ref().take(self.errors));
            frame.erased.extend(positions);
        }
        frame.erased.iter().for_each(|&at| frame.symbols[at] = random.gen_range(0..1 << m));
        wrong.iter().for_each(|&at| frame.symbols[at] = clean[at] ^ random.gen_range(1..1 << m));
        frame
    }
}
