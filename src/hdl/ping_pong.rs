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
    ping: Regs,
    pong: Regs,
    /// These three are the whole state: whether it holds a beat, whether two, and where the older one is.
    offering: Register<Strobe>,
    is_full: Register<Strobe>,
    reads_pong: Register<Strobe>,
    /// These follow from the state. Each reaches all over the core, so its wire is slow, and the state does not read it.
    has_room: Register<ResetTo<1>>,
    ping_empty: Register<ResetTo<1>>,
    pong_empty: Register<ResetTo<1>>,
    shows_ping: Register<Strobe>,
    shows_pong: Register<Strobe>,
    stays: Flag<Local>,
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
        self.stays.next = self.offering.q.val() & !self.io.output.ready.val();
        self.is_full.d.next = self.stays.val() & (self.is_full.q.val() | self.io.input.valid.val());
        self.offering.d.next = self.stays.val() | self.is_full.q.val() | self.io.input.valid.val();
        self.reads_pong.d.next =
            self.reads_pong.q.val() ^ (self.offering.q.val() & self.io.output.ready.val());

        self.has_room.d.next = !self.is_full.d.val();
        self.shows_ping.d.next = self.offering.d.val() & !self.reads_pong.d.val();
        self.shows_pong.d.next = self.offering.d.val() & self.reads_pong.d.val();
        self.ping_empty.d.next = self.has_room.d.val() & !self.shows_ping.d.val();
        self.pong_empty.d.next = self.has_room.d.val() & !self.shows_pong.d.val();

        self.io.input.ready.next = self.has_room.q.val();
        Packed::join(&self.io.input.payload, &mut self.beat);
        if self.ping_empty.q.val() {
            self.ping.d.next = self.beat.val();
        }
        if self.pong_empty.q.val() {
            self.pong.d.next = self.beat.val();
        }
        self.io.output.valid.next = self.offering.q.val();
        self.shown.next =
            (self.ping.q.val() * self.shows_ping.q.val()) | (self.pong.q.val() * self.shows_pong.q.val());
        Unpacked::join(&self.shown, &mut self.io.output.payload);
    }
}
