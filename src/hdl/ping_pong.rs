//! The output register of a wide stream.

use super::prelude::*;

/// Offers beats in the same cycles as a [`Skid`], from two registers that are written and shown in turn.
///
/// A skid's output register loads on the receiver's `ready`, which then has to reach every flip-flop within the cycle.
/// Here each register loads for as long as it is empty, and `ready` reaches only a few flags. The price is one gate
/// between the registers and the output, which is zero while nothing is offered. Ports: [`StreamPorts`]. Latency one
/// cycle, a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct PingPong<L: Layout> {
    io: StreamPorts<L>,
    beat: Bus<Local>,
    shown: Bus<Local>,
    taking: Flag<Local>,
    ping: Regs,
    pong: Regs,
    ping_empty: Register<ResetTo<1>>,
    pong_empty: Register<ResetTo<1>>,
    writes_pong: Register<Strobe>,
    reads_pong: Register<Strobe>,
    shows_ping: Register<Strobe>,
    shows_pong: Register<Strobe>,
    has_room: Register<ResetTo<1>>,
}

impl_stage!(PingPong<L>, StreamPorts<L>, L);

impl<L: Layout> PingPong<L> {
    pub fn stage(beat: &L) -> StreamStage<L> {
        let packed = beat.untimed().packed();
        Slot::new(Self {
            io: StreamPorts::new(beat, beat, 1),
            beat: packed.wire(),
            shown: packed.wire(),
            ping: packed.register(),
            pong: packed.register(),
            ..Self::default()
        })
    }
}

impl<L: Layout> Logic for PingPong<L> {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.input.ready.next = self.has_room.q.val();
        self.taking.next = self.io.input.valid.val() & self.has_room.q.val();
        self.writes_pong.d.next = self.writes_pong.q.val() ^ self.taking.val();
        Packed::join(&self.io.input.payload, &mut self.beat);
        if self.ping_empty.q.val() {
            self.ping.d.next = self.beat.val();
            self.ping_empty.d.next = !self.taking.val() | self.writes_pong.q.val();
        } else {
            self.ping_empty.d.next = self.shows_ping.q.val() & self.io.output.ready.val();
        }
        if self.pong_empty.q.val() {
            self.pong.d.next = self.beat.val();
            self.pong_empty.d.next = !self.taking.val() | !self.writes_pong.q.val();
        } else {
            self.pong_empty.d.next = self.shows_pong.q.val() & self.io.output.ready.val();
        }
        self.has_room.d.next = self.ping_empty.d.val() | self.pong_empty.d.val();

        self.io.output.valid.next = self.shows_ping.q.val() | self.shows_pong.q.val();
        self.shown.next =
            (self.ping.q.val() * self.shows_ping.q.val()) | (self.pong.q.val() * self.shows_pong.q.val());
        Unpacked::join(&self.shown, &mut self.io.output.payload);
        self.reads_pong.d.next =
            self.reads_pong.q.val() ^ (self.io.output.valid.val() & self.io.output.ready.val());
        self.shows_ping.d.next = !self.ping_empty.d.val() & !self.reads_pong.d.val();
        self.shows_pong.d.next = !self.pong_empty.d.val() & self.reads_pong.d.val();
    }
}
