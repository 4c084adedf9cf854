//! The part of a receiver between the line and the queue.

use super::records::{LineBeat, Marks, Slice};
use super::slicer::Slicer;
use super::sync::Synchroniser;
use crate::hdl::prelude::*;
use crate::link::format::{LineFormat, Marker, Scrambler};

/// The ports of a front. It takes a beat of the `line` every cycle, and never stalls.
#[derive(LogicBlock)]
pub struct FrontPorts {
    pub line: LineBeat<In>,
    pub slice: Slice<Out>,
    pub locked: Flag<Out>,
    pub inverted: Flag<Out>,
}

impl_ports!(FrontPorts);

impl FrontPorts {
    pub fn new(line: &LineBeat, slice: &Slice) -> Self {
        Self { line: line.wire(), slice: slice.wire(), locked: flag().wire(), inverted: flag().wire() }
    }
}

/// The front of a link with a marker before each frame.
///
/// Ports: [`FrontPorts`]. Latency that of its two parts, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct MarkedFront {
    io: FrontPorts,
    synchroniser: Sub<Synchroniser>,
    slicer: Sub<Slicer>,
}

impl_stage!(MarkedFront, FrontPorts);

impl MarkedFront {
    pub fn new(format: &LineFormat, marker: Marker, scrambler: Option<Scrambler>, symbols: &Bus) -> Self {
        let line = LineBeat::new(format.line_bits);
        let synchroniser = Synchroniser::new(marker, format.windows(marker), &line);
        let slicer = Slicer::new(format, scrambler, &synchroniser.marks.shape(), symbols);
        Self {
            io: FrontPorts::new(&line, &slicer.slice.shape()),
            synchroniser: synchroniser.into(),
            slicer: slicer.into(),
        }
    }
}

impl Logic for MarkedFront {
    #[hdl_gen]
    fn update(&mut self) {
        LineBeat::join(&self.io.line, &mut self.synchroniser.line);
        Marks::join(&self.synchroniser.marks, &mut self.slicer.marks);
        Slice::join(&self.slicer.slice, &mut self.io.slice);
        self.io.locked.next = self.synchroniser.locked.val();
        self.io.inverted.next = self.synchroniser.inverted.val();
    }
}
