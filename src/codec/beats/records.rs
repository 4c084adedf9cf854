//! The records that pass between a core's framing and its engines.

use super::format::{FrameFormat, MostChanges, WordFormat};
use crate::hdl::prelude::*;

record! {
    /// A beat of a core's input, as `docs/interface.md` describes it.
    pub struct AxiInput {
        tdata: Bus,
        tkeep: Bus,
        tuser: Bus,
        tid: Bus,
        tlast: Flag,
    }

    /// The symbols of one cycle. `last` implies `valid`, and `misframed` implies `last`.
    pub struct Beat {
        valid: Flag,
        /// It ends its frame.
        last: Flag,
        /// Its frame ends too early to be decoded.
        misframed: Flag,
        symbols: Bus,
        erased: Bus,
        /// The lanes that hold a symbol.
        keep: Bus,
        /// Its place in its word, where that tells the word's length.
        index: Wire,
        /// Which of the words that take turns it belongs to.
        turn: Wire,
        /// Its frame's number of parity symbols, where that varies.
        parity: Wire,
    }

    /// All of an output beat but its symbols and its status.
    pub struct Envelope {
        valid: Flag,
        last: Flag,
        keep: Bus,
        id: Bus,
    }

    /// How much of a word was corrected.
    pub struct Changes {
        symbols: Wire,
        bits: Wire,
    }

    /// What an engine found out about a word. The verdicts of a frame's words end with the one marked `last`.
    pub struct WordResult {
        valid: Flag,
        last: Flag,
        failed: Flag,
        changes: Changes,
    }

    /// A beat of a stored word. Words are numbered by a [`WordCounter`](super::WordCounter).
    pub struct Address {
        word: Wire,
        beat: Wire,
    }
}

impl Beat {
    /// One engine's lanes.
    pub fn of_word(word: &WordFormat) -> Self {
        let flags = lanes(word.lanes, 1);
        Self {
            valid: strobe(),
            last: strobe(),
            misframed: flag(),
            symbols: word.symbols(word.lanes),
            erased: flags.only_if(word.erasures),
            keep: flags.only_if(word.variable_length),
            index: word.beat_index().only_if(word.variable_length),
            turn: word.turn(),
            parity: word.parity(),
        }
    }

    pub fn of_frame(frame: &FrameFormat) -> Self {
        let erased = frame.flags().only_if(frame.word.erasures);
        Self { symbols: frame.symbols(), erased, keep: frame.flags(), ..Self::of_word(&frame.word) }
    }

    /// The same beat without its lanes.
    pub fn marks(&self) -> Self {
        Self { symbols: lanes(0, 0), erased: lanes(0, 0), keep: lanes(0, 0), ..self.clone() }
    }
}

impl Envelope {
    pub fn new(frame: &FrameFormat) -> Self {
        Self { valid: strobe(), last: flag(), keep: frame.flags(), id: frame.id() }
    }
}

impl Changes {
    pub fn new(most: MostChanges) -> Self {
        Self { symbols: most.symbol_count(), bits: most.bit_count() }
    }
}

impl WordResult {
    pub fn new(most: MostChanges) -> Self {
        Self { valid: strobe(), last: strobe(), failed: flag(), changes: Changes::new(most) }
    }
}

impl Address {
    /// It starts the pipeline of reads.
    pub fn new(word: &WordFormat, slots: usize) -> Self {
        Self { word: number(index_bits(word.stored_words(slots))), beat: word.beat_index() }.at(0)
    }
}

/// The ports of an engine, which judges words and may find their errors.
///
/// An engine takes a `beat` every cycle and never stalls, so its timing is a set of constants. It passes over
/// misframed frames. `released` says that a frame may be played back, and its cycle counts from the frame's last
/// beat. `errors` is what to add to the beat at `address`, on a pipeline of its own that stalls.
#[derive(LogicBlock)]
pub struct EnginePorts {
    pub beat: Beat<In>,
    pub verdict: WordResult<Out>,
    pub released: Flag<Out>,
    pub address: Address<In>,
    pub errors: Bus<Out>,
}

impl_ports!(EnginePorts);
