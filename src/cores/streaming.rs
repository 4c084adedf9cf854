//! A checker without a buffer.

use super::path::PathPorts;
use crate::hdl::prelude::*;
use crate::stages::detector::Detector;
use crate::stages::status::Status;
use crate::stages::Design;

/// The path of a cut-through checker: beats pass beside the detectors, and the last one carries the verdict.
///
/// A stall stops the whole path. Ports: [`PathPorts`]. Latency [`Streaming::latency`], a beat every cycle.
#[derive(LogicBlock)]
pub struct Streaming {
    io: PathPorts,
    clock: LocalClock,
    detector: Vec<Sub<Detector>>,
    /// The verdicts of the words whose last beats came before this one, the latest on top.
    earlier: Delay<Lanes>,
    status: Status,
    valid: Delay<bool>,
    last: Delay<bool>,
    misframed: Delay<bool>,
    data: Delay<Lanes>,
    keep: Delay<Lanes>,
    id: Delay<Lanes>,
    engines: Const<Word>,
    width: Const<Word>,
}

impl_stage!(Streaming, PathPorts);

impl Streaming {
    pub fn latency(design: &Design) -> usize {
        Detector::latency(design)
    }

    pub fn new(design: &Design) -> Self {
        let latency = Self::latency(design);
        Self {
            io: PathPorts::new(design),
            clock: local_clock(),
            detector: (0..design.engines()).map(|_| Detector::new(design).into()).collect(),
            earlier: lanes(design.interleave - design.engines(), 1).delay(1),
            status: Status::new(design),
            valid: flag().delay(latency),
            last: flag().delay(latency),
            misframed: flag().delay(latency),
            data: design.symbols(design.lanes).delay(latency),
            keep: lanes(design.lanes, 1).delay(latency),
            id: design.id().delay(latency),
            engines: design.engines().into(),
            width: design.width().into(),
        }
    }
}

impl Logic for Streaming {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, earlier, status, valid, last, misframed, data, keep, id);
        self.io.ready.next = self.io.advance.val();
        self.status.failed.next = self.earlier.q.val();
        for i in 0..self.detector.len() {
            self.detector[i].clock.next = self.clock.val();
            self.detector[i].reset.next = self.io.reset.val();
            self.detector[i].advance.next = self.io.advance.val();
            self.detector[i].valid.next = self.io.in_valid.val();
            self.detector[i].last.next = self.io.in_last.val();
            for lane in 0..self.width.index() {
                self.detector[i].data[lane].next = self.io.in_data[lane * self.engines.index() + i].val();
            }
            self.status.failed[self.earlier.q.len() + i].next = self.detector[i].failed.val().into();
        }
        self.earlier.enable.next = self.io.advance.val() & self.valid.q.val();
        self.earlier.d.next = self.status.failed.val() >> self.engines.val();
        self.status.shown.next = self.last.q.val();
        self.status.misframed.next = self.misframed.q.val();

        self.valid.reset.next = self.io.reset.val();
        self.valid.d.next = self.io.in_valid.val();
        self.last.d.next = self.io.in_last.val();
        self.misframed.d.next = self.io.in_misframed.val();
        self.data.d.next = self.io.in_data.val();
        self.keep.d.next = self.io.in_keep.val();
        self.id.d.next = self.io.in_id.val();
        self.status.advance.next = self.io.advance.val();
        self.valid.enable.next = self.io.advance.val();
        self.last.enable.next = self.io.advance.val();
        self.misframed.enable.next = self.io.advance.val();
        self.data.enable.next = self.io.advance.val();
        self.keep.enable.next = self.io.advance.val();
        self.id.enable.next = self.io.advance.val();
        self.io.valid.next = self.valid.q.val();
        self.io.last.next = self.last.q.val();
        self.io.data.next = self.data.q.val();
        self.io.keep.next = self.keep.q.val();
        self.io.id.next = self.id.q.val();
        self.io.status.next = self.status.frame.val();
        self.io.word_status.next = self.status.words.val();
    }
}
