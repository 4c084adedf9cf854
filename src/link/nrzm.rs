//! NRZ-M: a 1 changes the line's level, and a 0 keeps it. Its polarity then means nothing.

use super::stages::{regroup, LineBeat, ReceiverPorts, Symbols};
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;

/// Turns beats of bits into levels. After a reset the level is 0.
///
/// Ports: [`StreamPorts`]. No latency, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct NrzmEncoder {
    io: StreamPorts<Symbols>,
    bits: Sub<Matrix>,
    beat: Sub<Matrix>,
    level: Wire<Local>,
    last_level: Reg,
}

impl_stage!(NrzmEncoder, StreamPorts<Symbols>);

impl NrzmEncoder {
    pub fn stage(beat: &Symbols) -> StreamStage<Symbols> {
        let bits = lanes(beat.symbols.bits(), 1);
        Slot::new(Self {
            io: StreamPorts::new(beat, beat, 0),
            bits: regroup(&beat.symbols, &bits),
            beat: regroup(&bits, &beat.symbols),
            level: number(1).wire(),
            last_level: number(1).reset_to(0).register(),
        })
    }
}

impl Logic for NrzmEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.input, &mut self.io.output);
        self.bits.x.next = self.io.input.symbols.val();
        self.level.next = self.last_level.q.val();
        for i in 0..self.bits.y.len() {
            self.level.next = self.level.val() ^ self.bits.y[i].val();
            self.beat.x[i].next = self.level.val();
        }
        self.io.output.symbols.next = self.beat.y.val();
        if self.io.input.valid.val() & self.io.output.ready.val() {
            self.last_level.d.next = self.level.val();
        }
    }
}

/// Passes the changes of the line's level to the `outer` receiver.
///
/// Ports: [`ReceiverPorts`]. Latency that of the receiver, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct NrzmReceiver {
    io: ReceiverPorts,
    levels: Lookback,
    outer: Slot<ReceiverPorts>,
}

impl_stage!(NrzmReceiver, ReceiverPorts);

impl NrzmReceiver {
    pub fn slot(outer: Slot<ReceiverPorts>) -> Slot<ReceiverPorts> {
        let line = outer.line.shape();
        let io = ReceiverPorts::new(&line, &outer.messages.shape(), outer.latency());
        Slot::new(Self { io, levels: Lookback::new(&line.bits, 1), outer }).inlined_if(true)
    }
}

impl Logic for NrzmReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.levels.d.next = self.io.line.bits.val();
        self.levels.step.next = self.io.line.valid.val();
        LineBeat::join(&self.io.line, &mut self.outer.line);
        self.outer.line.bits.next = self.io.line.bits.val() ^ self.levels.q.val();
        Stream::join(&mut self.outer.messages, &mut self.io.messages);
        self.outer.reset.next = self.io.reset.val();
        self.io.locked.next = self.outer.locked.val();
        self.io.inverted.next = self.outer.inverted.val();
        self.io.overflow.next = self.outer.overflow.val();
    }
}
