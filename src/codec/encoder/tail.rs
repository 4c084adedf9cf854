//! Where a word's parity ends.

use crate::codec::prelude::*;

/// Works out how many more slots a frame's parity needs, and which lanes it fills in the last of them.
///
/// `present` is the lanes of a message beat, which `take` remembers. `used` and `slots` are for that beat as the
/// message's last, at once. `keep` is for the beat last remembered.
#[derive(LogicBlock, Default, Documented)]
pub struct Tail {
    pub present: Bus<In>,
    pub take: Flag<In>,
    /// The lanes that count, the same for each word. An empty beat counts as one zero.
    pub used: Bus<Out>,
    pub slots: Wire<Out>,
    pub keep: Bus<Out>,
    held: Delay<Bus>,
    message_keep: Const<Lanes>,
    fixed_keep: Const<Lanes>,
    variable: Const<bool>,
    engines: Const<Number>,
    /// A word's parity is some whole beats, which make this many slots, and this many lanes more.
    whole_slots: Const<Number>,
    odd_lanes: Const<Number>,
    odd_keep: Const<Lanes>,
    /// If the message reaches this lane, those lanes spill into one more slot.
    spill_lane: Const<Number>,
}

impl Tail {
    pub fn new(frame: &FrameFormat) -> Self {
        let (word, code) = (&frame.word, &frame.word.code);
        let (whole_slots, odd_lanes) =
            (word.sent_parity() / word.lanes * word.turns, word.sent_parity() % word.lanes);
        Self {
            present: frame.flags().wire(),
            take: flag().wire(),
            used: frame.flags().wire(),
            slots: number(bits_for(whole_slots + 1)).wire(),
            keep: frame.flags().wire(),
            held: frame.flags().delay(1),
            message_keep: frame.last_keep(code.k()),
            fixed_keep: frame.last_keep(word.length()),
            variable: word.variable_length.into(),
            engines: frame.engines.into(),
            whole_slots: whole_slots.into(),
            odd_lanes: (odd_lanes * frame.engines).into(),
            odd_keep: (0..odd_lanes * frame.engines).map(|_| true).collect(),
            spill_lane: ((word.lanes - odd_lanes) * frame.engines).into(),
        }
    }
}

impl Logic for Tail {
    #[hdl_gen]
    fn update(&mut self) {
        self.used.next = self.message_keep.val();
        if self.variable.val() {
            for lane in 0..self.used.len() {
                self.used[lane].next = self.present[lane / self.engines.index() * self.engines.index()].val()
                    | (self.engines.val() > lane);
            }
        }
        self.slots.next = self.whole_slots.val() + self.used[self.spill_lane.index()].val();

        self.held.enable.next = self.take.val();
        self.held.d.next = self.used.val();
        if !self.variable.val() {
            self.keep.next = self.fixed_keep.val();
        } else if self.held.q[self.spill_lane.index()].val().any() {
            self.keep.next = self.held.q.val() >> self.spill_lane.val();
        } else {
            self.keep.next = (self.held.q.val() << self.odd_lanes.val()) | self.odd_keep.val();
        }
    }
}
