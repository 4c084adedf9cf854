//! When the next marker is due.

use crate::hdl::prelude::*;
use crate::link::format::SyncWindows;
use crate::link::successor::Successor;

record! {
    /// Where a beat lies between two markers.
    pub struct Phase {
        /// Within the near window behind the last marker's place.
        late: Flag,
        /// The last of the far window behind it.
        expiring: Flag,
        /// Within the near window before the next marker's place.
        early: Flag,
        /// The next marker should end in it.
        due: Flag,
    }
}

/// Counts beats from a `mark`: a marker's place, which ends at bit `marked_offset` of this beat.
///
/// `phase` is that of the beat in hand, and `offset` the bit at which the next marker should end. Both come straight
/// from registers.
#[derive(LogicBlock, Documented)]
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
    next_phase: Register<Phase>,
    spare_bits: Const<Number>,
    width: Const<Number>,
    expires_at_once: Const<bool>,
    /// The counts in the beat before each part of the phase changes. The last two have one for each carry.
    late_ends: Const<Number>,
    expires: Const<Number>,
    early_starts: Const<Lanes>,
    falls_due: Const<Lanes>,
}

impl MarkerTimer {
    pub fn new(SyncWindows { line_bits, period, near, far }: SyncWindows) -> Self {
        let (beats, offset) = (period / line_bits, number(index_bits(line_bits)));
        let phase = Phase { late: flag(), expiring: flag(), early: flag(), due: flag() };
        let count = Successor::new(beats);
        let before =
            |beat: usize| [0, 1].map(|carry| count.after(beat + carry - 2) as u32).into_iter().collect();
        Self {
            valid: flag().wire(),
            mark: flag().wire(),
            marked_offset: offset.wire(),
            phase: phase.wire(),
            offset: offset.wire(),
            elapsed: count.value.shape().delay(1),
            place: number(offset.bits() + usize::from(period % line_bits > 0)).register(),
            carry: flag().wire(),
            next_phase: phase.register(),
            spare_bits: (period % line_bits).into(),
            width: line_bits.into(),
            late_ends: count.after(near - 1).into(),
            expires_at_once: (far == 1).into(),
            expires: count.after(far.saturating_sub(2)).into(),
            early_starts: before(beats - near),
            falls_due: before(beats),
            count,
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
            self.next_phase.d.late.next = true;
            self.next_phase.d.expiring.next = self.expires_at_once.val();
            self.next_phase.d.early.next = false;
            self.next_phase.d.due.next = false;
        } else if self.valid.val() {
            self.next_phase.d.late.next =
                self.phase.late.val() & (self.elapsed.q.val() != self.late_ends.val());
            self.next_phase.d.expiring.next = self.elapsed.q.val() == self.expires.val();
            self.next_phase.d.early.next = self.phase.early.val()
                | (self.elapsed.q.val()
                    == (self.early_starts[0].val() * !self.carry.val())
                        | (self.early_starts[1].val() * self.carry.val()));
            self.next_phase.d.due.next = self.elapsed.q.val()
                == (self.falls_due[0].val() * !self.carry.val())
                    | (self.falls_due[1].val() * self.carry.val());
        }
    }
}
