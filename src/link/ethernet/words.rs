//! The receiver's stages between its aligner and its scrambler.

use super::cutter::{Notes, PieceCutter};
use super::detranscoder::Detranscoder;
use super::format::*;
use super::gearbox::{Gears, WindowGearbox};
use super::inserter::IdleInserter;
use super::records::Block66;
use super::scrambler::SelfSynchronisingScrambler;
use super::sifter::{Marks, PieceSifter};
use crate::codec::framing::status::Status;
use crate::hdl::prelude::*;
use crate::link::stages::{Decoded, LineBeat, Symbols};

/// Pieces that may be on their way to the inserter's queue or in it. A few more slip through, and the queue holds those too.
const ROOM: usize = 24;

/// From the aligned line to blocks that are not scrambled, for as long as one lock lasts. A `reset` ends that.
///
/// Once it has filled, it is `giving` a block for each `slot`, which is on `block` a cycle later. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct WordPath {
    domain: Domain,
    pub reset: Flag<In>,
    pub line: LineBeat<In>,
    pub slot: Flag<In>,
    pub bypass: Flag<In>,
    pub judged: Flag<Out>,
    pub status: Status<Out>,
    pub giving: Flag<Out>,
    pub ending: Flag<Out>,
    pub block: Block66<Out>,
    to_beats: Sub<WindowGearbox>,
    decoder: StreamStage<Symbols, Decoded>,
    cutter: Sub<PieceCutter>,
    credit: Credit,
    sifter: Sub<PieceSifter>,
    detranscoder: Sub<Detranscoder>,
    marks: Delay<Marks>,
    descrambler: Sub<SelfSynchronisingScrambler>,
    descrambled: Delay<Flag>,
    inserter: Sub<IdleInserter>,
    slots: Counter,
    filled: FlagReg,
    invalid: Const<Number>,
    _fill: usize,
}

impl WordPath {
    /// The `line` takes so many cycles of `alignment` longer to get here than its slots, less one.
    pub fn new(sublayer: &Sublayer, alignment: usize, decoder: StreamStage<Symbols, Decoded>) -> Self {
        let (line, words) = (LineBeat::new(sublayer.line_bits).untimed(), decoder.output.shape());
        let (to_beats, cutter) =
            (WindowGearbox::new(&Gears::plain(&line.bits, &words.symbols)), PieceCutter::new(&words));
        let arrival = alignment + WORD_BITS.div_ceil(sublayer.line_bits) + to_beats.latency();
        let to_queue =
            PieceCutter::LEAD + cutter.latency() + 1 + Detranscoder::LATENCY + 1 + IdleInserter::QUEUE;
        // Beside the first marker's four slots, four more are kept in hand for each later one.
        let fill = arrival + decoder.latency() + to_queue + 2 * GROUP_BLOCKS - 1
            + usize::from(sublayer.line_bits < BLOCK_BITS);
        Self {
            domain: Domain::default(),
            reset: flag().wire(),
            line: line.wire(),
            slot: flag().wire(),
            bypass: flag().wire(),
            judged: flag().wire(),
            status: words.status.wire(),
            giving: flag().wire(),
            ending: flag().wire(),
            block: Block66::new().wire(),
            to_beats: to_beats.into(),
            decoder,
            cutter: cutter.into(),
            credit: Credit::new(),
            sifter: PieceSifter::new().into(),
            detranscoder: Detranscoder::new().into(),
            marks: Marks::new().delay(Detranscoder::LATENCY + 1),
            descrambler: SelfSynchronisingScrambler::descrambler().into(),
            descrambled: strobe().delay(1),
            inserter: IdleInserter::new().into(),
            slots: Counter::new(fill),
            filled: strobe().register(),
            invalid: INVALID.into(),
            _fill: fill,
        }
    }

    /// The slots that pass before it gives a block.
    pub fn fill(&self) -> usize {
        self._fill
    }
}

impl Logic for WordPath {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.reset.next = self.reset.val();
        self.to_beats.beats.valid.next = self.line.valid.val();
        self.to_beats.beats.payload.next = self.line.bits.val();
        self.decoder.reset.next = self.reset.val();
        self.decoder.input.valid.next = self.to_beats.valid.val();
        self.decoder.input.symbols.next = self.to_beats.q.val();
        Status::join(&self.decoder.output.status, &mut self.status);

        self.cutter.bypass.next = self.bypass.val();
        self.cutter.pull.next = self.credit.has_room.val();
        Stream::join(&mut self.decoder.output, &mut self.cutter.words);
        self.judged.next = self.cutter.judged.val();
        self.sifter.valid.next = self.cutter.valid.val();
        self.sifter.piece.next = self.cutter.piece.val();
        Notes::join(&self.cutter.notes, &mut self.sifter.notes);
        self.detranscoder.valid.next = self.sifter.kept.val();
        self.detranscoder.piece.next = self.sifter.sifted.val();
        Marks::join(&self.sifter.marks, &mut self.marks.d);
        self.descrambler.step.next = self.detranscoder.block_valid.val();
        Block66::join(&self.detranscoder.block, &mut self.descrambler.d);
        self.descrambled.d.next = self.detranscoder.block_valid.val();

        self.inserter.valid.next = self.descrambled.q.val();
        Block66::join(&self.descrambler.q, &mut self.inserter.entry.block);
        self.inserter.entry.block.header.next =
            self.descrambler.q.header.val() | (self.invalid.val() * self.marks.q.is_invalid.val());
        self.inserter.entry.follows_marker.next = self.marks.q.follows_marker.val();
        self.inserter.entry.ends_lock.next = self.marks.q.ends_lock.val();
        self.inserter.entry.may_precede_idle.next = false;
        self.slots.step.next = self.slot.val();
        self.filled.d.next = self.filled.q.val() | (self.slot.val() & self.slots.last.val());
        self.giving.next = self.slot.val() & self.filled.q.val();
        self.inserter.slot.next = self.giving.val();
        self.ending.next = self.inserter.ending.val();
        Block66::join(&self.inserter.block, &mut self.block);

        self.credit.entering.next = self.cutter.cutting.val();
        self.credit.leaving[0].next = self.inserter.taking.val().into();
        self.credit.leaving[1].next = self.sifter.dropped.val().into();
    }
}

/// Counts the pieces between the cutter and the queue's end. Nothing there can stall, so one is cut only if it `has_room`.
#[derive(LogicBlock, Default)]
struct Credit {
    pub entering: Flag<In>,
    pub leaving: Bus<In>,
    pub has_room: Flag<Out>,
    left: Delay<Bus>,
    ahead: Reg,
    is_below: Delay<Strobe>,
    room: Const<Number>,
}

impl Credit {
    fn new() -> Self {
        Self {
            leaving: lanes(2, 1).wire(),
            left: lanes(2, 1).reset_to(0).delay(1),
            ahead: number(bits_for(IdleInserter::ROWS)).reset_to(0).register(),
            room: ROOM.into(),
            ..Self::default()
        }
    }
}

impl Logic for Credit {
    #[hdl_gen]
    fn update(&mut self) {
        self.has_room.next = self.is_below.q.val();
        self.left.d.next = self.leaving.val();
        self.ahead.d.next =
            self.ahead.q.val() + self.entering.val() - self.left.q[0].val() - self.left.q[1].val();
        self.is_below.d.next = self.ahead.q.val() < self.room.val();
    }
}
