//! From a line with markers to words for the decoder.

use super::format::Marked;
use crate::hdl::prelude::*;
use crate::link::protocol::LineFormat;
use crate::link::stages::sync::Synchroniser;
use crate::link::stages::{Evidence, FrontPorts, LineBeat, Marks, Slice, Slicer, Slicing};

/// Finds the frames of a line by their markers, and cuts them out. Its notes are their [`Evidence`]. To it, a group of
/// frames is one.
///
/// Ports: [`FrontPorts`]. Latency that of its two parts, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct MarkedFront {
    io: FrontPorts,
    synchroniser: Sub<Synchroniser>,
    /// A marker inside a frame is known only at its end, so the line waits for that long.
    recent: Lookback,
    slicer: Sub<Slicer>,
    late_evidence: Delay<Evidence>,
}

impl_stage!(MarkedFront, FrontPorts);

impl MarkedFront {
    pub fn new(&Marked { marker, scrambler, .. }: &Marked, format: &LineFormat, symbols: &Bus) -> Self {
        let line = LineBeat::new(format.line_bits);
        let synchroniser = Synchroniser::new(marker, Marked::spacing(format), format.has_bursts, &line);
        let (frame_bits, spared) = (format.group() * format.frame_bits(), format.inside_marker().len());
        let slicing = Slicing { frame_bits, period: format.period(), scrambler, spared };
        let (slicer, evidence) =
            (Slicer::new(slicing, &synchroniser.marks.shape(), symbols), synchroniser.evidence.shape());
        Self {
            io: FrontPorts::new(&line, &slicer.slice.shape(), &evidence.packed()),
            late_evidence: evidence.delay_to(slicer.slice.cycle()),
            synchroniser: synchroniser.into(),
            recent: Lookback::new(&line.bits, spared * format.code.m()),
            slicer: slicer.into(),
        }
    }
}

impl Logic for MarkedFront {
    #[hdl_gen]
    fn update(&mut self) {
        LineBeat::join(&self.io.line, &mut self.synchroniser.line);
        Marks::join(&self.synchroniser.marks, &mut self.slicer.marks);
        self.recent.d.next = self.synchroniser.marks.line.bits.val();
        self.recent.step.next = self.synchroniser.marks.line.valid.val();
        self.slicer.marks.line.bits.next = self.recent.q.val();
        Slice::join(&self.slicer.slice, &mut self.io.slice);
        Evidence::join(&self.synchroniser.evidence, &mut self.late_evidence.d);
        Packed::join(&self.late_evidence.q, &mut self.io.notes);
        self.io.locked.next = self.synchroniser.locked.val();
        self.io.inverted.next = self.synchroniser.inverted.val();
    }
}
