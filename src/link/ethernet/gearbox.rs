//! From beats of one width to beats of another.

use super::records::rewire;
use crate::code::gcd;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::stages::Selector;

/// What a [`WindowGearbox`] cuts out of its stream, in bits.
#[derive(Clone)]
pub struct Gears {
    pub input: Bus,
    pub output: Bus,
    /// For each output of a cycle of them: from its start to the next one's.
    pub strides: Vec<usize>,
    /// Bits at the top of the last of those outputs that it need not wait for.
    pub unused: usize,
}

impl Gears {
    /// Each output follows the last.
    pub fn plain(input: &Bus, output: &Bus) -> Self {
        Self { input: input.clone(), output: output.clone(), strides: vec![output.bits()], unused: 0 }
    }
}

/// Keeps its latest input in a window, and cuts an output out of that in each cycle in which it has one and `pull` is set.
///
/// Whole beats move through the window, so the only shifter is the [`Selector`] behind it. `cutting` marks such a cycle,
/// and the output comes [`WindowGearbox::latency`] cycles later. It takes a beat when it has no output left.
#[derive(LogicBlock, Default, Documented)]
pub struct WindowGearbox {
    pub beats: Stream<Bus, In>,
    pub pull: Flag<In>,
    pub cutting: Flag<Out>,
    pub valid: Flag<Out>,
    pub q: Bus<Out>,
    /// The window's lanes are units: the most bits that divide every length.
    to_units: Sub<Matrix>,
    to_output: Sub<Matrix>,
    /// Units beyond the next output's last. It is negative while that is not whole.
    spare: Reg,
    left: Wire<Local>,
    is_short: Flag<Local>,
    place: Counter,
    /// What the next output takes off `spare`.
    fall: Reg,
    arrived: Delay<Flag>,
    late_beat: Delay<Bus>,
    window: Delay<Bus>,
    offset: Delay<Wire>,
    selector: Sub<Selector>,
    cut: Delay<Flag>,
    falls: Const<Lanes>,
    outputs: Const<Number>,
    beat: Const<Number>,
    history: Const<Number>,
    unused: Const<Number>,
    sign: Const<Number>,
}

impl WindowGearbox {
    pub fn new(Gears { input, output, strides, unused }: &Gears) -> Self {
        let unit = strides.iter().copied().chain([input.bits(), output.bits(), *unused]).fold(0, gcd);
        let unit = (1..=32).rev().find(|bits| unit.is_multiple_of(*bits)).unwrap_or(1);
        let ([beat, width, unused], count) =
            ([input.bits(), output.bits(), *unused].map(|bits| bits / unit), strides.len());
        let needed = |index: usize| width - if index % count == count - 1 { unused } else { 0 };
        let falls: Vec<usize> =
            (0..count).map(|index| strides[index] / unit + needed(index + 1) - needed(index)).collect();
        let spare = number(1 + bits_for(falls.iter().copied().fold(beat.max(width), usize::max)));
        let window = lanes(beat + width - 1, unit).at(0).delay(1);
        let selector = Selector::new(window.q.shape(), (beat + unused).next_power_of_two(), width);
        Self {
            beats: input.stream(),
            pull: flag().tied(true),
            cutting: flag().wire(),
            valid: flag().wire(),
            q: output.beside(selector.q.shape()).wire(),
            to_units: rewire(input, &lanes(beat, unit)),
            to_output: rewire(&lanes(width, unit), output),
            spare: spare.reset_to(((1 << spare.bits()) - needed(0)) as u32).register(),
            left: spare.wire(),
            is_short: flag().wire(),
            place: Counter::new(count),
            fall: spare.reset_to(falls[0] as u32).register(),
            arrived: strobe().delay(1),
            late_beat: lanes(beat, unit).delay(1),
            window,
            offset: selector.offset.shape().delay(1),
            cut: strobe().at(0).delay_to(selector.q.cycle()),
            selector: selector.into(),
            falls: (1..=count).map(|index| falls[index % count] as u32).collect(),
            outputs: count.into(),
            beat: beat.into(),
            history: (width - 1).into(),
            unused: unused.into(),
            sign: (spare.bits() - 1).into(),
        }
    }

    pub fn latency(&self) -> usize {
        self.q.cycle()
    }
}

impl Logic for WindowGearbox {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_short.next = (self.spare.q.val() >> self.sign.val()).any();
        self.cutting.next = self.pull.val() & !self.is_short.val();
        self.left.next = self.spare.q.val() - self.fall.q.val();
        if self.outputs.val() == 1 {
            self.left.next = self.spare.q.val() - self.falls[0].val();
        }
        self.beats.ready.next =
            self.is_short.val() | (self.pull.val() & (self.left.val() >> self.sign.val()).any());
        self.arrived.d.next = self.beats.valid.val() & self.beats.ready.val();
        if !self.cutting.val() {
            self.left.next = self.spare.q.val();
        }
        self.spare.d.next = self.left.val();
        if self.arrived.d.val() {
            self.spare.d.next = self.left.val() + self.beat.val();
        }
        self.place.step.next = self.cutting.val();
        for i in 0..self.outputs.index() {
            if self.cutting.val() & (self.place.value.val() == i) {
                self.fall.d.next = self.falls[i].val();
            }
        }

        // The window follows a cycle behind, with the offset that is worked out meanwhile.
        self.to_units.x.next = self.beats.payload.val();
        self.late_beat.d.next = self.to_units.y.val();
        self.window.enable.next = self.arrived.q.val();
        self.window.d.next =
            (self.window.q.val() >> self.beat.val()) | (self.late_beat.q.val() << self.history.val());
        self.offset.d.next =
            self.beat.val() - 1 + self.unused.val() * self.place.last.val() - self.spare.q.val();
        self.selector.window.next = self.window.q.val();
        self.selector.offset.next = self.offset.q.val();
        self.to_output.x.next = self.selector.q.val();
        self.q.next = self.to_output.y.val();
        self.cut.d.next = self.cutting.val();
        self.valid.next = self.cut.q.val();
    }
}
