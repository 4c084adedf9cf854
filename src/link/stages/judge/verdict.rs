//! The verdict on a frame: the decoder's, set against the markers around the frame and the places of its corrections.

use super::ends::EndWatch;
use super::evidence::EvidenceQueue;
use super::fill::FillWatch;
use super::hold::MessageHold;
use super::hold_ports::HoldPorts;
use super::shift::ShiftWatch;
use super::variable_hold::VariableHold;
use crate::hdl::prelude::*;
use crate::link::protocol::LineFormat;
use crate::link::slips::Signs;
use crate::link::stages::{BackPorts, Decoded, DecoderStage, Evidence};

/// Holds each message until the decoder has given all of its frame. It then passes it on, flags it as misframed, or
/// drops it.
///
/// Ports: [`BackPorts`]. Latency that of its hold, a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct FrameJudge {
    io: BackPorts,
    evidence: Sub<EvidenceQueue>,
    ends: Sub<EndWatch>,
    fill: Sub<FillWatch>,
    shift: Sub<ShiftWatch>,
    hold: Slot<HoldPorts>,
    /// The beats as the watches see them, and whether the hold took one.
    watched: Delay<Decoded>,
    taken: Delay<Flag>,
    /// Those of a group share their evidence.
    frames: PeriodCounter,
    is_first: Register<ResetTo<1>>,
    /// These four are about a frame that ended in the last cycle.
    judging: Delay<Strobe>,
    ends_group: Delay<Flag>,
    failed: Delay<Flag>,
    ends_in_zero: Delay<Flag>,
    is_fill: Flag<Local>,
    shows_slip: Flag<Local>,
    is_scrambled: Const<bool>,
    is_marker_inside: Const<bool>,
}

impl_stage!(FrameJudge, BackPorts);

impl FrameJudge {
    /// The cycles by which the watches follow the hold. On a wide line they lie far from the decoder, so they get a
    /// register if there is time for it.
    pub fn lag(format: &LineFormat, lanes: usize) -> usize {
        const WIDE_LINE_BITS: usize = 64;
        (format.line_bits >= WIDE_LINE_BITS && MessageHold::keeps_up(format, lanes, 1)).into()
    }

    pub fn new(signs: &Signs, evidence: &Evidence, format: &LineFormat, decoder: &DecoderStage) -> Self {
        let (words, is_scrambled) = (decoder.stage.output.shape(), signs.scrambler.is_some());
        let lag = Self::lag(format, words.symbols.lanes());
        let hold: Slot<HoldPorts> = if format.protocol.has_any_length() {
            Slot::new(VariableHold::new(&words, format, decoder.ram_registers))
        } else {
            Slot::new(MessageHold::new(&words, format, decoder.ram_registers, lag))
        };
        let shift =
            ShiftWatch::new(&words, signs.recurrence.as_deref().unwrap_or(&[0]), format.depth, is_scrambled);
        Self {
            io: BackPorts::new(&words, &evidence.packed(), hold.latency()),
            evidence: EvidenceQueue::new(evidence, decoder.frames).into(),
            ends: EndWatch::new(&words.errors, format.frame_length()).into(),
            fill: FillWatch::new(&words, signs.scrambler, format).into(),
            shift: Sub::from(shift).only_if(signs.recurrence.is_some()),
            hold,
            watched: words.delay(lag),
            taken: strobe().delay(lag),
            frames: PeriodCounter::new(format.group()),
            is_marker_inside: format.protocol.placement().inside.into(),
            ends_in_zero: evidence.repaired.delay(1),
            is_scrambled: is_scrambled.into(),
            ..Self::default()
        }
    }
}

impl Logic for FrameJudge {
    #[hdl_gen]
    fn update(&mut self) {
        self.evidence.notes.next = self.io.notes.val();
        self.evidence.push.next = self.io.kept.val();
        self.evidence.pop.next = self.judging.q.val() & self.ends_group.q.val();
        self.io.room.next = self.evidence.room.val();
        Stream::join(&mut self.io.words, &mut self.hold.words);
        Stream::join(&mut self.hold.messages, &mut self.io.messages);

        self.taken.d.next = self.io.words.valid.val() & self.hold.words.ready.val();
        Decoded::join(&self.io.words.payload, &mut self.watched.d);
        self.fill.step.next = self.taken.q.val();
        Decoded::join(&self.watched.q, &mut self.fill.beat);
        self.shift.step.next = self.taken.q.val();
        Decoded::join(&self.watched.q, &mut self.shift.beat);
        self.ends.step.next = self.taken.q.val();
        self.ends.errors.next = self.watched.q.errors.val();
        self.ends.ending.next = self.watched.q.last.val();
        self.judging.d.next = self.taken.q.val() & self.watched.q.last.val();
        self.frames.step.next = self.judging.d.val();
        self.fill.ends_group.next = self.frames.last.val();
        self.ends_group.d.next = self.frames.last.val();
        if self.judging.q.val() {
            self.is_first.d.next = self.ends_group.q.val();
        }
        self.failed.d.next = self.watched.q.status.frame.val().get_bit(0);
        self.ends_in_zero.d.next = !self.watched.q.symbols[0].val().any();

        // Without a scrambler, a message of zeros is fill too. It counts as a frame if it has a marker on both sides,
        // unless one should be in it.
        self.is_fill.next = !self.fill.varies.val()
            & (self.is_scrambled.val()
                | (self.is_marker_inside.val() & self.is_first.q.val())
                | !self.evidence.oldest.closed.val()
                | self.evidence.oldest.weak.val());
        self.shows_slip.next = self.shift.is_shifted.val()
            | self.ends.first.val()
            | (self.ends.last.val()
                & ((self.ends.last_but_one.val() & !self.evidence.oldest.steady.val())
                    | self.evidence.oldest.hinted.val()));
        self.hold.judged.next = self.judging.q.val();
        // A length that is too great turns what follows the word into errors, which are corrected to zeros.
        self.hold.misframed.next =
            (self.evidence.oldest.repaired.val() & self.ends.last.val() & self.ends_in_zero.q.val())
                | (!self.evidence.oldest.closed.val()
                    & (self.evidence.oldest.slipped.val()
                        | (self.shows_slip.val() & !self.evidence.oldest.shortened.val())));
        self.hold.dropped.next = self.is_fill.val()
            | (!self.evidence.oldest.closed.val()
                & self.evidence.oldest.weak.val()
                & (self.hold.misframed.val() | self.failed.q.val()));
    }
}
