//! A source and a sink for one core.

use std::collections::VecDeque;

use super::frames::{Received, Sent, Verdict};
use crate::code::Symbol;
use crate::hdl::{settle, tick, Lanes, Number, Slot};
use crate::ip::cores::{Plan, Ports};

/// What the two ends do in a cycle.
#[derive(Clone, Copy)]
pub struct Pace {
    /// The source offers a beat if it has one. One that it has offered stays offered.
    pub offer: bool,
    /// A free-running core does not wait for this.
    pub take: bool,
}

impl Pace {
    pub const FULL: Self = Self { offer: true, take: true };
}

/// Streams frames through a core, a cycle at a time.
///
/// Inputs that the core must ignore carry all ones or a changing value, so that a core which reads them fails.
pub struct Driver {
    plan: Plan,
    /// Between steps, it has had an edge and has not settled yet.
    core: Slot<Ports>,
    own_generator: Vec<Symbol>,
    queue: VecDeque<Sent>,
    /// Symbols of the first frame in the queue that have been accepted.
    position: usize,
    /// For each frame in the core, the cycle from which its latency counts.
    entries: VecDeque<u64>,
    partial: Option<Received>,
    done: VecDeque<Received>,
    in_flight: usize,
    pub cycles: u64,
    /// Cycles in which a beat was offered and not accepted.
    pub input_stalls: u64,
    held: bool,
}

impl Driver {
    /// A core that has been reset.
    pub fn new(plan: &Plan) -> Self {
        let code = plan.code();
        let mut driver = Self {
            plan: plan.clone(),
            core: plan.build(),
            own_generator: code.generator()[..code.parity()]
                .iter()
                .map(|&g| plan.frame().word.outwards(g.into()))
                .collect(),
            queue: VecDeque::new(),
            position: 0,
            entries: VecDeque::new(),
            partial: None,
            done: VecDeque::new(),
            in_flight: 0,
            cycles: 0,
            input_stalls: 0,
            held: false,
        };
        driver.reset(|_| {});
        driver
    }

    /// The core's ports, as they are after the last edge.
    pub fn ports(&mut self) -> &mut Ports {
        settle(&mut self.core);
        &mut self.core
    }

    /// Resets the core for one cycle, and forgets the frames that have not come out.
    pub fn reset(&mut self, watch: impl FnOnce(&Ports)) {
        self.core.rst.next = true;
        settle(&mut self.core);
        watch(&self.core);
        tick(&mut self.core);
        self.core.rst.next = false;
        self.queue.clear();
        self.entries.clear();
        (self.position, self.partial, self.in_flight, self.held) = (0, None, 0, false);
    }

    /// Queues a frame of one symbol or more, and at most a full one.
    pub fn push(&mut self, frame: impl Into<Sent>) {
        let frame = frame.into();
        assert!(
            (1..=self.plan.input_length_with(frame.parity)).contains(&frame.symbols.len()),
            "a frame's length is checked first"
        );
        self.queue.push_back(frame);
        self.in_flight += 1;
    }

    /// The next frame that has come out.
    pub fn pop(&mut self) -> Option<Received> {
        self.done.pop_front()
    }

    /// Frames that the core has not wholly accepted.
    pub fn queued(&self) -> usize {
        self.queue.len()
    }

    /// Whether the source needs a frame to stay busy.
    pub fn is_hungry(&self) -> bool {
        self.queue.is_empty()
    }

    /// Whether every frame has come out.
    pub fn is_idle(&self) -> bool {
        self.in_flight == 0
    }

    /// Runs at full rate until the core has accepted every frame.
    pub fn feed(&mut self) {
        while !self.is_hungry() {
            self.step(Pace::FULL, |_| {});
        }
    }

    /// Runs at full rate until every frame has come out.
    pub fn drain(&mut self) {
        while !self.is_idle() {
            self.step(Pace::FULL, |_| {});
        }
    }

    /// One cycle. `watch` sees the ports as the rising edge finds them.
    pub fn step(&mut self, pace: Pace, watch: impl FnOnce(&Ports)) {
        let offering = (pace.offer || self.held) && !self.queue.is_empty();
        if !self.held {
            self.present(offering);
        }
        let take = pace.take || self.plan.options().free_running;
        self.core.m_axis.ready.next = take;
        // This also settles the last edge, which saves passes over the whole core.
        settle(&mut self.core);
        watch(&self.core);
        let accepted = offering && self.core.s_axis.ready.val();
        if take && self.core.m_axis.valid.val() {
            self.take_beat();
        }
        tick(&mut self.core);
        self.held = offering && !accepted;
        self.input_stalls += u64::from(self.held);
        if accepted {
            self.beat_accepted();
        }
        self.cycles += 1;
    }

    fn present(&mut self, offering: bool) {
        let (options, core) = (self.plan.options(), &mut *self.core);
        let (idle, keep_bits) = (Sent::default(), core.keep_bits());
        let frame = self.queue.front().filter(|_| offering).unwrap_or(&idle);
        let (lanes, length) = (self.position..self.position + options.lanes, frame.symbols.len());
        let (opening, ending) = (offering && self.position == 0, lanes.end >= length);
        let (ones, noise) =
            (self.plan.code().field().order() as Symbol, (self.cycles as u32).wrapping_mul(0x9e37_79b9));
        // A short frame's last beat is all symbols unless `tkeep` says otherwise.
        let padded = (length.next_multiple_of(options.lanes)).min(self.plan.input_length_with(frame.parity));
        let zeros = if options.variable_length || !offering { 0..0 } else { length..padded };
        let symbol =
            |at: usize| frame.symbols.get(at).copied().unwrap_or(if zeros.contains(&at) { 0 } else { ones });
        core.s_axis.valid.next = offering;
        core.s_axis.tlast.next = ending && !frame.omit_last;
        core.s_axis.tdata.next = lanes.clone().map(symbol).collect();
        if options.variable_length {
            core.s_axis.tkeep.next =
                lanes.clone().map(|at| u32::from(at < length) * ((1 << keep_bits) - 1)).collect();
        }
        if options.erasures {
            core.s_axis.tuser.next = lanes
                .map(|at| (at >= length && !zeros.contains(&at)) || frame.erased.contains(&at))
                .collect();
        }
        let id = |(lane, bits): (usize, usize)| {
            (if opening { (frame.id >> (32 * lane)) as u32 } else { noise }) & (u32::MAX >> (32 - bits))
        };
        core.s_axis.tid.next = core.s_axis.tid.shape().widths().enumerate().map(id).collect();
        let at_first = |value: usize| Number(if opening { value as u32 } else { noise >> 16 });
        core.parity.next = at_first(frame.parity.unwrap_or(self.plan.code().parity()));
        core.bypass.next = at_first(frame.bypass.into());
        if options.programmable {
            let generator = if frame.generator.is_empty() { &self.own_generator } else { &frame.generator };
            core.generator.next =
                generator.iter().map(|&g| if opening { g } else { noise as Symbol & ones }).collect();
        }
    }

    fn beat_accepted(&mut self) {
        let first = self.position == 0;
        self.position += self.plan.options().lanes;
        let last = self.position >= self.queue[0].symbols.len();
        if if self.plan.streams() { first } else { last } {
            self.entries.push_back(self.cycles);
        }
        if last {
            self.queue.pop_front();
            self.position = 0;
        }
    }

    fn take_beat(&mut self) {
        let core = &self.core;
        let frame = self.partial.get_or_insert_with(|| {
            let entry = self.entries.pop_front().expect("a frame comes out only after it went in");
            let id = core
                .m_axis
                .tid
                .val()
                .iter()
                .enumerate()
                .map(|(lane, id)| u128::from(id) << (32 * lane))
                .sum();
            Received { latency: self.cycles - entry, id, ..Received::default() }
        });
        let kept = core.m_axis.tkeep.val().iter().filter(|&keep| keep != 0).count();
        let symbols =
            |lanes: Lanes| lanes.iter().take(kept).map(|symbol| symbol as Symbol).collect::<Vec<_>>();
        frame.symbols.extend(symbols(core.m_axis.tdata.val()));
        frame.errors.extend(symbols(core.m_axis.error.val()));
        if core.m_axis.tlast.val() {
            frame.verdict = Verdict::from_bits(core.m_axis.tuser.val().0);
            frame.words = core.m_axis.word_status.val().iter().map(Verdict::from_bits).collect();
            if frame.words.is_empty() {
                frame.words.push(frame.verdict);
            }
            self.done.extend(self.partial.take());
            self.in_flight -= 1;
        }
    }
}
