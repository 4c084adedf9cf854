//! The self-test's judge.

use super::pattern::Pattern;
use crate::codec::framing::status::FLAG_BITS;
use crate::hdl::prelude::*;

record! {
    /// `done` is set for one cycle a frame, with the decoder's count in `corrected`, and with `flagged` if it gave up,
    /// or else `wrong` if the frame's message, length or count is not as it should be.
    pub struct Finding {
        done: Flag,
        flagged: Flag,
        wrong: Flag,
        corrected: Wire,
    }
}

impl Finding {
    pub fn new(count_bits: usize) -> Self {
        Self { corrected: number(count_bits), ..Self::default() }
    }
}

/// Checks the decoder's frames against its own copy of the [`Pattern`], and its counts against `expected`.
///
/// It takes a beat every cycle. Its `finding` comes three cycles after a frame's last beat.
#[derive(LogicBlock, Default, Documented)]
pub struct Comparator {
    pub reset: Flag<In>,
    pub expected: Wire<In>,
    pub data: Bus<In>,
    pub valid: Flag<In>,
    pub last: Flag<In>,
    pub status: Wire<In>,
    pub finding: Finding<Out>,
    beat: Counter,
    symbols: Regs,
    in_message: FlagReg,
    in_whole_beat: FlagReg,
    misframed: Delay<Flag>,
    pattern: Pattern,
    differs: Regs,
    ending: Delay<Flag>,
    verdict: Delay<Wire>,
    damaged: FlagReg,
    is_damaged: Flag<Local>,
    found: Delay<Finding>,
    message_beats: Const<Number>,
    whole_beats: Const<Number>,
    /// The message's lanes in the beat that it shares with the parity.
    shared_lanes: Const<Number>,
    count_at: Const<Number>,
}

impl Comparator {
    /// For frames of `length` symbols that start with `message` symbols of the pattern.
    pub fn new(length: usize, message: usize, lane_count: usize, m: usize, status_bits: usize) -> Self {
        let beat = lanes(lane_count, m);
        let finding = Finding::new(status_bits - FLAG_BITS);
        Self {
            expected: number(super::protocol::VALUE_BITS).wire(),
            data: beat.wire(),
            status: number(status_bits).wire(),
            finding: finding.wire(),
            beat: Counter::new(length.div_ceil(lane_count)),
            symbols: beat.register(),
            misframed: flag().delay(2),
            pattern: Pattern::new(lane_count, m),
            differs: lanes(lane_count, 1).register(),
            ending: flag().delay(2),
            verdict: number(status_bits).delay(2),
            found: finding.delay(1),
            message_beats: message.div_ceil(lane_count).into(),
            whole_beats: (message / lane_count).into(),
            shared_lanes: (message % lane_count).into(),
            count_at: FLAG_BITS.into(),
            ..Self::default()
        }
    }
}

impl Logic for Comparator {
    #[hdl_gen]
    fn update(&mut self) {
        self.beat.clear.next = self.reset.val();
        self.beat.step.next = self.valid.val();
        self.symbols.d.next = self.data.val();
        self.in_message.d.next = self.valid.val() & (self.beat.value.val() < self.message_beats.val());
        self.in_whole_beat.d.next = self.valid.val() & (self.beat.value.val() < self.whole_beats.val());
        self.misframed.clear.next = self.reset.val();
        self.misframed.d.next = self.valid.val() & (self.last.val() != self.beat.last.val());
        self.ending.clear.next = self.reset.val();
        self.ending.d.next = self.valid.val() & self.beat.last.val();
        self.verdict.d.next = self.status.val();

        self.pattern.reset.next = self.reset.val();
        self.pattern.step.next = self.in_message.q.val();
        for i in 0..self.data.len() {
            self.differs.d[i].next = ((self.symbols.q[i].val() != self.pattern.symbols[i].val())
                & (self.in_whole_beat.q.val() | (self.in_message.q.val() & (self.shared_lanes.val() > i))))
                .into();
        }

        self.is_damaged.next = self.damaged.q.val() | self.differs.q.val().any() | self.misframed.q.val();
        self.damaged.d.next = self.is_damaged.val() & !self.ending.q.val();
        self.found.d.done.next = self.ending.q.val();
        self.found.d.corrected.next = (self.verdict.q.val() >> self.count_at.val()) * self.ending.q.val();
        self.found.d.flagged.next = self.ending.q.val() & self.verdict.q.val().get_bit(0);
        self.found.d.wrong.next = self.ending.q.val()
            & !self.verdict.q.val().get_bit(0)
            & (self.is_damaged.val()
                | (self.verdict.q.val() != (self.expected.val() << self.count_at.val())));
        if self.reset.val() {
            self.in_message.d.next = false;
            self.in_whole_beat.d.next = false;
            self.differs.d.next = 0.into();
            self.damaged.d.next = false;
        }

        Finding::join(&self.found.q, &mut self.finding);
    }
}
