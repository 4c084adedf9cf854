//! From the beats of frames to the beats of a line.

use super::records::{line_beat, Symbols};
use super::regroup::regroup;
use crate::code::gcd;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::marker::Marker;

/// Puts the marker before each frame, and cuts the stream into beats of the line.
///
/// Ports: [`StreamPorts`]. Bits that do not fill a beat wait for the next frame. Latency one cycle, and a beat of the
/// line every cycle while frames keep coming.
#[derive(LogicBlock, Documented)]
pub struct Gearbox {
    io: StreamPorts<Symbols>,
    /// Its lanes are units: the most bits, up to a byte, that divide every length.
    waiting: Regs,
    fill: Reg,
    opening: FlagReg,
    to_units: Sub<Matrix>,
    to_line: Sub<Matrix>,
    piece: Bus<Local>,
    length: Wire<Local>,
    rest: Wire<Local>,
    marker: Const<Lanes>,
    /// These four are in units.
    marker_length: Const<Number>,
    beat_length: Const<Number>,
    last_length: Const<Number>,
    line_length: Const<Number>,
    shift_levels: Const<Number>,
    steps: Const<Lanes>,
}

impl_stage!(Gearbox, StreamPorts<Symbols>);

impl Gearbox {
    pub fn stage(
        beat: &Symbols,
        marker: Option<Marker>,
        frame_bits: usize,
        line_bits: usize,
    ) -> StreamStage<Symbols> {
        let (symbols, line) = (&beat.symbols, &line_beat(line_bits));
        let (marker_bits, beat_bits) = (marker.map_or(0, Marker::bits), symbols.bits());
        let bits = [marker_bits, beat_bits, (frame_bits - 1) % beat_bits + 1, line_bits];
        let unit = bits.into_iter().fold(8, gcd);
        let [marker_length, beat_length, last_length, line_length] = bits.map(|bits| bits / unit);
        // A beat is taken while less than two of the line's are left, so that a short last one leaves no gap.
        let capacity = 2 * line_length - 1 + marker_length + beat_length;
        let (waiting, fill, levels) =
            (lanes(capacity, unit), number(bits_for(capacity)), index_bits(2 * line_length));
        let marker_unit =
            |index: usize| (marker.map_or(0, Marker::value) >> (unit * index)) as u32 & ((1 << unit) - 1);
        Slot::new(Self {
            io: StreamPorts::new(beat, &Symbols::unframed(line), 1),
            waiting: waiting.reset_to(0).register(),
            fill: fill.reset_to(0).register(),
            opening: flag().reset_to(1).register(),
            to_units: regroup(symbols, &lanes(beat_length, unit)),
            to_line: regroup(&lanes(line_length, unit), line),
            piece: waiting.wire(),
            length: fill.wire(),
            rest: fill.wire(),
            marker: (0..marker_length).rev().map(marker_unit).collect(),
            marker_length: marker_length.into(),
            beat_length: beat_length.into(),
            last_length: last_length.into(),
            line_length: line_length.into(),
            shift_levels: levels.into(),
            steps: (0..levels).map(|level| 1u32 << level).collect(),
        })
    }
}

impl Logic for Gearbox {
    #[hdl_gen]
    fn update(&mut self) {
        self.to_line.x.next = self.waiting.q.val();
        self.io.output.payload.symbols.next = self.to_line.y.val();
        self.io.output.valid.next = self.fill.q.val() >= self.line_length.val();
        self.rest.next = self.fill.q.val();
        if self.io.output.valid.val() & self.io.output.ready.val() {
            self.waiting.d.next = self.waiting.q.val() >> self.line_length.val();
            self.rest.next = self.fill.q.val() - self.line_length.val();
        }
        self.io.input.ready.next = !(self.rest.val() >> self.shift_levels.val()).any();

        self.to_units.x.next = self.io.input.payload.symbols.val();
        self.piece.next = self.to_units.y.val();
        self.length.next = self.beat_length.val();
        if self.io.input.payload.last.val() {
            self.length.next = self.last_length.val();
        }
        if self.opening.q.val() {
            self.piece.next = (self.piece.val() << self.marker_length.val()) | self.marker.val();
            self.length.next = self.length.val() + self.marker_length.val();
        }
        for level in 0..self.shift_levels.index() {
            if self.rest.val().get_bit(level) {
                self.piece.next = self.piece.val() << self.steps[level].val();
            }
        }
        self.fill.d.next = self.rest.val();
        if self.io.input.valid.val() & self.io.input.ready.val() {
            self.waiting.d.next = self.waiting.d.val() | self.piece.val();
            self.fill.d.next = self.rest.val() + self.length.val();
            self.opening.d.next = self.io.input.payload.last.val();
        }
    }
}
