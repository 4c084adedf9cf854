//! An inner decoder in front of a link's receiver.

use super::aligner::Aligner;
use super::depuncturer::depuncturer;
use super::monitor::Monitor;
use super::pairer::Pairer;
use super::records::{Pair, Progress, TrellisPorts};
use super::search::Search;
use super::spotter::{Sighting, Spotter};
use super::viterbi::trellis;
use crate::hdl::prelude::*;
use crate::link::stages::{LineBeat, ReceiverPorts};

/// Finds the alignment of a line of soft values, decodes them, and passes the bits to the `outer` receiver.
///
/// Ports: [`ReceiverPorts`], with the latency of that receiver. `overflow` also pulses if a pair comes too soon for a
/// serial trellis.
#[derive(LogicBlock, Documented)]
pub struct InnerReceiver {
    io: ReceiverPorts,
    pairer: Sub<Pairer>,
    spotter: Sub<Spotter>,
    /// The values wait for the end of a marker, and then for the spotter.
    lead: Delay<Bus>,
    late_values: Delay<Bus>,
    late_valid: Delay<Flag>,
    aligner: Sub<Aligner>,
    depuncturer: StreamStage<Pair>,
    trellis: Slot<TrellisPorts>,
    monitor: Sub<Monitor>,
    outer: Slot<ReceiverPorts>,
    has_frames: Delay<Flag>,
}

impl_stage!(InnerReceiver, ReceiverPorts);

impl InnerReceiver {
    pub fn slot(search: &Search, outer: Slot<ReceiverPorts>) -> Slot<ReceiverPorts> {
        let (code, pairer) = (&search.code, Pairer::new(&search.code));
        let (line, values) =
            (LineBeat { valid: strobe(), bits: pairer.beats.shape() }.at(0), Pair::new(code).values);
        let spotter = Spotter::new(&search.marker.clone().unwrap_or_default(), &search.alignments(), &values);
        let spotting = search.marker.as_ref().map_or(0, |_| spotter.latency());
        let io = ReceiverPorts::new(&line, &outer.messages.shape(), outer.latency());
        Slot::new(Self {
            io: io.with_inner_lock(),
            pairer: pairer.into(),
            spotter: Sub::from(spotter).only_if(search.marker.is_some()),
            lead: values.reset_to(0).delay(search.lead()),
            late_values: values.delay(spotting),
            late_valid: strobe().delay(spotting),
            aligner: Aligner::new(search).into(),
            depuncturer: depuncturer(code),
            trellis: trellis(code),
            monitor: Monitor::new(search).into(),
            outer,
            has_frames: strobe().delay(1),
        })
        .inlined_if(true)
    }
}

impl Logic for InnerReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.pairer.beats.payload.next = self.io.line.bits.val();
        self.pairer.beats.valid.next = self.io.line.valid.val();
        self.pairer.pairs.ready.next = true;
        self.spotter.valid.next = self.pairer.pairs.valid.val();
        self.spotter.values.next = self.pairer.pairs.values.val();
        self.lead.enable.next = self.pairer.pairs.valid.val();
        self.lead.d.next = self.pairer.pairs.values.val();
        self.late_values.d.next = self.lead.q.val();
        self.late_valid.d.next = self.pairer.pairs.valid.val();

        self.aligner.valid.next = self.late_valid.q.val();
        self.aligner.values.next = self.late_values.q.val();
        Sighting::join(&self.spotter.sighting, &mut self.aligner.sighting);
        Pair::join(&self.aligner.aligned, &mut self.depuncturer.input.payload);
        self.depuncturer.input.valid.next = self.aligner.aligned_valid.val();
        Stream::join(&mut self.depuncturer.output, &mut self.trellis.branches);
        Progress::join(&self.trellis.progress, &mut self.monitor.progress);
        self.aligner.is_doubted.next = self.monitor.is_doubted.val();

        LineBeat::join(&self.trellis.decoded, &mut self.outer.line);
        Stream::join(&mut self.outer.messages, &mut self.io.messages);
        self.has_frames.d.next = self.outer.locked.val()
            | (self.outer.messages.valid.val() & !self.outer.messages.status.frame.val().get_bit(0));
        self.aligner.frames.next = self.has_frames.q.val();
        self.outer.reset.next = self.io.reset.val();
        self.io.locked.next = self.outer.locked.val();
        self.io.inverted.next = self.outer.inverted.val();
        self.io.inner_locked.next = self.aligner.locked.val();
        self.io.overflow.next = self.outer.overflow.val()
            | (self.aligner.aligned_valid.val() & !self.depuncturer.input.ready.val());
    }
}
