//! The blocks of a design, connected.

use super::abreast::Abreast;
use super::architecture::{engine_options, Architecture, Design};
use super::buffered::Buffered;
use super::bypass::Bypass;
use super::deinterleaved::Deinterleaved;
use super::encoder::Encoder;
use super::options::Options;
use super::paced::Paced;
use super::path::PathPorts;
use super::ports::Ports;
use super::shell::Shell;
use super::small::Small;
use super::streaming::Streaming;
use super::tuning::Tuning;
use crate::codec::beats::{AxiInput, Beat, FrameFormat};
use crate::codec::decoder::checker::Checker;
use crate::codec::decoder::Decoder;
use crate::hdl::{Bus, PingPong, Skid, Slot};

/// What is read off the hardware once it is built.
#[derive(Clone, Copy)]
pub struct Timing {
    pub latency: usize,
    pub frame_slots: Option<usize>,
}

impl Design {
    /// The core behind these `ports`.
    pub fn build(&self, ports: Ports) -> (Slot<Ports>, Timing) {
        self.build_for_sink(ports, false)
    }

    /// The same, for a sink whose `ready` may be known to come from far away.
    pub(super) fn build_for_sink(&self, ports: Ports, is_sink_far: bool) -> (Slot<Ports>, Timing) {
        let (most, depth) = (self.most_changes(), self.frame.depth());
        if !self.tuning().runs_abreast() {
            let (shell, timing) = self.shell(&self.frame, ports, 0, is_sink_far);
            return (Slot::new(shell), timing);
        }
        let options = Options { interleave: None, counters: false, ..self.options.clone() };
        let core = |index: usize| {
            let sideband = if index == 0 { self.frame.sideband } else { 0 };
            let frame = FrameFormat { engines: 1, sideband, ..self.frame.clone() };
            let ports = Ports::new(self.kind, &options, &frame, most).inside(most);
            self.shell(&frame, ports, Abreast::status_lead(depth, most), is_sink_far)
        };
        let (cores, timings): (Vec<Shell>, Vec<Timing>) = (0..depth).map(core).unzip();
        (Slot::new(Abreast::new(ports, cores, most)), timings[0])
    }

    /// It builds the core to find out.
    pub fn latency(&self) -> usize {
        self.build(Ports::new(self.kind, &self.options, &self.frame, self.most_changes())).1.latency
    }

    /// Whether a decoder reads each frame word by word out of a memory.
    pub fn deinterleaves(&self) -> bool {
        matches!(self.architecture, Architecture::Pipeline { deinterleaves: true, .. })
    }

    /// A core for this `frame`, whose path has each status so many cycles early.
    fn shell(
        &self,
        frame: &FrameFormat,
        ports: Ports,
        status_lead: usize,
        is_sink_far: bool,
    ) -> (Shell, Timing) {
        let (s_axis, generator) = (ports.s_axis.shape(), ports.generator.shape());
        let path = |frame: &FrameFormat, s_axis: &AxiInput| self.path(frame, s_axis, generator, status_lead);
        let bypassed = |frame: &FrameFormat, s_axis: &AxiInput| Bypass::slot(frame, s_axis, path);
        let path = if self.deinterleaves() {
            Slot::new(Deinterleaved::new(
                &self.tuning().deinterleaved(self.most_changes()),
                &s_axis,
                bypassed,
            ))
        } else if self.options.bypass {
            bypassed(frame, &s_axis)
        } else {
            path(frame, &s_axis)
        };
        let frame_slots = path.frame_slots();
        let takes_turns = is_sink_far || Tuning { frame, ..self.tuning() }.has_wide_outlet();
        let outlet = if takes_turns { PingPong::stage } else { Skid::stage }(&ports.m_axis.shape());
        let shell = Shell::new(ports, path, outlet, self.most_changes());
        let timing = Timing { latency: shell.latency(), frame_slots };
        (shell, timing)
    }

    fn path(
        &self,
        frame: &FrameFormat,
        s_axis: &AxiInput,
        generator: &Bus,
        status_lead: usize,
    ) -> Slot<PathPorts> {
        let options = engine_options(&self.options, self.deinterleaves());
        let tuning = Tuning { frame, options: &options, pace: self.pace() };
        let buffered = |engine: &dyn Fn(&Beat, usize) -> _| {
            let path = Buffered::new(&tuning.buffered(self.most_changes(), status_lead), s_axis, engine);
            Paced::around(Slot::new(path), frame, self.pace())
        };
        match &self.architecture {
            Architecture::Encoder => {
                Slot::new(Encoder::new(frame, &tuning.residue(), tuning.parity_fold(), s_axis, generator))
            }
            Architecture::StreamingChecker => Slot::new(Streaming::new(frame, &tuning.checker(), s_axis)),
            Architecture::BufferedChecker => {
                buffered(&|beat, slots| Slot::new(Checker::new(&tuning.checker(), beat, slots)))
            }
            Architecture::Pipeline { engine, .. } => buffered(&|beat, slots| {
                Slot::new(Decoder::new(engine, beat, slots)).inlined_if(frame.engines == 1)
            }),
            Architecture::OneMultiplier(spec) => Slot::new(Small::new(spec, s_axis)),
        }
    }
}
