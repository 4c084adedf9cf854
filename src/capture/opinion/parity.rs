//! Words that have more parity than the code.
//!
//! A word that vanishes at more roots is a codeword of the code with fewer too. Its other parity then passes for message.

use super::reading::{GoodFrame, Reading};
use crate::code::model::FrameCodec;
use crate::code::{code_flags, Code, Symbol};

/// One file can try many roots, and a pattern can vanish at one by chance, so this asks for more than other tests.
const DECISIVE_BITS: usize = 40;
/// A word that vanishes at half of so many further roots too is a pattern, such as one symbol repeated.
const FURTHER_ROOTS: usize = 16;
/// The first so many frames are looked at, and then one in so many.
const FIRST_FRAMES: usize = 16;
const SAMPLING: usize = 1021;

pub struct MoreParity {
    code: Code,
    codec: FrameCodec,
    depth: usize,
    /// The further roots at which all words so far vanish: below the generator's first, and above its last.
    below: usize,
    above: usize,
    /// Those words in echelon form. One that is a sum of multiples of the others proves nothing new.
    independent: Vec<Vec<Symbol>>,
    frames: usize,
}

impl MoreParity {
    pub fn new(reading: &Reading) -> Self {
        let most = if reading.punctured == 0 { reading.code.k() - 1 } else { 0 };
        let (code, codec) = (reading.code.clone(), reading.codec.clone());
        Self {
            code,
            codec,
            depth: reading.depth,
            below: most,
            above: most,
            independent: Vec::new(),
            frames: 0,
        }
    }

    pub fn see(&mut self, GoodFrame { corrected, .. }: &GoodFrame) {
        // A sound file ends this with its first frame that is no pattern.
        self.frames += 1;
        if self.below + self.above == 0 || self.frames > FIRST_FRAMES && !self.frames.is_multiple_of(SAMPLING)
        {
            return;
        }
        for index in 0..self.depth {
            let (code, word) = (&self.code, self.codec.polynomial(corrected, index));
            if word.iter().all(|&symbol| symbol == word[0]) {
                continue;
            }
            let vanishes =
                |root: i64| code.field().evaluate(&word, code.beta_pow(code.first_root() as i64 + root)) == 0;
            let [first_below, first_above] = [-1, code.parity() as i64];
            self.below = (0..self.below).take_while(|&step| vanishes(first_below - step as i64)).count();
            self.above = (0..self.above).take_while(|&step| vanishes(first_above + step as i64)).count();
            let further =
                (self.above..self.above + FURTHER_ROOTS).filter(|&step| vanishes(first_above + step as i64));
            if self.below + self.above > 0 && 2 * further.count() < FURTHER_ROOTS {
                self.add(word);
            }
        }
    }

    fn add(&mut self, mut word: Vec<Symbol>) {
        let field = self.code.field();
        word.reverse();
        word.resize(field.order(), 0);
        for row in &self.independent {
            let pivot = row.iter().position(|&term| term != 0).expect("no row is zero");
            let scale = field.mul(word[pivot], field.inv(row[pivot]));
            word.iter_mut().zip(row).for_each(|(term, &other)| *term ^= field.mul(scale, other));
        }
        if word.iter().any(|&term| term != 0) && self.independent.len() * self.code.m() < DECISIVE_BITS {
            self.independent.push(word);
        }
    }

    pub fn objection(self) -> Option<String> {
        let (code, more) = (&self.code, self.below + self.above);
        let first_root = (code.first_root() + code.field().order() - self.below) % code.field().order();
        let other =
            Code::new(code.n(), code.k().checked_sub(more)?, code.poly(), first_root, code.root_step())
                .ok()?;
        (more * self.independent.len() * code.m() >= DECISIVE_BITS).then(|| {
            format!(
                "the words have {more} more parity symbols than this code, and those are in the output; give {}",
                code_flags(&other)
            )
        })
    }
}
