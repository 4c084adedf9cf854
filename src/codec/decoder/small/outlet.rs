//! A frame's way from the inlet to the output.

use super::records::{Arrival, Moves, Place};
use crate::codec::prelude::*;

/// Gives the processor a fixed time for each frame, and then plays the frame back.
///
/// It is `busy` from the cycle after a frame is `handed` to it until the last beat has left. While it is `decoding`,
/// `place` follows the processor's `moves`. Then `place` runs through the frame, and a cycle later come the
/// `envelope` and whether to `apply` the error. Latency two cycles more than that time, a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Outlet {
    pub handed: Flag<In>,
    pub arrival: Arrival<In>,
    pub moves: Moves<In>,
    pub failed: Bus<In>,
    pub advancing: Flag<In>,
    pub busy: Flag<Out>,
    pub decoding: Flag<Out>,
    pub place: Place<Out>,
    pub last_symbol: Flag<Out>,
    pub last_word: Flag<Out>,
    pub misframed: Flag<Out>,
    pub envelope: Envelope<Out>,
    pub apply: Flag<Out>,
    frame: Register<Arrival>,
    phase: Register<Phase>,
    timer: Counter,
    index: Delay<Wire>,
    turn: Counter,
    stepping: Flag<Local>,
    beat: Stalling<Delay<Played>>,
    stripped: Const<Number>,
}

record! {
    /// Whether there is a frame, and what is being done with it.
    struct Phase {
        busy: Flag,
        decoding: Flag,
        playing: Flag,
    }

    /// A beat that is being read.
    struct Played {
        valid: Flag,
        last: Flag,
        apply: Flag,
    }
}

impl Outlet {
    /// It waits for so many cycles, and leaves out the last `stripped` symbols of each word.
    pub fn new(frame: &FrameFormat, wait: usize, stripped: usize) -> Self {
        let (arrival, place) = (Arrival::new(frame), Place::new(frame));
        Self {
            arrival: arrival.wire(),
            failed: lanes(frame.depth(), 1).wire(),
            place: place.wire(),
            envelope: Envelope::new(frame).wire(),
            frame: arrival.register(),
            phase: Phase { busy: strobe(), decoding: strobe(), playing: strobe() }.register(),
            timer: Counter::one_shot(wait).without_reset(),
            index: place.index.delay(1),
            turn: Counter::new(frame.depth()).without_reset(),
            beat: Stalling(Played { valid: strobe(), last: flag(), apply: flag() }.delay(1)),
            stripped: stripped.into(),
            ..Self::default()
        }
    }
}

impl Logic for Outlet {
    #[hdl_gen]
    fn update(&mut self) {
        self.busy.next = self.phase.q.busy.val();
        self.decoding.next = self.phase.q.decoding.val();
        self.misframed.next = self.frame.q.misframed.val();
        self.place.index.next = self.index.q.val();
        self.place.turn.next = self.turn.value.val();
        self.last_symbol.next = self.index.q.val() == self.frame.q.end.index.val();
        self.last_word.next = self.turn.last.val();

        self.timer.clear.next = !self.decoding.val();
        self.timer.step.next = true;
        self.stepping.next = self.phase.q.playing.val() & self.advancing.val();
        self.turn.clear.next = !self.busy.val();
        self.turn.step.next = self.stepping.val() | self.moves.word.val();
        self.index.clear.next =
            !self.busy.val() | self.moves.word.val() | (self.moves.symbol.val() & self.last_symbol.val());
        self.index.enable.next = self.moves.symbol.val() | (self.stepping.val() & self.turn.last.val());
        self.index.d.next = self.index.q.val() + 1;

        self.beat.d.valid.next = self.phase.q.playing.val();
        self.beat.d.last.next =
            self.last_symbol.val() & (self.turn.value.val() == self.frame.q.end.turn.val());
        self.beat.d.apply.next = !self.misframed.val();
        for word in 0..self.failed.len() {
            if (self.turn.value.val() == word) & self.failed[word].val().any() {
                self.beat.d.apply.next = false;
            }
        }
        self.apply.next = self.beat.q.apply.val();
        self.envelope.valid.next = self.beat.q.valid.val();
        self.envelope.last.next = self.beat.q.last.val();
        self.envelope.keep[0].next = self.frame.q.keep[0].val() | !self.beat.q.last.val();
        self.envelope.id.next = self.frame.q.id.val();

        if self.handed.val() {
            Arrival::join(&self.arrival, &mut self.frame.d);
            self.phase.d.busy.next = true;
            self.phase.d.decoding.next = true;
        }
        if self.decoding.val() & self.timer.last.val() {
            self.phase.d.decoding.next = false;
            self.phase.d.playing.next = true;
            if (self.stripped.val() > 0) & !self.misframed.val() {
                self.frame.d.end.index.next = self.frame.q.end.index.val() - self.stripped.val();
            }
        }
        if self.stepping.val() & self.beat.d.last.val() {
            self.phase.d.playing.next = false;
        }
        if self.beat.q.valid.val() & self.beat.q.last.val() & self.advancing.val() {
            self.phase.d.busy.next = false;
        }
    }
}
