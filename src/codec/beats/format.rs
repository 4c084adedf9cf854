//! How words and frames are cut into beats. No hardware here.

use std::ops::RangeInclusive;

use crate::code::{dual_basis, Code, Field, Symbol};
use crate::hdl::{bits_for, fields, index_bits, lanes, number, Bus, Const, Lanes, Wire};

/// The words that one engine sees: `lanes` symbols of a word in each beat, and `turns` words beat by beat in turn.
///
/// The spare lanes of a word's last beat are zeros. That multiplies the word by a power of x, which only shifts
/// its errors.
#[derive(Clone, Debug)]
pub struct WordFormat {
    pub code: Code,
    pub lanes: usize,
    pub turns: usize,
    /// Whether a word that ends early is a shortened one.
    pub variable_length: bool,
    /// Whether each symbol comes with a flag that can erase it.
    pub erasures: bool,
    pub dual_basis: bool,
    /// Parity symbols at the end of a word that are not sent.
    pub punctured: usize,
    /// Whether each frame says how many parity symbols it has.
    pub variable_parity: bool,
    /// Where lengths vary, the symbols of the shortest word that is decoded.
    pub shortest: usize,
    /// An engine takes each word divided by x to this power, which only shifts its errors.
    pub origin: usize,
}

impl WordFormat {
    pub fn field(&self) -> &Field {
        self.code.field()
    }

    /// Symbols of a full word, as it is sent.
    pub fn length(&self) -> usize {
        self.code.n() - self.punctured
    }

    /// The most parity symbols that are sent.
    pub fn sent_parity(&self) -> usize {
        self.code.parity() - self.punctured
    }

    /// The numbers of parity symbols that a frame can have, punctured ones included.
    pub fn parities(&self) -> RangeInclusive<usize> {
        let most = self.code.parity();
        (if self.variable_parity { self.punctured + 1 } else { most })..=most
    }

    /// A frame's number of parity symbols, where that varies.
    pub fn parity(&self) -> Wire {
        number(bits_for(self.code.parity())).only_if(self.variable_parity)
    }

    /// Whether a word may lack some of the code's parity.
    pub fn omits_parity(&self) -> bool {
        self.punctured > 0 || self.variable_parity
    }

    /// Whether frames can leave with different lanes in their last beats.
    pub fn ends_vary(&self) -> bool {
        self.variable_length || self.variable_parity
    }

    /// Beats of a full word.
    pub fn beats(&self) -> usize {
        self.length().div_ceil(self.lanes)
    }

    /// Beats of the shortest word that is decoded.
    pub fn fewest_beats(&self) -> usize {
        if self.variable_length {
            self.shortest.div_ceil(self.lanes)
        } else {
            self.beats()
        }
    }

    /// The degree of a symbol of a full word.
    pub fn degree(&self, beat: usize, lane: usize) -> i64 {
        ((self.beats() * self.lanes) as i64) - 1 - (beat * self.lanes + lane + self.origin) as i64
    }

    /// The same symbols, with the same degrees, when so many beats make one.
    pub fn in_groups(&self, beats: usize) -> Self {
        let added = self.beats().next_multiple_of(beats) - self.beats();
        Self { lanes: beats * self.lanes, origin: self.origin + added * self.lanes, ..self.clone() }
    }

    /// Which lanes of the last beat hold a symbol, in a word of this length.
    pub fn last_keep(&self, length: usize) -> Const<Lanes> {
        (0..self.lanes).map(|lane| lane <= (length - 1) % self.lanes).collect()
    }

    pub fn symbols(&self, count: usize) -> Bus {
        lanes(count, self.code.m())
    }

    /// The index of a beat within its word.
    pub fn beat_index(&self) -> Wire {
        number(index_bits(self.beats()))
    }

    /// A symbol's lane, with the index of its beat above it.
    pub fn position(&self) -> Wire {
        number(self.beat_index().bits() + index_bits(self.lanes))
    }

    pub fn turn(&self) -> Wire {
        number(index_bits(self.turns))
    }

    /// Places in a memory that is addressed by a frame's slot, with a word's turn below it.
    pub fn stored_words(&self, slots: usize) -> usize {
        slots << self.turn().bits()
    }

    /// A symbol on a port, as the element of the field that it stands for.
    pub fn inwards(&self, symbol: u32) -> Symbol {
        if self.dual_basis {
            dual_basis::from_dual(symbol as Symbol)
        } else {
            symbol as Symbol
        }
    }

    /// An element of the field, as it is written on a port.
    pub fn outwards(&self, element: u32) -> Symbol {
        if self.dual_basis {
            dual_basis::to_dual(element as Symbol)
        } else {
            element as Symbol
        }
    }
}

/// A frame of interleaved words. Its lanes are dealt to `engines` that work side by side.
#[derive(Clone, Debug)]
pub struct FrameFormat {
    pub word: WordFormat,
    pub engines: usize,
    /// Bits that travel with each frame.
    pub sideband: usize,
}

impl FrameFormat {
    pub fn lanes(&self) -> usize {
        self.word.lanes * self.engines
    }

    /// The words of one turn as a frame of their own, without the sideband.
    pub fn one_turn(&self) -> Self {
        Self { word: WordFormat { turns: 1, ..self.word.clone() }, engines: self.engines, sideband: 0 }
    }

    /// Words in a frame.
    pub fn depth(&self) -> usize {
        self.word.turns * self.engines
    }

    /// Beats of a full frame.
    pub fn beats(&self) -> usize {
        self.word.beats() * self.word.turns
    }

    /// The index of a beat within its frame.
    pub fn beat_index(&self) -> Wire {
        number(index_bits(self.beats()))
    }

    pub fn symbols(&self) -> Bus {
        self.word.symbols(self.lanes())
    }

    /// A flag for each lane.
    pub fn flags(&self) -> Bus {
        lanes(self.lanes(), 1)
    }

    /// Which lanes of the last beat hold a symbol, in a frame of words of this length.
    pub fn last_keep(&self, length: usize) -> Const<Lanes> {
        (0..self.lanes()).map(|lane| lane <= (length * self.depth() - 1) % self.lanes()).collect()
    }

    /// The sideband, in lanes of up to 32 bits.
    pub fn id(&self) -> Bus {
        fields((0..self.sideband).step_by(32).map(|low| (self.sideband - low).min(32)))
    }
}

/// The most that a core changes in one word, as far as it counts them.
#[derive(Clone, Copy, Debug, Default)]
pub struct MostChanges {
    pub symbols: usize,
    pub bits: usize,
}

impl MostChanges {
    pub fn symbol_count(self) -> Wire {
        number(bits_for(self.symbols))
    }

    pub fn bit_count(self) -> Wire {
        number(bits_for(self.bits))
    }
}
