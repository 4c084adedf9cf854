//! Verdicts as the ports show them.

use crate::codec::prelude::*;

/// Bits of a status below its count: failed, then misframed.
pub const FLAG_BITS: usize = 2;
/// The status of a frame that is out of step, which has failed too.
pub const MISFRAMED: usize = 0b11;

/// The counts of more words lie so far apart that they get a register before their sum.
const MOST_NEAR_WORDS: usize = 8;

record! {
    /// The verdicts of a frame, with a lane for each word.
    pub struct Verdicts {
        failed: Bus,
        symbols: Bus,
        bits: Bus,
    }

    /// The status of a `frame` and of each of its `words`, and the `bits` changed in each.
    pub struct Status {
        frame: Wire,
        words: Bus,
        bits: Bus,
    }
}

impl Verdicts {
    pub fn new(words: usize, most: MostChanges) -> Self {
        let each = |count: Wire| lanes(words, count.bits());
        Self { failed: lanes(words, 1), symbols: each(most.symbol_count()), bits: each(most.bit_count()) }
    }
}

impl Status {
    pub fn new(words: usize, most: MostChanges) -> Self {
        Self {
            frame: number(FLAG_BITS + bits_for(most.symbols * words)),
            words: lanes(words, FLAG_BITS + most.symbol_count().bits()),
            bits: lanes(words, most.bit_count().bits()),
        }
    }
}

/// Makes the status of each word, and of their frame, from what the engines found.
///
/// The status is zero unless `shown` is set. No latency for one word or no counts, and else one cycle more than an
/// [`AdderTree`]'s, or two for many words. A frame every cycle.
#[derive(LogicBlock, Documented)]
pub struct StatusEncoder {
    pub verdicts: Verdicts<In>,
    pub misframed: Flag<In>,
    pub shown: Flag<In>,
    pub status: Status<Out>,
    terms: Delay<Bus>,
    counts: AdderTree,
    total: Delay<Wire>,
    /// Waits for the `total`. Its `frame` has only the two flags.
    late_status: Delay<Status>,
    flag_bits: Const<Number>,
    flag_mask: Const<Number>,
}

impl StatusEncoder {
    pub fn new(verdicts: &Verdicts, most: MostChanges) -> Sub<Self> {
        let words = verdicts.failed.lanes();
        let (status, sums) = (Status::new(words, most), words > 1 && most.symbols > 0);
        let terms = verdicts.symbols.delay((sums && words > MOST_NEAR_WORDS).into());
        let counts = AdderTree::new(terms.q.shape(), most.symbols);
        let total =
            if sums { counts.sum.shape().delay(1) } else { counts.sum.shape().beside(verdicts).delay(0) };
        let late_status = Status { frame: number(FLAG_BITS), ..status.clone() }.beside(verdicts);
        Sub::inlined(Self {
            verdicts: verdicts.wire(),
            misframed: flag().wire(),
            shown: flag().wire(),
            status: status.at(total.q.cycle()).wire(),
            terms,
            counts,
            late_status: late_status.delay_to(total.q.cycle()),
            total,
            flag_bits: FLAG_BITS.into(),
            flag_mask: ((1 << FLAG_BITS) - 1).into(),
        })
    }
}

impl Logic for StatusEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.late_status.d.frame.next = 0.into();
        for i in 0..self.verdicts.failed.len() {
            self.terms.d[i].next = 0.into();
            if !self.shown.val() {
                self.late_status.d.words[i].next = 0.into();
            } else if self.misframed.val() {
                self.late_status.d.words[i].next = 0b11.into();
            } else if self.verdicts.failed[i].val().any() {
                self.late_status.d.words[i].next = 0b01.into();
            } else {
                self.terms.d[i].next = self.verdicts.symbols[i].val();
                self.late_status.d.words[i].next = self.verdicts.symbols[i].val() << self.flag_bits.val();
            }
            self.late_status.d.frame.next =
                self.late_status.d.frame.val() | (self.late_status.d.words[i].val() & self.flag_mask.val());
        }
        self.late_status.d.bits.next = self.verdicts.bits.val();
        self.counts.terms.next = self.terms.q.val();
        self.total.d.next = self.counts.sum.val();
        Status::join(&self.late_status.q, &mut self.status);
        self.status.frame.next =
            (self.total.q.val() << self.flag_bits.val()) | self.late_status.q.frame.val();
    }
}
