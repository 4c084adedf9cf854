//! The markers in each beat of a line.

use super::correlator::Correlator;
use crate::hdl::prelude::*;
use crate::link::marker::Marker;
use crate::link::stages::records::LineBeat;
use crate::link::stages::selector::Selector;

/// Bits before the one at which a digit ends.
const LEAD: usize = 3;
/// The most neighbouring bits whose markers are merged in one cycle.
const LARGEST_GROUP: usize = 8;

record! {
    /// The first clear marker in part of a beat, or else the first faint one. It ends at bit `offset`.
    pub struct Candidate {
        found: Flag,
        clear: Flag,
        inverted: Flag,
        offset: Wire,
    }

    /// A beat of the line, and the markers that end in it.
    pub struct Sight {
        line: LineBeat,
        /// Those that end before the bit at which one is expected, and the rest.
        before: Candidate,
        behind: Candidate,
        /// There is one at that bit, upright or inverted, by the widest tolerance.
        upright: Flag,
        inverse: Flag,
    }
}

/// Looks for a marker at every bit of the line, in both polarities.
///
/// `expected_offset` is read up to three cycles before the `sight` that answers it. Latency five to eight cycles, a
/// beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Finder {
    pub line: LineBeat<In>,
    pub expected_offset: Wire<In>,
    pub sight: Sight<Out>,
    recent: Delay<Bus>,
    arrived: Delay<Flag>,
    upright: Sub<Correlator>,
    inverse: Sub<Correlator>,
    /// A lane for each group of bits in which at most one marker can end, so that a plain OR merges them. From the lowest
    /// bit: found, clear, inverted and the offset.
    groups: Delay<Bus>,
    is_before: Flag<Local>,
    in_place: Delay<Bus>,
    before: Sub<BestMarker>,
    behind: Sub<BestMarker>,
    selector: Sub<Selector>,
    late_expected: Delay<Bus>,
    late_line: Delay<LineBeat>,
    offsets: Const<Lanes>,
    group: Const<Number>,
    width: Const<Number>,
    lead: Const<Number>,
}

impl Finder {
    /// Each cycle picks among `fan_in` places.
    pub fn new(marker: Marker, line: &LineBeat, fan_in: usize) -> Self {
        let (width, offset) = (line.bits.lanes(), number(index_bits(line.bits.lanes())));
        let correlator = |inverted| Correlator::new(marker, inverted, &lanes(width, 4).beside(line).after(1));
        let (upright, inverse) = (correlator(false), correlator(true));
        let apart =
            (1..width.min(LARGEST_GROUP)).take_while(|&bits| !marker.can_recur_after(bits)).count() + 1;
        let group = 1 << apart.ilog2();
        let groups =
            lanes(width / group, 3 + offset.bits()).at(upright.clear.cycle()).delay((group > 1).into());
        let places = groups.q.shape().clone();
        let in_place = lanes(width, 2).at(upright.clear.cycle()).delay_to(places.cycle());
        let selector = Selector::new(in_place.q.shape(), width, 1);
        let best_marker = || BestMarker::new(&places, &offset, fan_in, selector.q.cycle() - places.cycle());
        let (before, behind) = (best_marker(), best_marker());
        let best = before.best.shape();
        let sight = Sight {
            line: line.clone(),
            before: best.clone(),
            behind: best.clone(),
            upright: flag(),
            inverse: flag(),
        };
        Self {
            line: line.wire(),
            expected_offset: offset.wire(),
            sight: sight.at(best.cycle()).wire(),
            recent: lanes(LEAD + width, 1).reset_to(0).delay(1),
            arrived: line.valid.delay(1),
            upright: upright.into(),
            inverse: inverse.into(),
            groups,
            is_before: flag().wire(),
            in_place,
            before: Sub::inlined(before),
            behind: Sub::inlined(behind),
            late_expected: selector.q.shape().delay_to(best.cycle()),
            selector: selector.into(),
            late_line: line.delay_to(best.cycle()),
            offsets: (0..width as u32).map(|offset| offset << 3).collect(),
            group: group.into(),
            width: width.into(),
            lead: LEAD.into(),
        }
    }
}

impl Logic for Finder {
    #[hdl_gen]
    fn update(&mut self) {
        self.recent.enable.next = self.line.valid.val();
        self.recent.d.next =
            (self.recent.q.val() >> self.width.val()) | (self.line.bits.val() << self.lead.val());
        self.arrived.d.next = self.line.valid.val();
        self.upright.valid.next = self.arrived.q.val();
        self.inverse.valid.next = self.arrived.q.val();
        for group in 0..self.groups.d.len() {
            self.groups.d[group].next = self.offsets[group * self.group.index()].val();
        }
        for i in 0..self.width.index() {
            self.upright.digits[i].next = (self.recent.q[i].val() << 3)
                | (self.recent.q[i + 1].val() << 2)
                | (self.recent.q[i + 2].val() << 1)
                | self.recent.q[i + 3].val();
            self.groups.d[i / self.group.index()].next = self.groups.d[i / self.group.index()].val()
                | ((self.offsets[i].val() | 1)
                    * (self.upright.faint[i].val() | self.inverse.faint[i].val()).any())
                | ((self.upright.clear[i].val() | self.inverse.clear[i].val()) << 1)
                | (self.inverse.faint[i].val() << 2);
            self.in_place.d[i].next = (self.inverse.expected[i].val() << 1) | self.upright.expected[i].val();
        }
        for group in 0..self.groups.q.len() {
            self.is_before.next = self.expected_offset.val() > (self.groups.q[group].val() >> 3);
            self.before.places[group].next = (self.groups.q[group].val() >> 2) << 2;
            self.behind.places[group].next = self.groups.q[group].val();
            if self.is_before.val() {
                self.behind.places[group].next = self.before.places[group].val();
                self.before.places[group].next = self.groups.q[group].val();
            }
        }
        self.inverse.digits.next = self.upright.digits.val();
        self.selector.window.next = self.in_place.q.val();
        self.selector.offset.next = self.expected_offset.val();
        self.late_expected.d.next = self.selector.q.val();

        LineBeat::join(&self.line, &mut self.late_line.d);
        LineBeat::join(&self.late_line.q, &mut self.sight.line);
        Candidate::join(&self.before.best, &mut self.sight.before);
        Candidate::join(&self.behind.best, &mut self.sight.behind);
        self.sight.upright.next = self.late_expected.q[0].val().get_bit(0);
        self.sight.inverse.next = self.late_expected.q[0].val().get_bit(1);
    }
}

/// Of all `places`, the first with a clear marker, or else the first with any.
///
/// Latency one cycle for each level of its tree, a beat every cycle.
#[derive(LogicBlock, Documented)]
struct BestMarker {
    pub places: Bus<In>,
    pub best: Candidate<Out>,
    levels: Vec<Delay<Bus>>,
    contenders: Bus<Local>,
    winners: Bus<Local>,
    fan_in: Const<Number>,
}

impl BestMarker {
    fn new(places: &Bus, offset: &Wire, fan_in: usize, fewest_levels: usize) -> Self {
        let fewer = |count: &usize| (*count > 1).then(|| count.div_ceil(fan_in));
        let mut counts: Vec<_> =
            std::iter::successors(Some(places.lanes().div_ceil(fan_in)), fewer).collect();
        counts.resize(counts.len().max(fewest_levels), 1);
        let levels: Vec<_> =
            counts.into_iter().map(|count| lanes(count, 3 + offset.bits()).delay(1)).collect();
        let best = Candidate { found: flag(), clear: flag(), inverted: flag(), offset: offset.clone() };
        Self {
            places: places.wire(),
            best: best.at(places.cycle() + levels.len()).wire(),
            contenders: places.wire(),
            winners: levels[0].q.shape().wire(),
            levels,
            fan_in: fan_in.into(),
        }
    }
}

impl Logic for BestMarker {
    #[hdl_gen]
    fn update(&mut self) {
        self.contenders.next = self.places.val();
        for level in 0..self.levels.len() {
            self.winners.next = 0.into();
            for i in 0..self.contenders.len() {
                // The winner so far stays if it is clear, or if it is faint and this one is not clear.
                if !self.winners[i / self.fan_in.index()].val().get_bit(1)
                    & (!self.winners[i / self.fan_in.index()].val().get_bit(0)
                        | self.contenders[i].val().get_bit(1))
                {
                    self.winners[i / self.fan_in.index()].next = self.contenders[i].val();
                }
            }
            self.levels[level].d.next = self.winners.val();
            self.contenders.next = self.levels[level].q.val();
        }
        self.best.found.next = self.contenders[0].val().get_bit(0);
        self.best.clear.next = self.contenders[0].val().get_bit(1);
        self.best.inverted.next = self.contenders[0].val().get_bit(2);
        self.best.offset.next = self.contenders[0].val() >> 3;
    }
}
