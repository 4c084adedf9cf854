//! From 257 bits back to four blocks, by clause 91.5.3.5.

use super::format::{CONTROL, DATA, GROUP_BLOCKS, INVALID, TYPES};
use super::records::Block66;
use crate::hdl::prelude::*;

/// Gives a scrambled `block` for each `piece` of a group. Piece j starts at bit 64 j, so it holds payload j both where
/// that has been moved and where it has not. Its lanes are one bit, two of 32, and four more bits.
///
/// The dropped half of a type is looked up by the half that was kept, which the payload before it descrambles. Latency
/// [`Detranscoder::LATENCY`], a block every cycle.
#[derive(LogicBlock, Documented)]
pub struct Detranscoder {
    pub valid: Flag<In>,
    pub piece: Bus<In>,
    pub block_valid: Flag<Out>,
    pub block: Block66<Out>,
    place: Counter,
    at_first: FlagReg,
    late_piece: Delay<Bus>,
    /// The data flags of this block and of those that follow it in the group.
    flags: Delay<Wire>,
    /// The cut is in this block or a later one, and the group's header was no valid one.
    is_moved: Delay<Flag>,
    is_invalid: Delay<Flag>,
    arrived: Delay<Flag>,
    gapped: Delay<Block66>,
    has_gap: Delay<Flag>,
    placed: Delay<Flag>,
    /// What the scrambler has added to the type, and the type that its low half gives.
    mask: Wire<Local>,
    kind: Wire<Local>,
    result: Delay<Block66>,
    done: Delay<Flag>,
    types: Const<Lanes>,
    data: Const<Number>,
    control: Const<Number>,
    invalid: Const<Number>,
}

impl Detranscoder {
    pub const LATENCY: usize = 3;

    pub fn piece() -> Bus {
        fields([1, 32, 32, 4])
    }

    pub fn new() -> Self {
        Self {
            valid: flag().wire(),
            piece: Self::piece().wire(),
            block_valid: flag().wire(),
            block: Block66::new().wire(),
            place: Counter::new(GROUP_BLOCKS),
            at_first: flag().reset_to(1).register(),
            late_piece: Self::piece().delay(1),
            flags: number(GROUP_BLOCKS).delay(1),
            is_moved: flag().delay(1),
            is_invalid: flag().delay(1),
            arrived: strobe().delay(1),
            gapped: Block66::new().delay(1),
            has_gap: flag().delay(1),
            placed: strobe().delay(1),
            mask: number(8).wire(),
            kind: number(8).wire(),
            result: Block66::new().cleared_by_reset().delay(1),
            done: strobe().delay(1),
            types: TYPES.into_iter().collect(),
            data: DATA.into(),
            control: CONTROL.into(),
            invalid: INVALID.into(),
        }
    }
}

impl Default for Detranscoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Logic for Detranscoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.place.step.next = self.valid.val();
        self.flags.enable.next = self.valid.val();
        self.is_moved.enable.next = self.valid.val();
        self.is_invalid.enable.next = self.valid.val();
        self.late_piece.d.next = self.piece.val();
        self.flags.d.next = self.flags.q.val() >> 1;
        self.is_moved.d.next =
            self.is_moved.q.val() & self.flags.q.val().get_bit(0) & !self.is_invalid.q.val();
        self.is_invalid.d.next = self.is_invalid.q.val();
        if self.at_first.q.val() {
            self.late_piece.d[1].next = self.piece[1].val() ^ ((self.piece[1].val() >> 8) & 15);
            self.is_moved.d.next = self.piece[0].val().any() == self.piece[1].val().get_bit(7);
            self.flags.d.next = self.late_piece.d[1].val();
            self.is_invalid.d.next = self.is_moved.d.val() & (self.flags.d.val() == 15);
            if !self.is_moved.d.val() {
                self.flags.d.next = 15.into();
            }
        }
        if self.valid.val() {
            self.at_first.d.next = self.place.last.val();
        }
        self.arrived.d.next = self.valid.val();

        self.has_gap.d.next =
            self.is_moved.q.val() & (self.is_invalid.q.val() | !self.flags.q.val().get_bit(0));
        self.gapped.d.low.next = self.late_piece.q[1].val();
        self.gapped.d.high.next = self.late_piece.q[2].val();
        if self.has_gap.d.val() {
            self.gapped.d.low.next =
                ((self.late_piece.q[1].val() >> 8) << 8) | ((self.late_piece.q[1].val() >> 4) & 15);
        } else if self.is_moved.q.val() {
            self.gapped.d.low.next = (self.late_piece.q[1].val() >> 4) | (self.late_piece.q[2].val() << 28);
            self.gapped.d.high.next = (self.late_piece.q[2].val() >> 4) | (self.late_piece.q[3].val() << 28);
        }
        self.gapped.d.header.next = self.control.val();
        if self.is_invalid.q.val() {
            self.gapped.d.header.next = self.invalid.val();
        } else if self.flags.q.val().get_bit(0) {
            self.gapped.d.header.next = self.data.val();
        }
        self.placed.d.next = self.arrived.q.val();

        self.mask.next = ((self.result.q.low.val() >> 25) | (self.result.q.high.val() << 7))
            ^ (self.result.q.low.val() >> 6);
        self.kind.next = 0.into();
        for i in 0..15 {
            if ((self.gapped.q.low.val() ^ self.mask.val()) & 15) == (self.types[i].val() & 15) {
                self.kind.next = self.types[i].val();
            }
        }
        self.result.enable.next = self.placed.q.val();
        Block66::join(&self.gapped.q, &mut self.result.d);
        if self.has_gap.q.val() {
            self.result.d.low.next = self.gapped.q.low.val() | ((self.kind.val() ^ self.mask.val()) & 240);
            if !((self.gapped.q.low.val() ^ self.mask.val()) & 15).any() {
                self.result.d.header.next = self.invalid.val();
            }
        }
        self.done.d.next = self.placed.q.val();
        self.block_valid.next = self.done.q.val();
        Block66::join(&self.result.q, &mut self.block);
    }
}
