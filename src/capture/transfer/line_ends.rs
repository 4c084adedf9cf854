//! What does the work at each end of a link: the model, or the hardware in the simulator.

use crate::code::Symbol;
use crate::ip::sim::{ReceiverDriver, TransmitterDriver};
use crate::link::{LineBits, LinkFrame, LinkState, ModelReceiver, ModelTransmitter};

/// Turns messages into line bits.
pub trait Sending {
    /// Adds to `line` the bits that are ready. The message has its full length, unless the link takes any.
    fn send(&mut self, message: &[Symbol], line: &mut LineBits);

    /// Adds the rest.
    fn finish(&mut self, _line: &mut LineBits) {}
}

impl Sending for ModelTransmitter {
    fn send(&mut self, message: &[Symbol], line: &mut LineBits) {
        ModelTransmitter::send(self, message, line);
    }
}

impl Sending for TransmitterDriver {
    fn send(&mut self, message: &[Symbol], line: &mut LineBits) {
        self.push(message);
        while !self.is_hungry() {
            self.step(true, true, line, |_| {});
        }
    }

    fn finish(&mut self, line: &mut LineBits) {
        self.end();
        while !self.is_idle() {
            self.step(true, true, line, |_| {});
        }
    }
}

/// Turns line bits into frames, as [`ModelReceiver`] does.
pub trait Receiving {
    fn receive(&mut self, symbols: &[Symbol], m: usize) -> Vec<LinkFrame>;

    fn finish(self: Box<Self>) -> (Vec<LinkFrame>, LinkState);
}

impl Receiving for ModelReceiver {
    fn receive(&mut self, symbols: &[Symbol], m: usize) -> Vec<LinkFrame> {
        ModelReceiver::receive(self, symbols, m)
    }

    fn finish(self: Box<Self>) -> (Vec<LinkFrame>, LinkState) {
        ModelReceiver::finish(*self)
    }
}

impl Receiving for ReceiverDriver {
    fn receive(&mut self, symbols: &[Symbol], m: usize) -> Vec<LinkFrame> {
        self.push(symbols, m);
        self.feed();
        self.frames.drain(..).collect()
    }

    fn finish(mut self: Box<Self>) -> (Vec<LinkFrame>, LinkState) {
        ReceiverDriver::finish(&mut self);
        assert_eq!(self.overflows, 0, "the line comes no faster than the receiver takes it");
        (self.frames.into(), self.state)
    }
}
