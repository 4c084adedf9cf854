//! The verdict on a frame: the decoder's, set against the markers around the frame and the places of its corrections.

use super::ends::EndWatch;
use super::evidence::EvidenceQueue;
use super::fill::FillWatch;
use super::format::Marked;
use super::hold::MessageHold;
use super::shift::ShiftWatch;
use crate::codec::framing::status::{Status, MISFRAMED};
use crate::hdl::prelude::*;
use crate::link::protocol::LineFormat;
use crate::link::stages::{BackPorts, Decoded, DecoderStage, Evidence};

/// Holds each message until the decoder has given all of its frame. It then passes it on, flags it as misframed, or
/// drops it.
///
/// Ports: [`BackPorts`]. A message starts to leave [`FrameJudge::REST`] cycles after its frame's last beat. A beat every
/// cycle.
#[derive(LogicBlock, Documented)]
pub struct FrameJudge {
    io: BackPorts,
    evidence: Sub<EvidenceQueue>,
    ends: Sub<EndWatch>,
    fill: Sub<FillWatch>,
    shift: Sub<ShiftWatch>,
    hold: Sub<MessageHold>,
    /// A frame has ended, and its message has not left. In the first such cycle it is being judged.
    waiting: FlagReg,
    judging: Delay<Flag>,
    status: Delay<Status>,
    /// The verdict. If it is neither to be passed nor to be dropped, there is none yet.
    passed: FlagReg,
    dropped: FlagReg,
    misframed: FlagReg,
    is_blocked: Flag<Local>,
    is_fill: Flag<Local>,
    misframed_status: Const<Number>,
    is_scrambled: Const<bool>,
}

impl_stage!(FrameJudge, BackPorts);

impl FrameJudge {
    /// Cycles between two messages in which none leaves.
    pub const REST: usize = 2;

    pub fn new(
        link @ &Marked { marker, scrambler }: &Marked,
        format: &LineFormat,
        decoder: &DecoderStage,
    ) -> Self {
        let (words, evidence) =
            (decoder.stage.output.shape(), Evidence::new(marker.is_short(), format.has_bursts));
        let beats = format.frame_length().div_ceil(words.symbols.lanes());
        let hold = MessageHold::new(&words.symbols, format.message_length(), decoder.ram_registers);
        let recurrence = link.recurrence(format);
        let shift =
            ShiftWatch::new(&words, recurrence.as_deref().unwrap_or(&[0]), format.depth, scrambler.is_some());
        Self {
            io: BackPorts::new(&words, &evidence.packed(), hold.latency().max(beats - 1 + Self::REST)),
            evidence: EvidenceQueue::new(&evidence, decoder.frames).into(),
            ends: EndWatch::new(&words.errors, format.frame_length()).into(),
            fill: FillWatch::new(&words, scrambler, format.depth).into(),
            shift: Sub::from(shift).only_if(recurrence.is_some()),
            hold: hold.into(),
            waiting: strobe().register(),
            judging: strobe().delay(1),
            status: words.status.cleared_by_reset().delay(1),
            passed: strobe().register(),
            dropped: strobe().register(),
            misframed: strobe().register(),
            is_blocked: flag().wire(),
            is_fill: flag().wire(),
            misframed_status: MISFRAMED.into(),
            is_scrambled: scrambler.is_some().into(),
        }
    }
}

impl Logic for FrameJudge {
    #[hdl_gen]
    fn update(&mut self) {
        self.evidence.notes.next = self.io.notes.val();
        self.evidence.push.next = self.io.kept.val();
        self.evidence.pop.next = self.judging.q.val();
        self.io.room.next = self.evidence.room.val();

        // There is room for one verdict, so a frame cannot end before the last message has left.
        self.is_blocked.next = self.io.words.payload.last.val() & self.waiting.q.val();
        self.hold.frames.valid.next = self.io.words.valid.val() & !self.is_blocked.val();
        self.io.words.ready.next = self.hold.frames.ready.val() & !self.is_blocked.val();
        self.hold.frames.payload.symbols.next = self.io.words.payload.symbols.val();
        self.hold.frames.payload.last.next = self.io.words.payload.last.val();
        self.fill.step.next = self.io.words.valid.val() & self.io.words.ready.val();
        Decoded::join(&self.io.words.payload, &mut self.fill.beat);
        self.shift.step.next = self.fill.step.val();
        Decoded::join(&self.io.words.payload, &mut self.shift.beat);
        self.ends.step.next = self.fill.step.val();
        self.ends.errors.next = self.io.words.payload.errors.val();
        self.ends.ending.next = self.io.words.payload.last.val();
        self.judging.d.next = self.fill.step.val() & self.io.words.payload.last.val();
        self.status.enable.next = !self.waiting.q.val();
        Status::join(&self.io.words.payload.status, &mut self.status.d);

        // Without a scrambler, a message of zeros is fill too. It counts as a frame if it has a marker on both sides.
        self.is_fill.next = !self.fill.varies.val()
            & (self.is_scrambled.val()
                | !self.evidence.oldest.closed.val()
                | self.evidence.oldest.weak.val());
        if self.judging.q.val() {
            self.misframed.d.next = !self.evidence.oldest.closed.val()
                & (self.evidence.oldest.slipped.val()
                    | self.shift.is_shifted.val()
                    | self.ends.first.val()
                    | (self.ends.last.val()
                        & ((self.ends.last_but_one.val() & !self.evidence.oldest.steady.val())
                            | self.evidence.oldest.hinted.val())));
            self.dropped.d.next = self.is_fill.val()
                | (!self.evidence.oldest.closed.val()
                    & self.evidence.oldest.weak.val()
                    & (self.misframed.d.val() | self.status.q.frame.val().get_bit(0)));
            self.passed.d.next = !self.dropped.d.val();
        }
        self.status.clear.next = self.judging.q.val() & self.misframed.d.val();

        self.io.messages.valid.next = self.hold.messages.valid.val() & self.passed.q.val();
        self.hold.messages.ready.next =
            self.dropped.q.val() | (self.passed.q.val() & self.io.messages.ready.val());
        self.waiting.d.next = self.waiting.q.val() | self.judging.d.val();
        if self.hold.messages.valid.val()
            & self.hold.messages.ready.val()
            & self.hold.messages.payload.last.val()
        {
            self.waiting.d.next = false;
            self.passed.d.next = false;
            self.dropped.d.next = false;
        }
        self.io.messages.payload.symbols.next = self.hold.messages.payload.symbols.val();
        self.io.messages.payload.keep.next = self.hold.keep.val();
        self.io.messages.payload.last.next = self.hold.messages.payload.last.val();
        self.io.messages.payload.status.bits.next = self.status.q.bits.val();
        self.io.messages.payload.status.frame.next =
            self.status.q.frame.val() | (self.misframed_status.val() * self.misframed.q.val());
        for word in 0..self.status.q.words.len() {
            self.io.messages.payload.status.words[word].next =
                self.status.q.words[word].val() | (self.misframed_status.val() * self.misframed.q.val());
        }
    }
}
