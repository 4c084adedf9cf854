//! From a marked line to the beats of frames.

use super::records::{Marks, Slice};
use super::regroup::regroup;
use super::scrambler::AdditiveScrambler;
use super::selector::Selector;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::scrambler::Scrambler;

/// The frames that a [`Slicer`] cuts out, in bits.
#[derive(Clone, Copy)]
pub struct Slicing {
    pub frame_bits: usize,
    /// From one frame's start to the next one's, if no gap lies between.
    pub period: usize,
    pub scrambler: Option<Scrambler>,
    /// Symbols at a frame's start that it spares.
    pub spared: usize,
}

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
    pub fn new(slicing: Slicing, marks: &Marks, symbols: &Bus) -> Self {
        let (line_bits, bits) = (marks.line.bits.lanes(), symbols.bits());
        let window = lanes(bits - 1 + line_bits, 1).beside(marks).delay(1);
        let selector = Selector::new(window.q.shape(), line_bits, bits);
        let selected = selector.q.cycle();
        let sliced = Slice::new(symbols).at(selected).delay(1);
        Self {
            marks: marks.wire(),
            slice: sliced.q.shape().wire(),
            schedule: Schedule::new(slicing, line_bits, bits),
            window,
            offset: marks.offset.delay(1),
            symbols: regroup(selector.q.shape(), symbols),
            selector: selector.into(),
            inverted: flag().register(),
            labels: Slice::new(&lanes(0, 0)).beside(marks).delay_to(selected),
            late_inverted: marks.inverted.delay_to(selected),
            late_start: marks.start.delay_to(selected),
            scrambler: AdditiveScrambler::new(slicing.scrambler, symbols).sparing(slicing.spared).into(),
            sliced,
            line_bits: line_bits.into(),
            history: (bits - 1).into(),
            ones: ((1 << (bits / symbols.lanes())) - 1).into(),
        }
    }
}

impl Logic for Slicer {
    #[hdl_gen]
    fn update(&mut self) {
        self.schedule.valid.next = self.marks.line.valid.val();
        self.schedule.start.next = self.marks.start.val();
        self.schedule.approved.next = self.marks.approved.val();
        self.schedule.start_offset.next = self.marks.offset.val();
        self.window.enable.next = self.marks.line.valid.val();
        self.window.d.next = (self.window.q.val() >> self.line_bits.val())
            | (self.marks.line.bits.val() << self.history.val());
        self.offset.d.next = self.schedule.offset.val();
        self.selector.window.next = self.window.q.val();
        self.selector.offset.next = self.offset.q.val();
        self.symbols.x.next = self.selector.q.val();

        if self.schedule.starting.val() {
            self.inverted.d.next = self.marks.inverted.val();
        }
        self.late_inverted.d.next = self.inverted.q.val();
        self.late_start.d.next = self.schedule.starting.val();
        self.labels.d.valid.next = self.schedule.due.val();
        self.labels.d.first.next = self.schedule.first.val();
        self.labels.d.last.next = self.schedule.last.val();
        self.labels.d.entry.next = true;
        self.labels.d.approved.next = self.marks.approved.val();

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
///
/// An `approved` frame's last slice can end a beat after the marker behind it. A `start` then waits for that beat, in
/// which the next frame is `starting`.
#[derive(LogicBlock, Default)]
struct Schedule {
    pub valid: Flag<In>,
    pub start: Flag<In>,
    pub start_offset: Wire<In>,
    pub approved: Flag<In>,
    pub starting: Flag<Out>,
    pub due: Flag<Out>,
    pub offset: Wire<Out>,
    pub first: Flag<Out>,
    pub last: Flag<Out>,
    /// From this beat's first bit to the next slice's last.
    distance: Reg,
    base: Wire<Local>,
    stride: Wire<Local>,
    slices: PeriodCounter,
    opening: Register<ResetTo<1>>,
    postponed: Delay<Strobe>,
    postponed_offset: Delay<Wire>,
    /// Whether a last slice ends behind the next marker's place.
    overhangs: Const<bool>,
    offset_bits: Const<Number>,
    /// What a beat adds to the distance: with no slice, with one, and with a frame's last.
    strides: Const<Lanes>,
}

impl Schedule {
    fn new(Slicing { frame_bits, period, .. }: Slicing, line_bits: usize, slice_bits: usize) -> Self {
        let slices = frame_bits.div_ceil(slice_bits);
        let across_marker = period - (slices - 1) * slice_bits;
        let (offset, distance) =
            (number(index_bits(line_bits)), number(index_bits(slice_bits.max(across_marker))));
        let stride = |bits: usize| bits.wrapping_sub(line_bits) as u32 & ((1 << distance.bits()) - 1);
        Self {
            start_offset: offset.wire(),
            offset: offset.wire(),
            distance: distance.reset_to(0).register(),
            base: distance.wire(),
            stride: distance.wire(),
            slices: PeriodCounter::new(slices),
            postponed_offset: offset.delay(1),
            overhangs: (across_marker < slice_bits).into(),
            offset_bits: offset.bits().into(),
            strides: [0, slice_bits, across_marker].into_iter().map(stride).collect(),
            ..Self::default()
        }
    }
}

impl Logic for Schedule {
    #[hdl_gen]
    fn update(&mut self) {
        self.due.next = self.valid.val() & !(self.distance.q.val() >> self.offset_bits.val()).any();
        self.offset.next = self.distance.q.val();
        self.first.next = self.opening.q.val();
        self.last.next = self.slices.last.val();
        self.postponed.enable.next = self.valid.val();
        self.postponed.d.next = self.overhangs.val()
            & self.start.val()
            & self.approved.val()
            & !self.first.val()
            & !(self.due.val() & self.last.val());
        self.postponed_offset.enable.next = self.valid.val();
        self.postponed_offset.d.next = self.start_offset.val();
        self.starting.next = (self.start.val() & !self.postponed.d.val())
            | (self.overhangs.val() & self.postponed.q.val() & self.valid.val());
        self.slices.clear.next = self.starting.val();
        self.slices.step.next = self.due.val();

        self.base.next = self.distance.q.val();
        self.stride.next = self.strides[1].val();
        if self.starting.val() {
            self.base.next = self.start_offset.val();
            if self.overhangs.val() & !self.start.val() {
                self.base.next = self.postponed_offset.q.val() | self.strides[0].val();
            }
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
