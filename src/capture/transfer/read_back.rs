//! Making sure that a line gives its messages back.

use std::collections::VecDeque;

use crate::code::Symbol;
use crate::error::{Error, Result};
use crate::link::{LinkFrame, ModelReceiver};

/// A receiver that reads a line as it is written. A few messages look like fill on the line, or like its marker.
pub struct ReadBack {
    receiver: ModelReceiver,
    awaited: Awaited,
}

#[derive(Default)]
struct Awaited {
    messages: VecDeque<Vec<Symbol>>,
    /// Those that have come back.
    count: usize,
}

impl ReadBack {
    pub fn new(receiver: ModelReceiver) -> Self {
        Self { receiver, awaited: Awaited::default() }
    }

    pub fn expect(&mut self, message: Vec<Symbol>) {
        self.awaited.messages.push_back(message);
    }

    /// Takes the line's next bits, as `symbols` of `m` bits each.
    pub fn read(&mut self, symbols: &[Symbol], m: usize) -> Result<()> {
        self.awaited.compare(self.receiver.receive(symbols, m))
    }

    pub fn finish(mut self) -> Result<()> {
        self.awaited.compare(self.receiver.finish().0)?;
        self.awaited.messages.front().map_or(Ok(()), |_| Err(self.awaited.refusal()))
    }
}

impl Awaited {
    fn compare(&mut self, frames: Vec<LinkFrame>) -> Result<()> {
        for frame in frames {
            if !frame.is_good() || self.messages.pop_front() != Some(frame.message) {
                return Err(self.refusal());
            }
            self.count += 1;
        }
        Ok(())
    }

    fn refusal(&self) -> Error {
        Error::new(format!(
            "a receiver would not give message {} back, since on the line it looks like fill or holds the marker; use \
             another --scrambler, or a longer --marker",
            self.count
        ))
    }
}
