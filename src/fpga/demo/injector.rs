//! The self-test's errors.

use crate::code::gcd;
use crate::hdl::prelude::*;

/// Gives the `error` of each beat: exactly `count` non-zero symbols in a frame, scattered, and elsewhere in
/// each frame.
///
/// Symbol j of frame f has the rank (j·stride + f) mod the frame's length, and is hit if that is below
/// `count`. The stride shares no factor with the length, so each rank comes once, and interleaved words are
/// hit in turn. `error` follows a beat's `valid` and `last` by one cycle, a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Injector {
    pub reset: Flag<In>,
    pub count: Wire<In>,
    pub valid: Flag<In>,
    pub last: Flag<In>,
    pub error: Bus<Out>,
    step: Wire<Local>,
    headroom: Wire<Local>,
    rank: Wire<Local>,
    ranks: Regs,
    hits: Regs,
    noise: Counter,
    value: Reg,
    first_ranks: Const<Lanes>,
    /// How far the ranks move within a frame and between two, and how far each is from the length.
    steps: Const<Lanes>,
    headrooms: Const<Lanes>,
}

impl Injector {
    pub fn new(length: usize, lane_count: usize, m: usize) -> Self {
        // Near the golden section, which spreads any number of hits evenly.
        let stride =
            (length * 38 / 100..).find(|&stride| gcd(stride, length) == 1).expect("length + 1 will do");
        let beat_step = lane_count * stride % length;
        let frame_step = (1 + length - (length.div_ceil(lane_count) - 1) * beat_step % length) % length;
        let steps = [beat_step as u32, frame_step as u32];
        let rank = number(bits_for(length));
        Self {
            count: rank.wire(),
            error: lanes(lane_count, m).wire(),
            step: rank.wire(),
            headroom: rank.wire(),
            rank: rank.wire(),
            ranks: lanes(lane_count, rank.bits()).register(),
            hits: lanes(lane_count, 1).register(),
            // A period one short of the field's order keeps the values out of step with the words.
            noise: Counter::new((1 << m) - 2),
            value: number(m).register(),
            first_ranks: (0..lane_count).map(|lane| (lane * stride % length) as u32).collect(),
            steps: steps.into_iter().collect(),
            headrooms: steps.iter().map(|step| length as u32 - step).collect(),
            ..Self::default()
        }
    }
}

impl Logic for Injector {
    #[hdl_gen]
    fn update(&mut self) {
        self.noise.clear.next = self.reset.val();
        self.noise.step.next = true;
        self.value.d.next = self.noise.value.val() + 1;

        self.step.next = self.steps[0].val();
        self.headroom.next = self.headrooms[0].val();
        if self.last.val() {
            self.step.next = self.steps[1].val();
            self.headroom.next = self.headrooms[1].val();
        }
        for i in 0..self.error.len() {
            self.hits.d[i].next = (self.ranks.q[i].val() < self.count.val()).into();
            self.error[i].next = self.value.q.val() * self.hits.q[i].val().any();
            if self.ranks.q[i].val() < self.headroom.val() {
                self.rank.next = self.ranks.q[i].val() + self.step.val();
            } else {
                self.rank.next = self.ranks.q[i].val() - self.headroom.val();
            }
            if self.reset.val() {
                self.ranks.d[i].next = self.first_ranks[i].val();
            } else if self.valid.val() {
                self.ranks.d[i].next = self.rank.val();
            }
        }
    }
}
