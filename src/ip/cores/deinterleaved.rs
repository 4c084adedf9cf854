//! Deep interleaving in RAM: a frame is read word by word into a plain decoder, and put together again.
//!
//! ```text
//! padder -+-> split -> plain path -+-> merge -------> corrected beats
//!         |                        +-> status sum -^
//!         +-> frames -> playback ------------------^
//! ```

use super::path::{Outgoing, PathPorts};
use crate::codec::framing::status::Status;
use crate::codec::framing::{Descriptor, FrameBeat, Mode, Padder, Playback, StatusSum, Transposer, Trim};
use crate::codec::prelude::*;

#[derive(Clone, Debug)]
pub struct DeinterleavedSpec {
    pub frame: FrameFormat,
    pub most: MostChanges,
    pub ram_registers: usize,
    pub strips_parity: bool,
    pub has_bypass: bool,
    /// Whether anything reads each word's status, and the errors.
    pub shows_words: bool,
    pub shows_errors: bool,
}

/// The path of a decoder whose words take turns, with no memory that is wider than a beat.
///
/// All of it stalls, and every frame takes the time of a full one, so nothing inside waits for anything else. Ports:
/// [`PathPorts`], with the latency from a frame's last beat to its first. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Deinterleaved {
    io: PathPorts,
    padder: Stalling<Sub<Padder>>,
    split: Stalling<Sub<Transposer<Mode>>>,
    words: Stalling<Slot<PathPorts>>,
    sum: Stalling<Sub<StatusSum>>,
    merge: Stalling<Sub<Transposer<Status>>>,
    trim: Sub<Trim>,
    frames: Stalling<Sub<Fifo<Descriptor>>>,
    playback: Stalling<Sub<Playback>>,
    late_envelope: Stalling<Delay<Envelope>>,
    width: Const<Number>,
}

impl_stage!(Deinterleaved, PathPorts);

impl Deinterleaved {
    /// `build` makes the path for one turn's words, which has to have a bypass.
    pub fn new(
        spec: &DeinterleavedSpec,
        s_axis: &AxiInput,
        build: impl FnOnce(&FrameFormat, &AxiInput) -> Slot<PathPorts>,
    ) -> Self {
        let (format, word, bypass) = (&spec.frame, &spec.frame.word, number(spec.has_bypass.into()));
        let (padder, turn) = (Padder::new(format, s_axis, &bypass), format.one_turn());
        let split = Transposer::new(
            padder.row.shape(),
            &padder.mode.shape(),
            format.beats(),
            word.turns,
            spec.ram_registers,
        );
        let words = build(&turn, &AxiInput { tdata: turn.symbols(), tid: turn.id(), ..s_axis.clone() });
        let Status { frame, words: each, bits } = Status::new(format.depth(), spec.most);
        let status =
            Status { frame, words: each.only_if(spec.shows_words), bits: bits.only_if(spec.most.bits > 0) };
        let errors = words.output.errors.shape().only_if(spec.shows_errors);
        let row = word.symbols(format.lanes() + errors.lanes());
        let merge = Transposer::new(&row, &status, format.beats(), word.beats(), spec.ram_registers);
        let merged =
            padder.framed.cycle() + split.latency() + format.beats() - 1 + words.latency() + word.beats() - 1;
        let trim = Trim::new(format, &padder.framed.shape(), spec.strips_parity);
        // A frame that ends early is listed up to a frame's time before it is full.
        let (frame, slots) = (trim.frame.shape(), 2 + merged.div_ceil(format.beats()));
        let playback = Playback::new(format, word.length(), slots);
        let output = Outgoing { errors, status: status.clone(), ..Outgoing::new(format) };
        let mut io = PathPorts::new(format, s_axis, &output, merged + merge.latency());
        io.bypass = bypass.wire();
        Self {
            io,
            padder: Stalling(padder.into()),
            split: Stalling(split.into()),
            sum: Stalling(StatusSum::new(&words.output.status.shape(), &status, format.depth()).into()),
            words: Stalling(words),
            late_envelope: Stalling(playback.envelope.shape().untimed().delay(merge.latency() - 1)),
            merge: Stalling(merge.into()),
            trim,
            frames: Stalling(Fifo::new(&frame, slots).into()),
            playback: Stalling(playback.into()),
            width: format.lanes().into(),
        }
    }
}

impl Logic for Deinterleaved {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.s_axis, &mut self.padder.s_axis);
        self.padder.parity.next = self.io.parity.val();
        self.padder.bypass.next = self.io.bypass.val();
        self.io.s_axis.ready.next = self.io.output.ready.val() & self.padder.s_axis.ready.val();
        self.split.write.next = self.padder.valid.val();
        self.split.d.next = self.padder.row.val();
        Mode::join(&self.padder.mode, &mut self.split.tag);

        self.words.output.ready.next = true;
        self.words.s_axis.valid.next = self.split.valid.val();
        self.words.s_axis.tlast.next = false;
        self.words.s_axis.tdata.next = self.split.q.val();
        self.words.s_axis.tuser.next = self.split.q.val() >> self.width.val();
        self.words.parity.next = self.split.tagged.parity.val();
        self.words.bypass.next = self.split.tagged.uncorrected.val().into();

        self.merge.write.next = self.words.output.valid.val();
        self.merge.d.next =
            self.words.output.symbols.val() | (self.words.output.errors.val() << self.width.val());
        self.sum.valid.next = self.words.output.valid.val() & self.words.output.last.val();
        self.sum.closing.next = self.merge.filled.val();
        self.sum.misframed.next = self.frames.oldest.misframed.val();
        Status::join(&self.words.output.status, &mut self.sum.turn);
        Status::join(&self.sum.status, &mut self.merge.tag);

        FrameBeat::join(&self.padder.framed, &mut self.trim.framed);
        self.frames.push.next = self.padder.framed.beat.last.val();
        Descriptor::join(&self.trim.frame, &mut self.frames.d);
        self.frames.oldest.ready.next = self.merge.filled.val();
        self.playback.frame.valid.next = self.merge.filled.val();
        Descriptor::join(&self.frames.oldest.payload, &mut self.playback.frame.payload);
        Envelope::join(&self.playback.envelope, &mut self.late_envelope.d);

        self.io.output.valid.next = self.late_envelope.q.valid.val();
        self.io.output.last.next = self.late_envelope.q.last.val();
        self.io.output.keep.next = self.late_envelope.q.keep.val();
        self.io.output.id.next = self.late_envelope.q.id.val();
        self.io.output.symbols.next = self.merge.q.val();
        self.io.output.errors.next = self.merge.q.val() >> self.width.val();
        Status::join(&self.merge.tagged, &mut self.io.output.status);
    }
}
