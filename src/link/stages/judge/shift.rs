//! Telling an idle frame that has slipped by a few bits.
//!
//! Such a frame can decode to a wrong message. Under a scrambler whose sequence is a codeword, that message shows the
//! sequence, a few bits on. Without a scrambler, the shift nearly multiplies each symbol by a constant: in the dual basis
//! it is wrong only in the first bit, which the code corrects where few symbols differ from the fill.

use crate::codec::framing::status::FLAG_BITS;
use crate::hdl::prelude::*;
use crate::link::slips::Signs;
use crate::link::stages::Decoded;

/// A run is put together from shorter ones, so many of which fit a LUT.
const FAN_IN: usize = 4;

/// Says whether a corrected frame `is_shifted`, under any constant fill. It follows the lowest bit of each symbol.
///
/// It reads `beat` in each `step`. The output is right in the cycle after a frame's last. A beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct ShiftWatch {
    pub step: Flag<In>,
    pub beat: Decoded<In>,
    pub is_shifted: Flag<Out>,
    bits: Lookback,
    /// Where a word's bit differs from its last one. Fill leaves no trace here.
    changes: Lookback,
    /// Where the changes have obeyed the sequence's recurrence for 1, 4 and 16 symbols.
    runs: Vec<Lookback>,
    starting: Register<ResetTo<1>>,
    seen: FlagReg,
    other_bit_wrong: FlagReg,
    much_corrected: Delay<Flag>,
    other_bits: Const<Number>,
    telling_status: Const<Number>,
    is_scrambled: Const<bool>,
    /// For each lane that `changes` looks back over, whether the recurrence has it.
    taps: Const<Lanes>,
    tap_count: Const<Number>,
    fan_in: Const<Number>,
}

impl ShiftWatch {
    /// For frames of `depth` words, and the distances of a [`Signs::recurrence`].
    pub fn new(beat: &Decoded, recurrence: &[usize], depth: usize, is_scrambled: bool) -> Self {
        let (flags, reach) = (&beat.keep, recurrence.last().copied().unwrap_or(0));
        let run_reaches = [FAN_IN - 1, (FAN_IN - 1) * FAN_IN, Signs::TELLING_RUN - FAN_IN * FAN_IN];
        Self {
            beat: beat.wire(),
            bits: Lookback::new(flags, depth),
            changes: Lookback::new(flags, reach),
            runs: run_reaches.map(|reach| Lookback::new(flags, reach)).into(),
            other_bits: ((1 << (beat.symbols.bits() / flags.lanes() - 1)) - 1).into(),
            telling_status: (Signs::TELLING_CORRECTIONS << FLAG_BITS).into(),
            is_scrambled: is_scrambled.into(),
            taps: (0..=reach).map(|lane| recurrence.contains(&(reach - lane))).collect(),
            tap_count: (reach + 1).into(),
            fan_in: FAN_IN.into(),
            ..Self::default()
        }
    }
}

impl Logic for ShiftWatch {
    #[hdl_gen]
    fn update(&mut self) {
        self.bits.step.next = self.step.val();
        self.bits.clear.next = self.step.val() & self.beat.last.val();
        self.changes.step.next = self.step.val();
        self.changes.clear.next = self.bits.clear.val();
        for length in 0..self.runs.len() {
            self.runs[length].step.next = self.step.val();
            self.runs[length].clear.next = self.bits.clear.val();
        }
        if self.step.val() {
            self.starting.d.next = self.beat.last.val();
            self.seen.d.next = self.seen.q.val() & !self.starting.q.val();
            self.other_bit_wrong.d.next = self.other_bit_wrong.q.val() & !self.starting.q.val();
        }
        for lane in 0..self.beat.keep.len() {
            self.bits.d[lane].next = self.beat.symbols[lane].val() & 1;
            self.changes.d[lane].next = self.bits.d[lane].val() ^ self.bits.q[lane].val();
            self.runs[0].d[lane].next = 1.into();
            for tap in 0..self.tap_count.index() {
                self.runs[0].d[lane].next =
                    self.runs[0].d[lane].val() ^ (self.changes.q[lane + tap].val() & self.taps[tap].val());
            }
            self.runs[1].d[lane].next = 1.into();
            self.runs[2].d[lane].next = 1.into();
            for part in 0..self.fan_in.index() {
                self.runs[1].d[lane].next = self.runs[1].d[lane].val() & self.runs[0].q[lane + part].val();
                self.runs[2].d[lane].next =
                    self.runs[2].d[lane].val() & self.runs[1].q[lane + part * self.fan_in.index()].val();
            }
            if self.step.val() & self.beat.keep[lane].val().any() {
                // A change at the end of such a run shows that it is the sequence, and not just zeros.
                self.seen.d.next = self.seen.d.val()
                    | ((self.runs[2].d[lane].val() & self.runs[2].q[lane].val()).any()
                        & (self.changes.d[lane].val().any() | !self.is_scrambled.val()));
                self.other_bit_wrong.d.next = self.other_bit_wrong.d.val()
                    | (self.beat.errors[lane].val() & self.other_bits.val()).any();
            }
        }
        self.much_corrected.d.next = self.beat.status.frame.val() >= self.telling_status.val();
        self.is_shifted.next = self.seen.q.val()
            & (self.is_scrambled.val() | (self.much_corrected.q.val() & !self.other_bit_wrong.q.val()));
    }
}
