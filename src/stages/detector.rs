//! Error detection without correction.

use super::accumulator::Accumulator;
use super::engine::EnginePorts;
use super::playback::Playback;
use super::{Basis, Design};
use crate::hdl::prelude::*;

/// `failed` says that a word, up to this beat, is not a multiple of the generator.
///
/// The inputs are an [`Accumulator`]'s. Latency [`Detector::latency`] cycles of `advance`, a beat every cycle.
#[derive(LogicBlock)]
pub struct Detector {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub advance: Flag<In>,
    pub valid: Flag<In>,
    pub last: Flag<In>,
    pub data: Bus<In>,
    pub failed: Flag<Out>,
    residue: Sub<Accumulator>,
    held: Delay<Lanes>,
    nonzero: Delay<Lanes>,
}

impl Detector {
    pub fn latency(design: &Design) -> usize {
        Accumulator::latency(design) + design.spare_register() + 1
    }

    pub fn new(design: &Design) -> Self {
        let r = design.code.parity();
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            advance: flag().tied(true),
            valid: flag().wire(),
            last: flag().wire(),
            data: design.symbols(design.width()).wire(),
            failed: flag().wire(),
            residue: Accumulator::new(design, &Basis::cheapest(design), 0).into(),
            held: design.symbols(r).delay(design.spare_register()),
            nonzero: lanes(r, 1).delay(1),
        }
    }
}

impl Logic for Detector {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, residue, held, nonzero);
        self.residue.reset.next = self.reset.val();
        self.residue.advance.next = self.advance.val();
        self.residue.valid.next = self.valid.val();
        self.residue.last.next = self.last.val();
        self.residue.data.next = self.data.val();
        self.held.enable.next = self.advance.val();
        self.held.d.next = self.residue.sum.val();
        self.nonzero.enable.next = self.advance.val();

        for i in 0..self.held.q.len() {
            self.nonzero.d[i].next = self.held.q[i].val().any().into();
        }
        self.failed.next = self.nonzero.q.val().any();
    }
}

/// A [`Detector`] as an engine. It stores a verdict after every beat, so that each word's last one stays.
///
/// Ports: [`EnginePorts`]. Latency [`Inspector::latency`] from a frame's last beat to its release.
#[derive(LogicBlock)]
pub struct Inspector {
    io: EnginePorts,
    clock: LocalClock,
    detector: Detector,
    judging: Delay<bool>,
    closing: Delay<bool>,
    phases: Delay<Word>,
    slots: Counter,
}

impl_stage!(Inspector, EnginePorts);

impl Inspector {
    pub fn latency(design: &Design) -> usize {
        const { assert!(Playback::EARLIEST_RELEASE <= 1) };
        Detector::latency(design)
    }

    pub fn new(design: &Design, slots: usize) -> Self {
        let latency = Self::latency(design);
        Self {
            io: EnginePorts::new(design, slots),
            clock: local_clock(),
            detector: Detector::new(design),
            judging: flag().delay(latency),
            closing: flag().delay(latency),
            phases: design.phase().delay(latency),
            slots: Counter::new(slots),
        }
    }
}

impl Logic for Inspector {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, detector, judging, closing, phases, slots);
        self.detector.reset.next = self.io.reset.val();
        self.detector.valid.next = self.io.valid.val();
        self.detector.last.next = self.io.last.val();
        self.detector.data.next = self.io.data.val();
        self.judging.d.next = self.io.valid.val();
        self.closing.reset.next = self.io.reset.val();
        self.closing.d.next = self.io.last.val() & !self.io.misframed.val();
        self.phases.d.next = self.io.phase.val();
        self.slots.clear.next = self.io.reset.val();
        self.slots.step.next = self.closing.q.val();

        self.io.judged.next = self.judging.q.val();
        self.io.slot.next = self.slots.value.val();
        self.io.judged_phase.next = self.phases.q.val();
        self.io.failed.next = self.detector.failed.val();
        self.io.released.next = self.closing.q.val();
    }
}
