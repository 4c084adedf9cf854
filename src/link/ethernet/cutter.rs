//! From a decoder's beats to pieces of about a block.

use super::detranscoder::Detranscoder;
use super::format::{BEAT_BITS, GROUP_BLOCKS, MESSAGE_BITS, WORD_BITS, WORD_BLOCKS};
use super::gearbox::{Gears, WindowGearbox};
use crate::codec::framing::status::FLAG_BITS;
use crate::hdl::prelude::*;
use crate::link::stages::Decoded;

/// Beats that wait for the gearbox.
const QUEUED: usize = 16;

record! {
    /// What is known of a piece of a word.
    pub struct Notes {
        is_first: Flag,
        /// It is one whose header shows a failure.
        is_spoilt: Flag,
        /// These two are of its word. A word that was bypassed with errors in it is damaged, and has not failed.
        has_failed: Flag,
        is_damaged: Flag,
    }
}

impl Notes {
    pub fn new() -> Self {
        Self { is_first: flag(), is_spoilt: flag(), has_failed: flag(), is_damaged: flag() }
    }
}

record! {
    /// A beat of a word's message.
    struct Message {
        symbols: Bus,
        has_failed: Flag,
        is_damaged: Flag,
    }
}

/// Cuts a `piece` out of the `words` in each cycle in which it has one and `pull` is set, and drops their parity.
///
/// `judged` marks a word's first beat. With `bypass`, its corrections are taken back. Latency [`PieceCutter::latency`]
/// from `cutting` to the piece, a piece every cycle.
#[derive(LogicBlock, Documented)]
pub struct PieceCutter {
    pub words: Stream<Decoded, In>,
    pub bypass: Flag<In>,
    pub pull: Flag<In>,
    pub judged: Flag<Out>,
    pub cutting: Flag<Out>,
    pub valid: Flag<Out>,
    pub piece: Bus<Out>,
    pub notes: Notes<Out>,
    at_first_beat: FlagReg,
    bypassing: FlagReg,
    messages: Sub<Fifo<Message>>,
    queued: Tally,
    has_failed: FlagReg,
    is_damaged: FlagReg,
    gearbox: Sub<WindowGearbox>,
    place: Counter,
    noted: Delay<Notes>,
    flag_bits: Const<Number>,
}

impl PieceCutter {
    /// Cycles from a word's first beat to its first cut.
    pub const LEAD: usize = Fifo::<Message>::LATENCY + 1;

    pub fn new(words: &Decoded) -> Self {
        let stride = |piece: usize| match piece + 1 {
            WORD_BLOCKS => 65 + WORD_BITS - MESSAGE_BITS - BEAT_BITS,
            count => 64 + usize::from(count % GROUP_BLOCKS == 0),
        };
        let (strides, piece) = ((0..WORD_BLOCKS).map(stride).collect(), Detranscoder::piece());
        let gearbox = WindowGearbox::new(&Gears { strides, ..Gears::plain(&words.symbols, &piece) });
        Self {
            words: words.stream(),
            bypass: flag().wire(),
            pull: flag().wire(),
            judged: flag().wire(),
            cutting: flag().wire(),
            valid: flag().wire(),
            piece: piece.wire(),
            notes: Notes::new().wire(),
            at_first_beat: flag().reset_to(1).register(),
            bypassing: strobe().register(),
            messages: Fifo::new(
                &Message { symbols: words.symbols.clone(), has_failed: flag(), is_damaged: flag() },
                QUEUED,
            )
            .into(),
            queued: Tally::new(QUEUED),
            has_failed: flag().register(),
            is_damaged: flag().register(),
            place: Counter::new(WORD_BLOCKS),
            noted: Notes::new().delay(gearbox.latency()),
            gearbox: gearbox.into(),
            flag_bits: FLAG_BITS.into(),
        }
    }

    pub fn latency(&self) -> usize {
        self.gearbox.latency()
    }
}

impl Logic for PieceCutter {
    #[hdl_gen]
    fn update(&mut self) {
        // The last beat is all parity. The gearbox has no cycle to spare for it, and the queue hides its gap.
        self.words.ready.next = self.queued.room.val();
        self.messages.push.next = self.words.valid.val() & self.queued.room.val() & !self.words.last.val();
        self.messages.d.symbols.next =
            self.words.symbols.val() ^ (self.words.errors.val() * self.bypassing.q.val());
        self.messages.d.has_failed.next = self.words.status.frame.val().get_bit(0);
        self.messages.d.is_damaged.next =
            self.bypassing.q.val() & (self.words.status.frame.val() >> self.flag_bits.val()).any();
        self.queued.up.next = self.messages.push.val();
        self.judged.next = false;
        if self.words.valid.val() & self.words.ready.val() {
            self.at_first_beat.d.next = self.words.last.val();
            self.judged.next = self.at_first_beat.q.val();
        }
        if self.at_first_beat.d.val() {
            self.bypassing.d.next = self.bypass.val();
        }

        self.gearbox.pull.next = self.pull.val();
        self.gearbox.beats.valid.next = self.messages.oldest.valid.val();
        self.gearbox.beats.payload.next = self.messages.oldest.symbols.val();
        self.messages.oldest.ready.next = self.gearbox.beats.ready.val();
        self.queued.down.next = self.messages.oldest.valid.val() & self.gearbox.beats.ready.val();
        if self.queued.down.val() {
            self.has_failed.d.next = self.messages.oldest.has_failed.val();
            self.is_damaged.d.next = self.messages.oldest.is_damaged.val();
        }
        self.cutting.next = self.gearbox.cutting.val();
        self.place.step.next = self.gearbox.cutting.val();
        self.noted.d.is_first.next = !self.place.value.val().any();
        self.noted.d.is_spoilt.next = !(self.place.value.val() & 7).any() | self.place.last.val();
        self.noted.d.has_failed.next = self.has_failed.q.val();
        self.noted.d.is_damaged.next = self.is_damaged.q.val();
        self.valid.next = self.gearbox.valid.val();
        self.piece.next = self.gearbox.q.val();
        Notes::join(&self.noted.q, &mut self.notes);
    }
}
