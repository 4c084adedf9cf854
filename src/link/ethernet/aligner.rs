//! Finding where words start.

use super::format::{MARKER, MARKER_MASK};
use crate::hdl::prelude::*;
use crate::link::stages::{LineBeat, Selector};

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
    /// For each six of the marker's fixed bits, the places at which a marker would have those right.
    sixes: Vec<Delay<Bus>>,
    matches: Delay<Bus>,
    /// An OR gives the place, since two matches are a rare chance, after which the word fails.
    found: Delay<Flag>,
    found_offset: Delay<Wire>,
    /// The matches whose offsets have one bit set.
    voters: Bus<Local>,
    searched: Delay<Flag>,
    late_window: Delay<Bus>,
    is_aligned: FlagReg,
    offset: Reg,
    passed: Delay<Flag>,
    selector: Sub<Selector>,
    selected: Delay<Flag>,
    /// The places of the fixed bits, and whether each is a zero.
    places: Const<Lanes>,
    is_zero: Const<Lanes>,
    ones: Const<Lanes>,
    offsets: Const<Lanes>,
    weights: Const<Lanes>,
    offset_bits: Const<Number>,
    width: Const<Number>,
}

impl WordAligner {
    pub const SEARCH: usize = 5;

    pub fn new(width: usize) -> Self {
        let (window, offset) = (lanes(2 * width, 1), number(index_bits(width)));
        let places = || (0..64u32).filter(|bit| MARKER_MASK >> bit & 1 == 1);
        let selector = Selector::new(&window.at(Self::SEARCH), width.next_power_of_two(), width);
        Self {
            line: LineBeat::new(width).wire(),
            restart: flag().wire(),
            passing: flag().wire(),
            running: flag().wire(),
            aligned: LineBeat::new(width).beside(selector.q.shape()).wire(),
            window: window.reset_to(0).delay(1),
            sixes: (0..8).map(|_| lanes(width, 1).delay(1)).collect(),
            matches: lanes(width, 1).delay(1),
            found: flag().delay(1),
            found_offset: offset.delay(1),
            voters: lanes(width, 1).wire(),
            searched: strobe().delay(Self::SEARCH - 1),
            // With a reset these stay flip-flops, where Xilinx tools would spend a LUT on each bit.
            late_window: window.reset_to(0).delay(Self::SEARCH - 1),
            is_aligned: strobe().register(),
            offset: offset.register(),
            passed: strobe().delay(1),
            selected: strobe().at(Self::SEARCH).delay_to(selector.q.cycle()),
            selector: selector.into(),
            places: places().collect(),
            is_zero: places().map(|bit| MARKER[0] >> bit & 1 == 0).collect(),
            ones: vec![true; width].into_iter().collect(),
            offsets: (0..width as u32).collect(),
            weights: (0..offset.bits()).map(|bit| 1u32 << bit).collect(),
            offset_bits: offset.bits().into(),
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
        for six in 0..8 {
            self.sixes[six].d.next = self.ones.val();
            for bit in 0..6 {
                self.sixes[six].d.next = self.sixes[six].d.val()
                    & ((self.window.q.val() >> self.places[6 * six + bit].val())
                        ^ (self.ones.val() * self.is_zero[6 * six + bit].val().any()));
            }
        }
        self.matches.d.next = (self.sixes[0].q.val()
            & self.sixes[1].q.val()
            & self.sixes[2].q.val()
            & self.sixes[3].q.val())
            | (self.sixes[4].q.val() & self.sixes[5].q.val() & self.sixes[6].q.val() & self.sixes[7].q.val());
        self.found.d.next = self.matches.q.val().any();
        self.found_offset.d.next = 0.into();
        for bit in 0..self.offset_bits.index() {
            for i in 0..self.width.index() {
                self.voters[i].next = self.matches.q[i].val() & self.offsets[i].val().get_bit(bit);
            }
            self.found_offset.d.next =
                self.found_offset.d.val() | (self.weights[bit].val() * self.voters.val().any());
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
