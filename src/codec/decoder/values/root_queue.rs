//! A word's roots one by one, while its search is still under way.

use super::points::RootPlace;
use crate::codec::decoder::records::Roots;
use crate::codec::prelude::*;

record! {
    /// A beat of the search that has roots.
    struct Hits {
        beat: Wire,
        found: Bus,
    }
}

/// Queues the beats that have roots, and names one root after another, each for so many cycles.
///
/// It takes the `roots` that are `wanted`. `start` comes a cycle before a word's first `place`, and sets the pace
/// going. Latency [`RootQueue::LATENCY`], and up to [`RootQueue::lateness`] more for a root that has to wait.
#[derive(LogicBlock, Documented)]
pub struct RootQueue {
    pub roots: Roots<In>,
    pub wanted: Flag<In>,
    pub start: Flag<Out>,
    pub place: RootPlace<Out>,
    queue: Sub<Fifo<Hits>>,
    starting: Delay<Flag>,
    started: Delay<Flag>,
    phase: Counter,
    is_due: Flag<Local>,
    /// The roots of one beat that are still to be named.
    left: Delay<Hits>,
    busy: FlagReg,
    is_seen: Flag<Local>,
    rest: Bus<Local>,
    lowest: Wire<Local>,
    position: Delay<Wire>,
    valid: Delay<Flag>,
    in_use: Delay<Flag>,
    lane_numbers: Const<Lanes>,
    lane_bits: Const<Number>,
}

impl RootQueue {
    pub const LATENCY: usize = Fifo::<Hits>::LATENCY + 2;

    /// The cycle that it takes to fetch a beat costs nothing, since that beat came a cycle after the one before it.
    pub fn lateness(capacity: usize, pace: usize) -> usize {
        capacity * pace - 1
    }

    /// For words with no more roots than `capacity`.
    pub fn new(word: &WordFormat, capacity: usize, roots: &Roots, pace: usize) -> Self {
        let hits = Hits { beat: word.beat_index(), found: lanes(word.lanes, 1) };
        Self {
            roots: roots.wire(),
            wanted: flag().wire(),
            start: flag().wire(),
            place: RootPlace::new(word).at(roots.cycle() + Self::LATENCY).wire(),
            queue: Fifo::new(&hits, capacity.max(2)).into(),
            starting: strobe().delay(Self::LATENCY - 2),
            started: strobe().delay(1),
            phase: Counter::new(pace),
            is_due: flag().wire(),
            left: hits.delay(1),
            busy: strobe().register(),
            is_seen: flag().wire(),
            rest: hits.found.wire(),
            lowest: number(index_bits(word.lanes)).wire(),
            position: word.position().delay(1),
            valid: strobe().delay(1),
            in_use: strobe().delay(1),
            lane_numbers: (0..word.lanes as u32).collect(),
            lane_bits: index_bits(word.lanes).into(),
        }
    }
}

impl Logic for RootQueue {
    #[hdl_gen]
    fn update(&mut self) {
        self.queue.push.next =
            self.wanted.val() & self.roots.marks.valid.val() & self.roots.found.val().any();
        self.queue.d.beat.next = self.roots.marks.beat.val();
        self.queue.d.found.next = self.roots.found.val();

        self.starting.d.next = self.wanted.val() & self.roots.marks.first.val();
        self.started.d.next = self.starting.q.val();
        self.start.next = self.started.q.val();
        self.phase.clear.next = self.starting.q.val();
        self.phase.step.next = true;
        self.is_due.next = self.phase.value.val() == 0;

        self.is_seen.next = false;
        self.lowest.next = 0.into();
        for lane in 0..self.rest.len() {
            self.rest[lane].next = self.left.q.found[lane].val() & self.is_seen.val();
            self.lowest.next = self.lowest.val()
                | (self.lane_numbers[lane].val()
                    * (self.left.q.found[lane].val().any() & !self.is_seen.val()));
            self.is_seen.next = self.is_seen.val() | self.left.q.found[lane].val().any();
        }

        self.queue.oldest.ready.next = !self.busy.q.val();
        self.left.enable.next = !self.busy.q.val() | self.is_due.val();
        if self.busy.q.val() {
            self.left.d.beat.next = self.left.q.beat.val();
            self.left.d.found.next = self.rest.val();
            self.busy.d.next = !self.is_due.val() | self.rest.val().any();
        } else {
            Hits::join(&self.queue.oldest.payload, &mut self.left.d);
            self.busy.d.next = self.queue.oldest.valid.val();
        }

        self.position.enable.next = self.is_due.val();
        self.position.d.next = (self.left.q.beat.val() << self.lane_bits.val()) | self.lowest.val();
        self.valid.d.next = self.is_due.val();
        self.in_use.d.next = self.is_due.val() & self.busy.q.val();
        self.place.valid.next = self.valid.q.val();
        self.place.in_use.next = self.in_use.q.val();
        self.place.position.next = self.position.q.val();
    }
}
