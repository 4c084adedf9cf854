//! Finding where words start.

use super::format::{MARKER, MARKER_MASK, MARKER_TOLERANCE};
use crate::hdl::prelude::*;
use crate::link::stages::{LineBeat, Selector};

// The update is written for these.
const _: () = assert!(MARKER_MASK == 0xff_ffff | 0xff_ffff << 32 && MARKER_TOLERANCE == 3);

/// Looks for the marker at every bit of the line. From the first that it finds until a `restart`, it gives the line
/// `aligned` to that.
///
/// `passing` marks each beat of the line as it is searched, and `running` those from the marker's on. Latency
/// [`WordAligner::SEARCH`] cycles to those, and [`WordAligner::latency`] to `aligned`. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct WordAligner {
    pub line: LineBeat<In>,
    pub restart: Flag<In>,
    pub passing: Flag<Out>,
    pub running: Flag<Out>,
    pub aligned: LineBeat<Out>,
    /// The last two beats. A marker that starts in the older one ends its first part in the newer.
    window: Delay<Bus>,
    digits: Bus<Local>,
    wrong: Wire<Local>,
    /// For each bit, the wrong digits in the two halves of the marker that would start there, as far as four.
    counts: Delay<Bus>,
    matches: Delay<Bus>,
    /// At most one bit matches, so an OR gives its place.
    found: Delay<Flag>,
    found_offset: Delay<Wire>,
    searched: Delay<Flag>,
    late_window: Delay<Bus>,
    is_aligned: FlagReg,
    offset: Reg,
    passed: Delay<Flag>,
    selector: Sub<Selector>,
    selected: Delay<Flag>,
    values: Const<Lanes>,
    offsets: Const<Lanes>,
    width: Const<Number>,
}

impl WordAligner {
    pub const SEARCH: usize = 5;

    pub fn new(width: usize) -> Self {
        let (window, offset) = (lanes(2 * width, 1), number(index_bits(width)));
        let selector = Selector::new(&window.at(Self::SEARCH), width.next_power_of_two(), width);
        Self {
            line: LineBeat::new(width).wire(),
            restart: flag().wire(),
            passing: flag().wire(),
            running: flag().wire(),
            aligned: LineBeat::new(width).beside(selector.q.shape()).wire(),
            window: window.reset_to(0).delay(1),
            digits: lanes(2 * width - 3, 4).wire(),
            wrong: number(4).wire(),
            counts: lanes(2 * width, 4).delay(1),
            matches: lanes(width, 1).delay(1),
            found: flag().delay(1),
            found_offset: offset.delay(1),
            searched: strobe().delay(Self::SEARCH - 1),
            late_window: window.delay(Self::SEARCH - 1),
            is_aligned: strobe().register(),
            offset: offset.register(),
            passed: strobe().delay(1),
            selected: strobe().at(Self::SEARCH).delay_to(selector.q.cycle()),
            selector: selector.into(),
            values: (0..16).map(|digit| (MARKER[0] >> (4 * digit)) as u32 & 0xf).collect(),
            offsets: (0..width as u32).collect(),
            width: width.into(),
        }
    }

    pub fn latency(&self) -> usize {
        self.aligned.cycle()
    }
}

impl Logic for WordAligner {
    #[hdl_gen]
    fn update(&mut self) {
        self.window.enable.next = self.line.valid.val();
        self.window.d.next =
            (self.window.q.val() >> self.width.val()) | (self.line.bits.val() << self.width.val());
        for i in 0..self.digits.len() {
            self.digits[i].next = self.window.q[i].val()
                | (self.window.q[i + 1].val() << 1)
                | (self.window.q[i + 2].val() << 2)
                | (self.window.q[i + 3].val() << 3);
        }
        self.found.d.next = false;
        self.found_offset.d.next = 0.into();
        for i in 0..self.width.index() {
            for half in 0..2 {
                // As many ones as there are wrong digits.
                self.wrong.next = 0.into();
                for digit in 0..6 {
                    if self.digits[i + 32 * half + 4 * digit].val() != self.values[8 * half + digit].val() {
                        self.wrong.next = (self.wrong.val() << 1) | 1;
                    }
                }
                self.counts.d[2 * i + half].next = self.wrong.val();
            }
            // More than three are wrong if one half has four, or the two have 1 and 3, or 2 and 2.
            self.matches.d[i].next = (!(self.counts.q[2 * i].val().get_bit(3)
                | self.counts.q[2 * i + 1].val().get_bit(3)
                | (self.counts.q[2 * i].val().get_bit(0) & self.counts.q[2 * i + 1].val().get_bit(2))
                | (self.counts.q[2 * i].val().get_bit(2) & self.counts.q[2 * i + 1].val().get_bit(0))
                | (self.counts.q[2 * i].val().get_bit(1) & self.counts.q[2 * i + 1].val().get_bit(1))))
            .into();
            self.found.d.next = self.found.d.val() | self.matches.q[i].val().any();
            self.found_offset.d.next =
                self.found_offset.d.val() | (self.offsets[i].val() * self.matches.q[i].val().any());
        }
        self.searched.d.next = self.line.valid.val();
        self.late_window.d.next = self.window.q.val();

        if !self.is_aligned.q.val() {
            self.offset.d.next = self.found_offset.q.val();
        }
        self.is_aligned.d.next =
            !self.restart.val() & (self.is_aligned.q.val() | (self.searched.q.val() & self.found.q.val()));
        self.passed.d.next = self.searched.q.val();
        self.passing.next = self.passed.q.val();
        self.running.next = self.is_aligned.q.val();
        self.selector.window.next = self.late_window.q.val();
        self.selector.offset.next = self.offset.q.val();
        self.selected.d.next = self.passed.q.val() & self.is_aligned.q.val();
        self.selected.clear.next = self.restart.val();
        self.aligned.valid.next = self.selected.q.val();
        self.aligned.bits.next = self.selector.q.val();
    }
}
