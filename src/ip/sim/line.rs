//! Sources and sinks for the two ends of a link.

use std::collections::VecDeque;

use super::frames::Verdict;
use crate::code::Symbol;
use crate::hdl::{clock_cycle, settle, tick, Slot};
use crate::ip::cores::{Plan, Ports};
use crate::link::{Ending, Line, LineBits, LinkFrame, LinkState, ModelReceiver, Source};

/// More cycles than a beat of the line takes to show in `locked`, through any inner decoder.
const LOCK_LATENCY: usize = 128;

fn after_reset(plan: &Plan) -> (Slot<Ports>, Line) {
    let mut core = plan.build();
    core.rst.next = true;
    clock_cycle(&mut core);
    core.rst.next = false;
    (core, plan.line().expect("the plan is a link's").clone())
}

/// Streams messages through a transmitter, a cycle at a time.
pub struct TransmitterDriver {
    core: Slot<Ports>,
    line: Line,
    /// Those that wait for the core.
    beats: VecDeque<(Vec<Symbol>, bool)>,
    /// Whether a beat has been offered and not taken.
    held: bool,
    messages: usize,
    /// The protocol's bits for the messages so far, and the channel bits that have come out.
    bits: u64,
    sent: u64,
}

impl TransmitterDriver {
    pub fn new(plan: &Plan) -> Self {
        let (core, line) = after_reset(plan);
        Self { core, line, beats: VecDeque::new(), held: false, messages: 0, bits: 0, sent: 0 }
    }

    pub fn ports(&mut self) -> &mut Ports {
        settle(&mut self.core);
        &mut self.core
    }

    /// Queues a message, which may end early.
    pub fn push(&mut self, message: &[Symbol]) {
        let beats = message.chunks(self.core.s_axis.tdata.len());
        let count = beats.len();
        self.beats.extend(beats.zip(1..).map(|(beat, number)| (beat.to_vec(), number == count)));
        self.bits += self.line.format.span(self.messages, message.len()) as u64;
        self.messages += 1;
    }

    /// Queues a message that only pushes out the bits that do not fill a beat. None can follow it.
    pub fn end(&mut self) {
        self.beats.push_back((vec![0], true));
    }

    pub fn is_hungry(&self) -> bool {
        self.beats.is_empty()
    }

    /// Whether every message has come out.
    pub fn is_idle(&self) -> bool {
        self.sent == self.line.channel_bits(self.bits)
    }

    /// One cycle, in which the source may `offer` and the sink may `take`. `watch` sees the ports at the rising edge.
    pub fn step(&mut self, offer: bool, take: bool, line: &mut LineBits, watch: impl FnOnce(&Ports)) {
        let (core, beat) = (&mut self.core, self.beats.front().filter(|_| offer || self.held));
        core.s_axis.valid.next = beat.is_some();
        if let Some((symbols, last)) = beat {
            core.s_axis.tdata.next = symbols.iter().copied().collect();
            core.s_axis.tkeep.next =
                (0..core.s_axis.tkeep.len()).map(|_| self.line.format.protocol.has_any_length()).collect();
            core.s_axis.tlast.next = *last;
        }
        core.m_axis.ready.next = take;
        settle(core);
        watch(core);
        self.held = beat.is_some() && !core.s_axis.ready.val();
        if beat.is_some() && !self.held {
            self.beats.pop_front();
        }
        if take && core.m_axis.valid.val() {
            let lane_bits = self.line.beat_values().min(8);
            for lane in core.m_axis.tdata.val().iter() {
                let bits = lane_bits.min((self.line.channel_bits(self.bits) - self.sent) as usize);
                line.push(u64::from(lane) >> (lane_bits - bits), bits);
                self.sent += bits as u64;
            }
        }
        tick(core);
    }
}

/// Streams line bits through a receiver, a cycle at a time.
pub struct ReceiverDriver {
    core: Slot<Ports>,
    depth: usize,
    /// What the source has to send. It has sent the bits before `sent`.
    line: LineBits,
    sent: u64,
    /// Until the line ends, the model reads it too. That knows how to end it, and where each frame was.
    model: Option<ModelReceiver>,
    sources: VecDeque<Source>,
    /// Cycles from one beat to the next that a slow decoder needs, and those of them that are left.
    spacing: usize,
    rest: usize,
    /// Cycles without output after which no frame is left inside, and how many there have been.
    patience: usize,
    quiet: usize,
    message: Vec<Symbol>,
    pub frames: VecDeque<LinkFrame>,
    was_locked: bool,
    pub state: LinkState,
    pub overflows: usize,
}

impl ReceiverDriver {
    pub fn new(plan: &Plan) -> Self {
        let (core, line) = after_reset(plan);
        Self {
            core,
            model: Some(ModelReceiver::new(&line, plan.options().dual_basis)),
            depth: line.format.depth,
            line: LineBits::default(),
            sent: 0,
            sources: VecDeque::new(),
            spacing: plan.cycles_per_line_beat(),
            rest: 0,
            patience: plan.latency() + (line.format.group() + 1) * plan.cycles_per_frame() + LOCK_LATENCY,
            quiet: 0,
            message: Vec::new(),
            frames: VecDeque::new(),
            was_locked: false,
            state: LinkState::default(),
            overflows: 0,
        }
    }

    pub fn ports(&mut self) -> &mut Ports {
        settle(&mut self.core);
        &mut self.core
    }

    /// Queues the next bits, as `symbols` of `m` bits each.
    pub fn push(&mut self, symbols: &[Symbol], m: usize) {
        self.line.extend(symbols, m);
        let frames = self.model.as_mut().expect("the line has not ended").receive(symbols, m);
        self.sources.extend(frames.into_iter().map(|frame| frame.source));
    }

    /// Queues the bits that bring out the last frame. None can follow them.
    pub fn end(&mut self) -> Option<Ending> {
        let ending = self.model.take()?.end();
        ending.close(&mut self.line);
        self.sources.extend(ending.frames.iter().map(|frame| frame.source.clone()));
        Some(ending)
    }

    /// Whole beats that the source can send now.
    pub fn queued(&self) -> u64 {
        let open_bits = if self.model.is_some() { Ending::OPEN_BITS } else { 0 };
        (self.line.end() - self.sent).saturating_sub(open_bits) / self.core.s_axis.tdata.shape().bits() as u64
    }

    /// Whether all has been sent, and all that will come out has.
    pub fn is_idle(&self) -> bool {
        self.queued() == 0 && self.quiet > self.patience
    }

    /// Runs at the highest rate until every whole beat has been sent.
    pub fn feed(&mut self) {
        while self.queued() > 0 {
            self.step(true, true, |_| {});
        }
    }

    /// Ends the line as [`ModelReceiver::finish`] does.
    pub fn finish(&mut self) {
        self.feed();
        let (lock_losses, Some(ending)) = (self.state.lock_losses, self.end()) else { return };
        while !self.is_idle() {
            self.step(true, true, |_| {});
        }
        self.state.lock_losses = self.state.lock_losses.min(lock_losses.max(ending.state.lock_losses));
    }

    /// One cycle, in which the source may `offer` and the sink may `take`. `watch` sees the ports at the rising edge.
    pub fn step(&mut self, offer: bool, take: bool, watch: impl FnOnce(&Ports)) {
        let is_sending = offer && self.rest == 0 && self.queued() > 0;
        self.core.s_axis.valid.next = is_sending;
        (self.rest, self.quiet) = (self.rest.saturating_sub(1), self.quiet + 1);
        if is_sending {
            let (lanes, line_bits) = (self.core.s_axis.tdata.len(), self.core.s_axis.tdata.shape().bits());
            self.core.s_axis.tdata.next =
                self.line.symbols(self.sent, lanes, line_bits / lanes).into_iter().collect();
            self.sent += line_bits as u64;
            if self.sent.is_multiple_of((line_bits as u64) << 12) {
                self.line.forget_before(self.sent - 8);
            }
            (self.rest, self.quiet) = (self.spacing - 1, 0);
        }
        self.core.m_axis.ready.next = take;
        settle(&mut self.core);
        watch(&self.core);
        let is_locked = self.core.locked.val();
        self.state.lock_losses +=
            usize::from(std::mem::replace(&mut self.was_locked, is_locked) && !is_locked);
        self.state.inverted = self.core.inverted.val();
        self.overflows += usize::from(self.core.overflow.val());
        if self.core.m_axis.valid.val() {
            self.quiet = 0;
            if take {
                self.take_beat();
            }
        }
        tick(&mut self.core);
    }

    fn take_beat(&mut self) {
        let beat = &self.core.m_axis;
        let kept = beat.tkeep.val().iter().filter(|&keep| keep != 0).count();
        self.message.extend(beat.tdata.val().iter().take(kept).map(|symbol| symbol as Symbol));
        if beat.tlast.val() {
            let verdict = Verdict::from_bits(beat.tuser.val().0);
            let mut words: Vec<_> =
                beat.word_status.val().iter().map(|status| Verdict::from_bits(status).correction()).collect();
            // Without a status for each word, the first has the frame's count, and all share its fate.
            if words.is_empty() {
                words = vec![verdict.correction().map(|_| 0); self.depth];
                words[0] = verdict.correction();
            }
            let (message, source) = (std::mem::take(&mut self.message), self.sources.pop_front());
            // Behind the line's end, a frame that the model does not know is one that only the added bits complete.
            if let Some(source) = source.or(self.model.as_ref().map(|_| Source::default())) {
                self.frames.push_back(LinkFrame { message, words, misframed: verdict.misframed, source });
            }
        }
    }
}
