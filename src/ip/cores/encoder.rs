//! The path of an encoder.

use super::path::{Outgoing, PathPorts};
use crate::codec::decoder::syndromes::SyndromeSpec;
use crate::codec::encoder::{Lfsr, ParityPorts, Sequencer, WideParity};
use crate::codec::prelude::*;

/// Passes messages on, with their parity behind them.
///
/// All of it stalls. Ports: [`PathPorts`], with the latency from first beat to first beat. An output beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Encoder {
    io: PathPorts,
    sequencer: Stalling<Sub<Sequencer>>,
    coefficients: Stalling<Delay<Bus>>,
    deal: Vec<Sub<Deal>>,
    parity: Stalling<Vec<Slot<ParityPorts>>>,
    late_envelope: Stalling<Delay<Envelope>>,
    engines: Const<Number>,
}

impl_stage!(Encoder, PathPorts);

impl Encoder {
    /// A wide one works out its parity in `fold` cycles.
    pub fn new(
        frame: &FrameFormat,
        spec: &SyndromeSpec,
        fold: usize,
        s_axis: &AxiInput,
        generator: &Bus,
    ) -> Self {
        let (word, sequencer) = (&frame.word, Sequencer::new(frame, s_axis));
        let deal = Deal::all(frame, &sequencer.message.shape());
        let coefficients =
            if word.variable_parity { sequencer.generator.shape() } else { generator }.delay(1);
        let parity = |deal: &Sub<Deal>| match word.lanes {
            1 => Slot::new(Lfsr::new(word, &deal.word.shape(), coefficients.q.shape())),
            _ => Slot::new(WideParity::new(word, spec, &deal.word.shape(), fold)),
        };
        let parity: Vec<Slot<ParityPorts>> = deal.iter().map(parity).collect();
        let mut io = PathPorts::new(frame, s_axis, &Outgoing::new(frame), parity[0].word.cycle());
        io.generator = generator.wire();
        Self {
            late_envelope: Stalling(sequencer.envelope.shape().delay_to(io.latency())),
            io,
            sequencer: Stalling(sequencer.into()),
            coefficients: Stalling(coefficients),
            deal,
            parity: Stalling(parity),
            engines: frame.engines.into(),
        }
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.s_axis, &mut self.sequencer.s_axis);
        self.io.s_axis.ready.next = self.io.output.ready.val() & self.sequencer.s_axis.ready.val();
        self.coefficients.enable.next = self.sequencer.opening.val();
        self.sequencer.parity.next = self.io.parity.val();
        self.coefficients.d.next = self.io.generator.val() | self.sequencer.generator.val();
        for i in 0..self.deal.len() {
            Beat::join(&self.sequencer.message, &mut self.deal[i].frame);
            Beat::join(&self.deal[i].word, &mut self.parity[i].message);
            self.parity[i].valid.next = self.sequencer.envelope.valid.val();
            self.parity[i].last.next = self.sequencer.envelope.last.val();
            self.parity[i].generator.next = self.coefficients.q.val();
            for lane in 0..self.parity[0].word.len() {
                self.io.output.symbols[lane * self.engines.index() + i].next =
                    self.parity[i].word[lane].val();
            }
        }
        Envelope::join(&self.sequencer.envelope, &mut self.late_envelope.d);
        self.io.output.valid.next = self.late_envelope.q.valid.val();
        self.io.output.last.next = self.late_envelope.q.last.val();
        self.io.output.keep.next = self.late_envelope.q.keep.val();
        self.io.output.id.next = self.late_envelope.q.id.val();
        self.io.output.status.frame.next = 0.into();
        self.io.output.status.words.next = 0.into();
    }
}
