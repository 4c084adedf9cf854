//! A checker without a buffer.

use super::path::{Outgoing, PathPorts};
use crate::codec::decoder::checker::{Checker, CheckerSpec};
use crate::codec::framing::status::{Status, StatusEncoder, Verdicts};
use crate::codec::framing::{FrameBeat, Framer, Gather};
use crate::codec::prelude::*;

/// The path of a cut-through checker: beats pass beside the checks, and the last one carries the verdict.
///
/// All of it stalls. Ports: [`PathPorts`], with the latency from first beat to first beat. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Streaming {
    io: PathPorts,
    framer: Stalling<Sub<Framer>>,
    deal: Vec<Sub<Deal>>,
    checker: Stalling<Vec<Slot<EnginePorts>>>,
    gather: Stalling<Sub<Gather>>,
    encoder: Sub<StatusEncoder>,
    late: Stalling<Delay<FrameBeat>>,
}

impl_stage!(Streaming, PathPorts);

impl Streaming {
    pub fn new(frame: &FrameFormat, spec: &CheckerSpec, s_axis: &AxiInput) -> Self {
        let (framer, most) = (Framer::new(frame, s_axis), MostChanges::default());
        let deal = Deal::all(frame, &framer.framed.beat.shape());
        let checker: Vec<Slot<EnginePorts>> =
            deal.iter().map(|deal| Slot::new(Checker::new(spec, &deal.word.shape(), 1))).collect();
        let gather = Gather::new(frame, most, &checker[0].verdict.shape());
        let encoder = StatusEncoder::new(&gather.frame.shape(), most);
        Self {
            io: PathPorts::new(frame, s_axis, &Outgoing::new(frame), encoder.status.cycle()),
            late: Stalling(framer.framed.shape().delay_to(encoder.status.cycle())),
            framer: Stalling(framer.into()),
            deal,
            checker: Stalling(checker),
            gather: Stalling(gather),
            encoder,
        }
    }
}

impl Logic for Streaming {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.s_axis, &mut self.framer.s_axis);
        self.io.s_axis.ready.next = self.io.output.ready.val();
        self.framer.parity.next = self.io.parity.val();
        for i in 0..self.deal.len() {
            Beat::join(&self.framer.framed.beat, &mut self.deal[i].frame);
            Beat::join(&self.deal[i].word, &mut self.checker[i].beat);
            self.checker[i].address.word.next = 0.into();
            self.checker[i].address.beat.next = 0.into();
            WordResult::join(&self.checker[i].verdict, &mut self.gather.verdict[i]);
        }
        FrameBeat::join(&self.framer.framed, &mut self.late.d);
        Verdicts::join(&self.gather.frame, &mut self.encoder.verdicts);
        self.encoder.shown.next = self.late.q.beat.last.val();
        self.encoder.misframed.next = self.late.q.beat.misframed.val();
        Status::join(&self.encoder.status, &mut self.io.output.status);
        self.io.output.valid.next = self.late.q.beat.valid.val();
        self.io.output.last.next = self.late.q.beat.last.val();
        self.io.output.keep.next = self.late.q.beat.keep.val();
        self.io.output.id.next = self.late.q.id.val();
        self.io.output.symbols.next = self.late.q.beat.symbols.val();
    }
}
