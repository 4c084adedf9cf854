//! When the next marker is due.

use crate::hdl::prelude::*;

/// Distances between markers, in bits.
#[derive(Clone, Copy, Debug)]
pub struct MarkerSpacing {
    /// From the end of one marker to the end of the next, if no gap lies between.
    pub period: usize,
    /// A marker that ends up to so many bits before its place shows a slip. They are whole beats at every width.
    pub window: usize,
}

impl MarkerSpacing {
    /// In beats. A marker's place has to be known three beats before it comes.
    pub const SHORTEST_PERIOD: usize = 4;
    const WIDEST_BEAT: usize = 128;

    /// `reach` is the most bits of a frame that its code corrects, and so the longest slip that it can hide.
    pub fn new(period: usize, reach: usize) -> Self {
        let widest = Self::widest_beat(period);
        Self { period, window: reach.div_ceil(widest).clamp(1, period / widest / 2 - 1) * widest }
    }

    /// The widest line that frames of this period allow.
    pub fn widest_beat(period: usize) -> usize {
        Self::WIDEST_BEAT.min(1 << (period / Self::SHORTEST_PERIOD).ilog2())
    }
}

record! {
    /// Where a beat lies between two markers.
    pub struct Phase {
        /// The window before the next marker's place opens in it, at the same bit as that place.
        opening: Flag,
        /// That window is open from its first bit.
        open: Flag,
        /// The next marker should end in it.
        due: Flag,
    }
}

/// Counts beats from a `mark`: a marker's place, which ends at bit `marked_offset` of this beat.
///
/// `phase` is that of the beat in hand, and `offset` the bit at which the next marker should end. Both come straight
/// from registers.
#[derive(LogicBlock, Default, Documented)]
pub struct MarkerTimer {
    pub valid: Flag<In>,
    pub mark: Flag<In>,
    pub marked_offset: Wire<In>,
    pub phase: Phase<Out>,
    pub offset: Wire<Out>,
    /// Zero in the beat after the mark.
    elapsed: Delay<Wire>,
    count: Successor,
    /// The offset, and above it whether the marker falls a beat later than whole beats would have it.
    place: Reg,
    carry: Flag<Local>,
    next_phase: Delay<Phase>,
    spare_bits: Const<Number>,
    width: Const<Number>,
    /// The counts in the beat before the window opens and before the marker is due, without the carry and with it.
    opens: Const<Lanes>,
    falls_due: Const<Lanes>,
}

impl MarkerTimer {
    pub fn new(MarkerSpacing { period, window }: MarkerSpacing, line_bits: usize) -> Self {
        let (beats, offset) = (period / line_bits, number(index_bits(line_bits)));
        let phase = Phase { opening: flag(), open: flag(), due: flag() };
        let count = Successor::new(beats);
        let before =
            |beat: usize| [0, 1].map(|carry| count.after(beat + carry - 2) as u32).into_iter().collect();
        Self {
            marked_offset: offset.wire(),
            phase: phase.wire(),
            offset: offset.wire(),
            elapsed: count.value.shape().delay(1),
            place: number(offset.bits() + usize::from(period % line_bits > 0)).reset_to(0).register(),
            next_phase: phase.delay(1),
            spare_bits: (period % line_bits).into(),
            width: line_bits.into(),
            opens: before(beats - window / line_bits),
            falls_due: before(beats),
            count,
            ..Self::default()
        }
    }
}

impl Logic for MarkerTimer {
    #[hdl_gen]
    fn update(&mut self) {
        Phase::join(&self.next_phase.q, &mut self.phase);
        self.offset.next = self.place.q.val();
        self.carry.next = (self.place.q.val() & self.width.val()).any();
        self.elapsed.clear.next = self.mark.val();
        self.elapsed.enable.next = self.valid.val();
        self.count.value.next = self.elapsed.q.val();
        self.elapsed.d.next = self.count.next_value.val();
        if self.mark.val() {
            self.place.d.next = self.marked_offset.val() + self.spare_bits.val();
        }
        self.next_phase.clear.next = self.mark.val();
        self.next_phase.enable.next = self.valid.val();
        self.next_phase.d.opening.next = self.elapsed.q.val()
            == (self.opens[0].val() * !self.carry.val()) | (self.opens[1].val() * self.carry.val());
        self.next_phase.d.open.next = self.phase.open.val() | self.phase.opening.val();
        self.next_phase.d.due.next = self.elapsed.q.val()
            == (self.falls_due[0].val() * !self.carry.val()) | (self.falls_due[1].val() * self.carry.val());
    }
}
