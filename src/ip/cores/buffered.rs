//! Store and forward: a frame waits in a buffer while the engines judge it.
//!
//! ```text
//! framer -+-> engines -> verdicts ------+
//!         +-> buffer <-> playback ------+--> corrected beats
//! ```

use super::path::{Outgoing, PathPorts};
use crate::codec::framing::status::{Status, Verdicts};
use crate::codec::framing::{
    BeatRing, BufferPorts, BufferRead, BufferSpec, ErrorGate, FrameBeat, FrameBuffer,
};
use crate::codec::framing::{Framer, Gather, Playback, SlotLayout, VerdictRead, VerdictStore};
use crate::codec::prelude::*;

#[derive(Clone, Debug)]
pub struct BufferedSpec {
    pub frame: FrameFormat,
    pub most: MostChanges,
    /// The fewest cycles between two words at an engine.
    pub spacing: usize,
    pub ram_registers: usize,
    /// The rows from which a buffer is worth an adder, if its slots then take half as many.
    pub packs_slots_above: usize,
    pub gate_registers: usize,
    /// The cycles by which a status comes before its beat.
    pub status_lead: usize,
    /// Whether a frame may leave before its verdict is in.
    pub cut_through: bool,
    pub strips_parity: bool,
    /// Whether every beat is taken. The buffer is then a ring.
    pub free_running: bool,
}

/// The path of a decoder, and of a checker that gives its verdict on every beat.
///
/// The engines never stall: a frame is accepted only when a slot of the memories is free for it. Ports:
/// [`PathPorts`], with the latency from a frame's last beat to its first. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Buffered {
    io: PathPorts,
    framer: Sub<Framer>,
    buffer: Slot<BufferPorts>,
    deal: Vec<Sub<Deal>>,
    engine: Vec<Slot<EnginePorts>>,
    gather: Sub<Gather>,
    verdicts: Sub<VerdictStore>,
    playback: Stalling<Sub<Playback>>,
    gate: Vec<Stalling<Sub<ErrorGate>>>,
    late_status: Stalling<Delay<Status>>,
    late_envelope: Stalling<Delay<Envelope>>,
    kept: Flag<Local>,
    strips: Const<bool>,
    engines: Const<Number>,
    _frames_in_flight: usize,
}

impl_stage!(Buffered, PathPorts);

/// Builds an engine for these beats, whose memories have so many slots.
pub type Engine<'a> = &'a dyn Fn(&Beat, usize) -> Slot<EnginePorts>;

impl Buffered {
    /// The memories' depth follows from the latency, and a deep one can add a cycle to that. So it is built until
    /// it has the slots that it needs.
    pub fn new(spec: &BufferedSpec, s_axis: &AxiInput, engine: Engine) -> Self {
        let mut slots = 2;
        loop {
            let path = Self::with_slots(spec, s_axis, engine, slots);
            if path._frames_in_flight <= slots {
                return path;
            }
            slots = path._frames_in_flight;
        }
    }

    fn with_slots(spec: &BufferedSpec, s_axis: &AxiInput, engine: Engine, slots: usize) -> Self {
        let (format, code, framer) = (&spec.frame, &spec.frame.word.code, Framer::new(&spec.frame, s_axis));
        let framed = framer.framed.shape();
        let deal = Deal::all(format, &framed.beat);
        let engine: Vec<Slot<EnginePorts>> =
            deal.iter().map(|deal| engine(&deal.word.shape(), slots)).collect();
        let (released, errors) = (engine[0].released.shape(), engine[0].errors.shape());
        let gather = Gather::new(format, spec.most, &engine[0].verdict.shape());
        let length = if spec.strips_parity { code.k() } else { format.word.length() };
        let playback = Playback::new(format, length, slots).behind_ring_if(spec.free_running);
        let (read, registers) = (playback.verdict.shape(), spec.ram_registers);
        let verdicts = VerdictStore::new(
            &gather.frame.shape(),
            spec.most,
            &read,
            format,
            slots,
            registers,
            spec.cut_through,
        );
        let first_read = released.cycle() + Playback::NOTICE;
        let due = (errors.cycle() + spec.gate_registers).max(verdicts.status.cycle() + spec.status_lead);
        let gate =
            |_| ErrorGate::new(errors, &flag().beside(verdicts.apply.shape()), spec.gate_registers, due);
        let buffer = BufferSpec {
            format,
            framed: &framed,
            released,
            read: &playback.buffer.shape(),
            strips_parity: spec.strips_parity,
            slots,
            ram_registers: registers,
            wait: first_read,
            due,
        };
        let buffer = if spec.free_running {
            Slot::new(BeatRing::new(&buffer))
        } else {
            Slot::new(FrameBuffer::new(
                &buffer,
                &SlotLayout::new(slots, format.beats(), spec.packs_slots_above),
            ))
        };
        let (changed, status) = (format.symbols().only_if(errors.lanes() > 0), verdicts.status.shape());
        let output = Outgoing { errors: changed, status, ..Outgoing::new(format) };
        let io = PathPorts::new(format, s_axis, &output, first_read + due)
            .with_frame_slots((!spec.free_running).then_some(slots));
        // One frame arrives while those wait that ended within the time that a frame keeps its slot. Behind a long
        // frame, short ones wait for it to leave.
        let kept = first_read + (due - 1 - registers) + format.beats() - 1;
        Self {
            io,
            framer: framer.into(),
            buffer,
            gate: deal.iter().map(gate).map(Stalling).collect(),
            late_status: Stalling(verdicts.status.shape().delay_to(due - spec.status_lead)),
            late_envelope: Stalling(playback.envelope.shape().delay_to(due)),
            deal,
            engine,
            gather,
            verdicts: verdicts.into(),
            playback: Stalling(playback.into()),
            kept: flag().wire(),
            strips: spec.strips_parity.into(),
            engines: format.engines.into(),
            _frames_in_flight: 1 + kept.div_ceil(spec.spacing * format.word.turns),
        }
    }
}

impl Logic for Buffered {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.s_axis, &mut self.framer.s_axis);
        self.framer.parity.next = self.io.parity.val();
        self.framer.room.next = self.buffer.room.val();
        self.buffer.closing.next = self.framer.closing.val();
        FrameBeat::join(&self.framer.framed, &mut self.buffer.framed);

        for i in 0..self.engine.len() {
            Beat::join(&self.framer.framed.beat, &mut self.deal[i].frame);
            Beat::join(&self.deal[i].word, &mut self.engine[i].beat);
            WordResult::join(&self.engine[i].verdict, &mut self.gather.verdict[i]);
            Address::join(&self.playback.errors, &mut self.engine[i].address);
            self.gate[i].errors.next = self.engine[i].errors.val();
            self.gate[i].apply.next = self.verdicts.apply[i].val().any();
            for lane in 0..self.gate[0].applied.len() {
                self.io.output.errors[lane * self.engines.index() + i].next =
                    self.gate[i].applied[lane].val();
            }
        }
        // The engines keep step, so the first one's timing stands for all.
        self.verdicts.write.next = self.engine[0].verdict.last.val();
        Verdicts::join(&self.gather.frame, &mut self.verdicts.verdicts);
        self.buffer.released.next = self.engine[0].released.val();

        Stream::join(&mut self.buffer.next_frame, &mut self.playback.frame);
        self.buffer.advancing.next = self.io.output.ready.val();
        BufferRead::join(&self.playback.buffer, &mut self.buffer.read);
        VerdictRead::join(&self.playback.verdict, &mut self.verdicts.read);
        Envelope::join(&self.playback.envelope, &mut self.late_envelope.d);

        Envelope::join(&self.late_envelope.q, &mut self.buffer.played);
        self.io.output.valid.next = self.buffer.envelope.valid.val();
        self.io.output.last.next = self.buffer.envelope.last.val();
        self.io.output.keep.next = self.buffer.envelope.keep.val();
        self.io.output.id.next = self.buffer.envelope.id.val();
        self.io.output.symbols.next = self.buffer.symbols.val() ^ self.io.output.errors.val();
        Status::join(&self.verdicts.status, &mut self.late_status.d);
        Status::join(&self.late_status.q, &mut self.io.output.status);
        if self.strips.val() {
            for lane in 0..self.io.output.symbols.len() {
                self.kept.next = self.io.output.keep[lane].val().any();
                self.io.output.symbols[lane].next = self.io.output.symbols[lane].val() * self.kept.val();
                self.io.output.errors[lane].next = self.io.output.errors[lane].val() * self.kept.val();
            }
        }
    }
}
