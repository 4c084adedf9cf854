//! From a marked line to the beats of frames.

use super::records::{Marks, Slice, Trust};
use super::regroup::regroup;
use super::scrambler::AdditiveScrambler;
use super::selector::Selector;
use super::successor::Successor;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::format::{LineFormat, Scrambler};

/// Cuts the frames out of a line, turns them upright and descrambles them.
///
/// A slice has no fewer bits than a beat of the line, and leaves when its last bit has come. The spare lanes of a
/// frame's last slice hold what follows the frame. Latency two cycles more than a [`Selector`]'s, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Slicer {
    pub marks: Marks<In>,
    pub slice: Slice<Out>,
    schedule: Schedule,
    window: Delay<Bus>,
    offset: Delay<Wire>,
    selector: Sub<Selector>,
    symbols: Sub<Matrix>,
    inverted: FlagReg,
    /// These three wait for the selector.
    labels: Delay<Slice>,
    late_inverted: Delay<Flag>,
    late_start: Delay<Flag>,
    scrambler: Sub<AdditiveScrambler>,
    sliced: Delay<Slice>,
    line_bits: Const<Number>,
    history: Const<Number>,
    ones: Const<Number>,
}

impl Slicer {
    pub fn new(format: &LineFormat, scrambler: Option<Scrambler>, marks: &Marks, symbols: &Bus) -> Self {
        let (line_bits, bits) = (format.line_bits, symbols.bits());
        let window = lanes(bits - 1 + line_bits, 1).beside(marks).delay(1);
        let selector = Selector::new(window.q.shape(), line_bits, bits);
        let selected = selector.q.cycle();
        let sliced = Slice::new(symbols).at(selected).delay(1);
        Self {
            marks: marks.wire(),
            slice: sliced.q.shape().wire(),
            schedule: Schedule::new(format, bits),
            window,
            offset: marks.offset.delay(1),
            symbols: regroup(selector.q.shape(), symbols),
            selector: selector.into(),
            inverted: flag().register(),
            labels: Slice::new(&lanes(0, 0)).beside(marks).delay_to(selected),
            late_inverted: marks.inverted.delay_to(selected),
            late_start: marks.start.delay_to(selected),
            scrambler: AdditiveScrambler::new(scrambler, symbols).into(),
            sliced,
            line_bits: line_bits.into(),
            history: (bits - 1).into(),
            ones: format.code.field().order().into(),
        }
    }
}

impl Logic for Slicer {
    #[hdl_gen]
    fn update(&mut self) {
        self.schedule.valid.next = self.marks.line.valid.val();
        self.schedule.start.next = self.marks.start.val();
        self.schedule.start_offset.next = self.marks.offset.val();
        self.window.enable.next = self.marks.line.valid.val();
        self.window.d.next = (self.window.q.val() >> self.line_bits.val())
            | (self.marks.line.bits.val() << self.history.val());
        self.offset.d.next = self.schedule.offset.val();
        self.selector.window.next = self.window.q.val();
        self.selector.offset.next = self.offset.q.val();
        self.symbols.x.next = self.selector.q.val();

        if self.marks.start.val() {
            self.inverted.d.next = self.marks.inverted.val();
        }
        self.late_inverted.d.next = self.inverted.q.val();
        self.late_start.d.next = self.marks.start.val();
        self.labels.d.valid.next = self.schedule.due.val();
        self.labels.d.first.next = self.schedule.first.val();
        self.labels.d.last.next = self.schedule.last.val();
        self.labels.d.entry.next = true;
        self.labels.d.approved.next = self.marks.approved.val();
        Trust::join(&self.marks.trust, &mut self.labels.d.trust);

        for lane in 0..self.slice.symbols.len() {
            self.scrambler.d[lane].next =
                self.symbols.y[lane].val() ^ (self.ones.val() * self.late_inverted.q.val());
        }
        self.scrambler.step.next = self.labels.q.valid.val();
        self.scrambler.rewind.next =
            self.late_start.q.val() | (self.labels.q.valid.val() & self.labels.q.last.val());
        Slice::join(&self.labels.q, &mut self.sliced.d);
        self.sliced.d.symbols.next = self.scrambler.q.val();
        Slice::join(&self.sliced.q, &mut self.slice);
    }
}

/// Says in which beats of the line a slice is `due`, and at which bit `offset` it ends there.
#[derive(LogicBlock)]
struct Schedule {
    pub valid: Flag<In>,
    pub start: Flag<In>,
    pub start_offset: Wire<In>,
    pub due: Flag<Out>,
    pub offset: Wire<Out>,
    pub first: Flag<Out>,
    pub last: Flag<Out>,
    /// From this beat's first bit to the next slice's last.
    distance: Reg,
    base: Wire<Local>,
    stride: Wire<Local>,
    slices: Delay<Wire>,
    count: Successor,
    ending: Delay<Flag>,
    last_but_one: Const<Number>,
    opening: FlagReg,
    offset_bits: Const<Number>,
    /// What a beat adds to the distance: with no slice, with one, and with a frame's last.
    strides: Const<Lanes>,
}

impl Schedule {
    fn new(format: &LineFormat, slice_bits: usize) -> Self {
        let (line_bits, slices) = (format.line_bits, format.frame_bits().div_ceil(slice_bits));
        let count = Successor::new(slices);
        let across_marker = format.period() - (slices - 1) * slice_bits;
        let (offset, distance) =
            (number(index_bits(line_bits)), number(index_bits(slice_bits.max(across_marker))));
        let stride = |bits: usize| bits.wrapping_sub(line_bits) as u32 & ((1 << distance.bits()) - 1);
        Self {
            valid: flag().wire(),
            start: flag().wire(),
            start_offset: offset.wire(),
            due: flag().wire(),
            offset: offset.wire(),
            first: flag().wire(),
            last: flag().wire(),
            distance: distance.reset_to(0).register(),
            base: distance.wire(),
            stride: distance.wire(),
            slices: count.value.shape().reset_to(0).delay(1),
            ending: strobe().delay(1),
            last_but_one: count.after(slices - 2).into(),
            count,
            opening: flag().reset_to(1).register(),
            offset_bits: offset.bits().into(),
            strides: [0, slice_bits, across_marker].into_iter().map(stride).collect(),
        }
    }
}

impl Logic for Schedule {
    #[hdl_gen]
    fn update(&mut self) {
        self.due.next = self.valid.val() & !(self.distance.q.val() >> self.offset_bits.val()).any();
        self.offset.next = self.distance.q.val();
        self.first.next = self.opening.q.val();
        self.last.next = self.ending.q.val();
        self.count.value.next = self.slices.q.val();
        self.slices.clear.next = self.start.val() | (self.due.val() & self.last.val());
        self.slices.enable.next = self.due.val();
        self.slices.d.next = self.count.next_value.val();
        self.ending.clear.next = self.start.val();
        self.ending.enable.next = self.due.val();
        self.ending.d.next = self.slices.q.val() == self.last_but_one.val();

        self.base.next = self.distance.q.val();
        self.stride.next = self.strides[1].val();
        if self.start.val() {
            self.base.next = self.start_offset.val();
            self.opening.d.next = true;
        } else if !self.due.val() {
            self.stride.next = self.strides[0].val();
        } else {
            self.opening.d.next = self.last.val();
            if self.last.val() {
                self.stride.next = self.strides[2].val();
            }
        }
        if self.valid.val() {
            self.distance.d.next = self.base.val() + self.stride.val();
        }
    }
}
