//! Four blocks as 257 bits, by clause 91.5.2.5.
//!
//! Four data blocks become a 1 and their payloads. Any others become a 0, a flag for each block, and their payloads without
//! the high half of the first control block's type.

use super::format::{CONTROL, DATA, GROUP_BLOCKS, MARKER};
use super::records::Block66;
use crate::hdl::prelude::*;

/// Gives a `group` for every fourth scrambled block, or the marker if that block `is_marker`.
///
/// `group` is its first bit, and then eight lanes of 32. Latency two cycles from the fourth block, a block every cycle.
#[derive(LogicBlock, Documented)]
pub struct Transcoder {
    pub valid: Flag<In>,
    pub block: Block66<In>,
    pub is_marker: Flag<In>,
    pub group_valid: Flag<Out>,
    pub group: Bus<Out>,
    payloads: Delay<Bus>,
    /// For each block: whether it is data, and whether its header is valid.
    flags: Delay<Bus>,
    validities: Delay<Bus>,
    place: Counter,
    whole: Delay<Flag>,
    marking: Delay<Flag>,
    is_valid: Flag<Local>,
    /// Whether the lane in hand lies before the cut, and the bits that are moved up into it.
    is_moved: Flag<Local>,
    carried: Wire<Local>,
    is_plain: Flag<Local>,
    result: Delay<Bus>,
    done: Delay<Flag>,
    marker: Const<Lanes>,
    data: Const<Number>,
    control: Const<Number>,
}

impl Transcoder {
    pub const LATENCY: usize = 2;

    pub fn new() -> Self {
        let group = fields([1].into_iter().chain([32; 2 * GROUP_BLOCKS]));
        let words = MARKER
            .into_iter()
            .flat_map(|part| [part as u32, (part >> 32) as u32])
            .chain([0])
            .collect::<Vec<_>>();
        Self {
            valid: flag().wire(),
            block: Block66::new().wire(),
            is_marker: flag().wire(),
            group_valid: flag().wire(),
            group: group.wire(),
            payloads: lanes(2 * GROUP_BLOCKS, 32).delay(1),
            flags: lanes(GROUP_BLOCKS, 1).delay(1),
            validities: lanes(GROUP_BLOCKS, 1).delay(1),
            place: Counter::new(GROUP_BLOCKS),
            whole: strobe().delay(1),
            marking: flag().delay(1),
            is_valid: flag().wire(),
            is_moved: flag().wire(),
            carried: number(4).wire(),
            is_plain: flag().wire(),
            result: group.delay(1),
            done: strobe().delay(1),
            marker: [words[0] & 1]
                .into_iter()
                .chain(words.windows(2).map(|pair| pair[0] >> 1 | pair[1] << 31))
                .collect(),
            data: DATA.into(),
            control: CONTROL.into(),
        }
    }
}

impl Default for Transcoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Logic for Transcoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.payloads.enable.next = self.valid.val();
        self.payloads.d.next = self.payloads.q.val() >> 2;
        self.payloads.d[6].next = self.block.low.val();
        self.payloads.d[7].next = self.block.high.val();
        self.flags.enable.next = self.valid.val();
        self.flags.d.next = self.flags.q.val() >> 1;
        self.flags.d[3].next = (self.block.header.val() == self.data.val()).into();
        self.validities.enable.next = self.valid.val();
        self.validities.d.next = self.validities.q.val() >> 1;
        self.validities.d[3].next = self.flags.d[3].val() | (self.block.header.val() == self.control.val());
        self.place.step.next = self.valid.val();
        self.whole.d.next = self.valid.val() & self.place.last.val();
        self.marking.d.next = self.is_marker.val();

        self.is_valid.next = true;
        self.is_plain.next = true;
        for i in 0..4 {
            self.is_valid.next = self.is_valid.val() & self.validities.q[i].val().any();
            self.is_plain.next = self.is_plain.val() & self.flags.q[i].val().any();
        }
        self.result.d[0].next = self.is_plain.val().into();
        self.carried.next = self.flags.q[0].val()
            | (self.flags.q[1].val() << 1)
            | (self.flags.q[2].val() << 2)
            | (self.flags.q[3].val() << 3);
        if !self.is_valid.val() {
            self.carried.next = 15.into();
        }
        self.is_moved.next = !self.is_plain.val();
        for i in 0..4 {
            self.result.d[2 * i + 1].next = self.payloads.q[2 * i].val();
            self.result.d[2 * i + 2].next = self.payloads.q[2 * i + 1].val();
            if self.is_moved.val() {
                self.result.d[2 * i + 1].next = ((self.payloads.q[2 * i].val() >> 8) << 8)
                    | ((self.payloads.q[2 * i].val() & 15) << 4)
                    | self.carried.val();
            }
            self.is_moved.next = self.is_moved.val() & self.is_valid.val() & self.flags.q[i].val().any();
            if self.is_moved.val() {
                self.result.d[2 * i + 1].next = (self.payloads.q[2 * i].val() << 4) | self.carried.val();
                self.result.d[2 * i + 2].next =
                    (self.payloads.q[2 * i + 1].val() << 4) | (self.payloads.q[2 * i].val() >> 28);
            }
            self.carried.next = self.payloads.q[2 * i + 1].val() >> 28;
        }
        // The first five bits are not scrambled, so five that are go over them.
        self.result.d[0].next = self.result.d[0].val() ^ ((self.result.d[1].val() >> 7) & 1);
        self.result.d[1].next = self.result.d[1].val() ^ ((self.result.d[1].val() >> 8) & 15);
        if self.marking.q.val() {
            self.result.d.next = self.marker.val();
        }
        self.done.d.next = self.whole.q.val();
        self.group_valid.next = self.done.q.val();
        self.group.next = self.result.q.val();
    }
}
