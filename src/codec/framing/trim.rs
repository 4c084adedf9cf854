//! How much of a frame leaves.

use super::framer::FrameBeat;
use crate::codec::prelude::*;

record! {
    /// A frame as it is to leave. `keep` is that of its last beat, where that varies.
    pub struct Descriptor {
        misframed: Flag,
        last_place: Wire,
        keep: Bus,
        id: Bus,
    }
}

impl Descriptor {
    pub fn new(format: &FrameFormat) -> Self {
        let keep = format.flags().only_if(format.word.ends_vary());
        Self { misframed: flag(), last_place: format.beat_index(), keep, id: format.id() }
    }
}

/// Describes the frame that ends with `framed`, without its parity if that is stripped. Combinational.
///
/// `dropped` is the beats that it loses.
#[derive(LogicBlock, Documented)]
pub struct Trim {
    pub framed: FrameBeat<In>,
    pub frame: Descriptor<Out>,
    pub dropped: Wire<Out>,
    rest: Bus<Local>,
    strips: Const<bool>,
    ends_vary: Const<bool>,
    message_end: Const<Number>,
    last_place: Const<Number>,
    parities: Const<Lanes>,
    /// For each number of parity symbols: the whole beats that a frame's parity fills, and the lanes left over.
    parity_beats: Const<Lanes>,
    parity_lanes: Const<Lanes>,
    cases: Const<Number>,
    width: Const<Number>,
    all_lanes: Const<Lanes>,
}

impl Trim {
    pub fn new(format: &FrameFormat, framed: &FrameBeat, strips: bool) -> Sub<Self> {
        let (word, width) = (&format.word, format.lanes());
        let frame = Descriptor::new(format);
        let symbols = || word.parities().map(|parity| (parity - word.punctured) * format.depth());
        Sub::inlined(Self {
            framed: framed.wire(),
            rest: frame.keep.wire(),
            frame: frame.wire(),
            dropped: format.beat_index().wire(),
            strips: strips.into(),
            ends_vary: word.ends_vary().into(),
            message_end: ((word.code.k() * format.depth() - 1) / width).into(),
            last_place: (format.beats() - 1).into(),
            parities: word.parities().map(|parity| parity as u32).collect(),
            parity_beats: symbols().map(|symbols| (symbols / width) as u32).collect(),
            parity_lanes: symbols().map(|symbols| (symbols % width) as u32).collect(),
            cases: symbols().count().into(),
            width: width.into(),
            all_lanes: (0..width).map(|_| true).collect(),
        })
    }
}

impl Logic for Trim {
    #[hdl_gen]
    fn update(&mut self) {
        self.frame.misframed.next = self.framed.beat.misframed.val();
        self.frame.last_place.next = self.framed.place.val();
        self.frame.keep.next = self.framed.beat.keep.val();
        self.frame.id.next = self.framed.id.val();
        self.dropped.next = 0.into();
        self.rest.next = 0.into();
        if self.strips.val() & !self.framed.beat.misframed.val() {
            if self.ends_vary.val() {
                for i in 0..self.cases.index() {
                    self.rest.next = self.framed.beat.keep.val() >> self.parity_lanes[i].val();
                    if (self.cases.val() == 1) | (self.framed.beat.parity.val() == self.parities[i].val()) {
                        if self.rest[0].val().any() {
                            self.dropped.next = self.parity_beats[i].val();
                            self.frame.keep.next = self.rest.val();
                        } else {
                            self.dropped.next = self.parity_beats[i].val() + 1;
                            self.frame.keep.next = (self.framed.beat.keep.val()
                                << (self.width.val() - self.parity_lanes[i].val()))
                                | (self.all_lanes.val() >> self.parity_lanes[i].val());
                        }
                    }
                }
                self.frame.last_place.next = self.framed.place.val() - self.dropped.val();
            } else {
                self.dropped.next = self.last_place.val() - self.message_end.val();
                self.frame.last_place.next = self.message_end.val();
            }
        }
    }
}
