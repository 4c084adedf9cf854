//! The markers in each beat of a line.

use super::correlator::Correlator;
use crate::hdl::prelude::*;
use crate::link::format::Marker;
use crate::link::records::LineBeat;
use crate::link::selector::Selector;

/// Bits before the one at which a digit ends.
const LEAD: usize = 3;
/// Places among which one level picks.
const FAN_IN: usize = 4;

record! {
    /// A beat of the line, and the markers that end in it.
    pub struct Sight {
        line: LineBeat,
        /// There is a marker, be it faint. `offset` and `inverted` are the first one's.
        found: Flag,
        offset: Wire,
        inverted: Flag,
        /// One of them is clear.
        clear: Flag,
        /// There is one where it was asked for, by the widest tolerance.
        expected: Flag,
    }
}

/// Looks for a marker at every bit of the line, in both polarities.
///
/// `expected_offset` and `expected_inverted` are read up to three cycles before the `sight` that answers them.
/// Latency five to seven cycles, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Finder {
    pub line: LineBeat<In>,
    pub expected_offset: Wire<In>,
    pub expected_inverted: Flag<In>,
    pub sight: Sight<Out>,
    recent: Delay<Bus>,
    arrived: Delay<Flag>,
    upright: Sub<Correlator>,
    inverse: Sub<Correlator>,
    earliest: Vec<Earliest>,
    /// From the lowest bit: found, clear, inverted and the offset.
    places: Bus<Local>,
    selector: Sub<Selector>,
    late_expected: Delay<Bus>,
    late_line: Delay<LineBeat>,
    offsets: Const<Lanes>,
    width: Const<Number>,
    lead: Const<Number>,
}

impl Finder {
    pub fn new(marker: Marker, line: &LineBeat) -> Self {
        let (width, offset) = (line.bits.lanes(), number(index_bits(line.bits.lanes())));
        let correlator = |inverted| Correlator::new(marker, inverted, &lanes(width, 4).beside(line).after(1));
        let (upright, inverse) = (correlator(false), correlator(true));
        let places = lanes(width, 3 + offset.bits()).at(upright.clear.cycle());
        let further = |level: &Earliest| (level.first.len() > 1).then(|| Earliest::new(level.first.shape()));
        let earliest: Vec<_> = std::iter::successors(Some(Earliest::new(&places)), further).collect();
        let due = places.cycle() + earliest.len();
        let selector = Selector::new(&lanes(2 * width, 1).beside(&places), 2 * width, 1);
        let sight = Sight {
            line: line.clone(),
            found: flag(),
            offset: offset.clone(),
            inverted: flag(),
            clear: flag(),
            expected: flag(),
        };
        Self {
            line: line.wire(),
            expected_offset: offset.wire(),
            expected_inverted: flag().wire(),
            sight: sight.at(due).wire(),
            recent: lanes(LEAD + width, 1).reset_to(0).delay(1),
            arrived: line.valid.delay(1),
            upright: upright.into(),
            inverse: inverse.into(),
            earliest,
            places: places.wire(),
            late_expected: selector.q.shape().delay_to(due),
            selector: selector.into(),
            late_line: line.delay_to(due),
            offsets: (0..width as u32).map(|offset| offset << 3).collect(),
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
        for i in 0..self.width.index() {
            self.upright.digits[i].next = (self.recent.q[i].val() << 3)
                | (self.recent.q[i + 1].val() << 2)
                | (self.recent.q[i + 2].val() << 1)
                | self.recent.q[i + 3].val();
            self.places[i].next = self.offsets[i].val()
                | (self.inverse.faint[i].val() << 2)
                | ((self.upright.clear[i].val() | self.inverse.clear[i].val()) << 1)
                | self.upright.faint[i].val()
                | self.inverse.faint[i].val();
        }
        self.inverse.digits.next = self.upright.digits.val();
        for level in 0..self.earliest.len() {
            self.earliest[level].places.next = self.places.val();
            self.places.next = self.earliest[level].first.val();
        }
        self.selector.window.next =
            self.upright.expected.val() | (self.inverse.expected.val() << self.width.val());
        self.selector.offset.next =
            self.expected_offset.val() | (self.width.val() * self.expected_inverted.val());
        self.late_expected.d.next = self.selector.q.val();

        LineBeat::join(&self.line, &mut self.late_line.d);
        LineBeat::join(&self.late_line.q, &mut self.sight.line);
        self.sight.found.next = self.places[0].val().get_bit(0);
        self.sight.clear.next = self.places[0].val().get_bit(1);
        self.sight.inverted.next = self.places[0].val().get_bit(2);
        self.sight.offset.next = self.places[0].val() >> 3;
        self.sight.expected.next = self.late_expected.q[0].val().any();
    }
}

/// Of each few neighbouring `places`, the `first` with a marker. It is clear if any of them is. Latency one cycle.
#[derive(LogicBlock)]
struct Earliest {
    pub places: Bus<In>,
    pub first: Bus<Out>,
    picked: Delay<Bus>,
    fan_in: Const<Number>,
}

impl Earliest {
    fn new(places: &Bus) -> Self {
        let picked =
            lanes(places.lanes().div_ceil(FAN_IN), places.bits() / places.lanes()).beside(places).delay(1);
        Self { places: places.wire(), first: picked.q.shape().wire(), picked, fan_in: FAN_IN.into() }
    }
}

impl Logic for Earliest {
    #[hdl_gen]
    fn update(&mut self) {
        self.picked.d.next = 0.into();
        for i in 0..self.places.len() {
            if self.picked.d[i / self.fan_in.index()].val().get_bit(0) {
                self.picked.d[i / self.fan_in.index()].next =
                    self.picked.d[i / self.fan_in.index()].val() | (self.places[i].val() & 0b10);
            } else {
                self.picked.d[i / self.fan_in.index()].next =
                    self.places[i].val() | (self.picked.d[i / self.fan_in.index()].val() & 0b10);
            }
        }
        self.first.next = self.picked.q.val();
    }
}
