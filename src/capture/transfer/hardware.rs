//! The simulated cores as an engine.

use std::collections::hash_map::{Entry, HashMap};

use super::{accept_padded, Engine};
use crate::code::{Code, Symbol};
use crate::error::Result;
use crate::ip::cores::{Kind, Options, Plan};
use crate::ip::sim::{Driver, Received, Sent};

/// Sends each frame through the core that `options` describe. A short frame, or one with erasures,
/// goes through the same core with the option that it needs added.
pub struct Hardware {
    code: Code,
    options: Options,
    /// By kind, and by whether they take variable lengths and erasures. Each is built when first needed.
    cores: HashMap<(bool, bool, bool), Driver>,
    /// The same without interleaving.
    single: Option<Box<Self>>,
}

impl Hardware {
    /// Refuses `options` now if a core of this `kind` cannot have them.
    pub fn new(kind: Kind, code: &Code, options: Options) -> Result<Self> {
        Plan::new(kind, code, &options.only_for(kind))?;
        Ok(Self { code: code.clone(), options, cores: HashMap::new(), single: None })
    }

    fn depth(&self) -> usize {
        self.options.interleave.unwrap_or(1)
    }

    /// A core takes only words of one length in a frame. Zeros in front even them out, and change no parity.
    fn padding(&self, symbols: &[Symbol]) -> usize {
        symbols.len().next_multiple_of(self.depth()) - symbols.len()
    }

    /// The core's answer to `symbols` with their padding.
    fn run(&mut self, kind: Kind, symbols: &[Symbol], erasures: &[usize]) -> Result<Received> {
        let padding = self.padding(symbols);
        let symbols = [&vec![0; padding], symbols].concat();
        let encodes = kind == Kind::Encoder;
        let mut options = self.options.only_for(kind);
        options.variable_length |= symbols.len()
            < self.depth() * if encodes { self.code.k() } else { self.code.n() - options.puncture };
        options.erasures |= !erasures.is_empty();
        let core = match self.cores.entry((encodes, options.variable_length, options.erasures)) {
            Entry::Occupied(built) => built.into_mut(),
            Entry::Vacant(place) => place.insert(Driver::new(&Plan::new(kind, &self.code, &options)?)),
        };
        core.push(Sent {
            erased: erasures.iter().map(|position| position + padding).collect(),
            ..symbols.into()
        });
        core.drain();
        Ok(core.pop().expect("a drained core has given up its frame"))
    }

    /// A deep frame's status does not say which of its words failed, so each is sent again on its own.
    fn decode_apart(&mut self, frame: &mut [Symbol], erasures: &[usize]) -> Result<Vec<Option<usize>>> {
        let (depth, options) = (self.depth(), Options { lanes: 1, interleave: None, ..self.options.clone() });
        let single = match &mut self.single {
            Some(single) => single,
            none => none.insert(Box::new(Self::new(Kind::Decoder, &self.code, options)?)),
        };
        let decode_word = |index: usize| {
            let mut word: Vec<Symbol> = frame.iter().skip(index).step_by(depth).copied().collect();
            let own = erasures.iter().filter(|&position| position % depth == index);
            let erasures: Vec<usize> = own.map(|position| position / depth).collect();
            let verdict = single.decode(&mut word, &erasures)?[0];
            frame.iter_mut().skip(index).step_by(depth).zip(word).for_each(|(slot, symbol)| *slot = symbol);
            Ok(verdict)
        };
        (0..depth).map(decode_word).collect()
    }
}

impl Engine for Hardware {
    fn encode(&mut self, messages: &[Symbol]) -> Result<Vec<Symbol>> {
        Ok(self.run(Kind::Encoder, messages, &[])?.symbols.split_off(self.padding(messages)))
    }

    fn decode(&mut self, frame: &mut [Symbol], erasures: &[usize]) -> Result<Vec<Option<usize>>> {
        let received = self.run(Kind::Decoder, frame, erasures)?;
        let (depth, padding) = (self.depth(), self.padding(frame));
        let verdicts: Vec<_> = if received.words.len() == depth {
            received.words.iter().map(|word| word.correction()).collect()
        } else if received.verdict.failed {
            return self.decode_apart(frame, erasures);
        } else {
            let mut changed = vec![0; depth];
            for (at, (before, after)) in frame.iter().zip(&received.symbols[padding..]).enumerate() {
                changed[(at + padding) % depth] += usize::from(before != after);
            }
            changed.into_iter().map(Some).collect()
        };
        Ok(accept_padded(frame, padding, &received.symbols, &verdicts))
    }
}
