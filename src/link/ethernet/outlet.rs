//! From the encoder's beats to an unbroken line.

use super::format::{LANES, SYMBOL_BITS};
use super::gearbox::{Gears, WindowGearbox};
use crate::hdl::prelude::*;
use crate::link::stages::LineBeat;

/// Queues the encoder's beats, and gives a beat of the `line` for each `step` but the first few, in which it fills.
///
/// A transceiver takes no `valid`, so the line is zero while it has no beat. Latency [`LineOutlet::latency`] from the
/// first step, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct LineOutlet {
    pub write: Flag<In>,
    pub beat: Bus<In>,
    pub step: Flag<In>,
    pub line: LineBeat<Out>,
    encoded: Sub<Ring<Bus>>,
    fill: Counter,
    filled: FlagReg,
    slot: Delay<Flag>,
    to_line: Sub<WindowGearbox>,
    sent: Delay<LineBeat>,
    _latency: usize,
}

impl LineOutlet {
    /// With a ring of so many `rows`. A beat is written up to `lateness` cycles after the step that needs it.
    pub fn new(line_bits: usize, rows: usize, lateness: usize) -> Self {
        let (beat, line) = (lanes(LANES, SYMBOL_BITS), LineBeat::new(line_bits).untimed());
        let (encoded, to_line) =
            (Ring::new(&beat, rows, 1, 0), WindowGearbox::new(&Gears::plain(&beat, &line.bits)));
        let fill = lateness + encoded.latency() + 1;
        Self {
            write: flag().wire(),
            beat: beat.wire(),
            step: flag().wire(),
            line: line.wire(),
            encoded: encoded.into(),
            fill: Counter::new(fill - 1),
            filled: strobe().register(),
            slot: strobe().delay(1),
            _latency: fill + to_line.latency() + 1,
            to_line: to_line.into(),
            sent: line.cleared_by_reset().delay(1),
        }
    }

    pub fn latency(&self) -> usize {
        self._latency
    }
}

impl Logic for LineOutlet {
    #[hdl_gen]
    fn update(&mut self) {
        self.encoded.write.next = self.write.val();
        self.encoded.d.next = self.beat.val();
        Stream::join(&mut self.encoded.oldest, &mut self.to_line.beats);
        self.fill.step.next = self.step.val();
        self.filled.d.next = self.filled.q.val() | (self.step.val() & self.fill.last.val());
        self.slot.d.next = self.step.val() & self.filled.q.val();
        self.to_line.pull.next = self.slot.q.val();
        self.sent.clear.next = !self.to_line.valid.val();
        self.sent.d.valid.next = true;
        self.sent.d.bits.next = self.to_line.q.val();
        LineBeat::join(&self.sent.q, &mut self.line);
    }
}
