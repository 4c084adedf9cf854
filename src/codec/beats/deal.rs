//! From a frame's lanes to one engine's.

use super::format::FrameFormat;
use super::records::Beat;
use crate::hdl::prelude::*;

/// `word` is the beat `frame`, cut to the lanes of one engine. Only wiring.
#[derive(LogicBlock, Documented)]
pub struct Deal {
    pub frame: Beat<In>,
    pub word: Beat<Out>,
    engine: Const<Number>,
    engines: Const<Number>,
}

impl Deal {
    /// One for each engine.
    pub fn all(format: &FrameFormat, frame: &Beat) -> Vec<Sub<Self>> {
        let deal = |engine: usize| Self {
            frame: frame.wire(),
            word: Beat::of_word(&format.word).beside(frame).wire(),
            engine: engine.into(),
            engines: format.engines.into(),
        };
        (0..format.engines).map(deal).map(Sub::inlined).collect()
    }
}

impl Logic for Deal {
    #[hdl_gen]
    fn update(&mut self) {
        Beat::join(&self.frame, &mut self.word);
        for lane in 0..self.word.symbols.len() {
            self.word.symbols[lane].next =
                self.frame.symbols[lane * self.engines.index() + self.engine.index()].val();
        }
        for lane in 0..self.word.erased.len() {
            self.word.erased[lane].next =
                self.frame.erased[lane * self.engines.index() + self.engine.index()].val();
        }
        for lane in 0..self.word.keep.len() {
            self.word.keep[lane].next =
                self.frame.keep[lane * self.engines.index() + self.engine.index()].val();
        }
    }
}
