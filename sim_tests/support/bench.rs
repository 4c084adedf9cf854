//! Runs frames through a simulated core, and checks the stream rules on every cycle.

use rand::Rng;
use rsfec::internals::hdl::{Lanes, Number};
use rsfec::internals::{Driver, Pace, Plan, Ports, Received, Sent};
use rsfec::Kind;

use super::traffic::{assert_right, random_frame};

/// The output beat's ports.
#[derive(Clone, Debug, PartialEq)]
struct Beat {
    data: Lanes,
    errors: Lanes,
    keep: Lanes,
    last: bool,
    status: (Number, Lanes),
    id: Lanes,
}

pub struct Bench<'a> {
    plan: &'a Plan,
    pub driver: Driver,
    keep_bits: usize,
    stalled: Option<Beat>,
    /// The frame's previous beat.
    previous: Option<Beat>,
    /// Cycles without an output beat between two that had one.
    pub gaps: u64,
    quiet: Option<u64>,
    /// Sees the ports in every cycle.
    pub watcher: Box<dyn FnMut(&Ports) + 'a>,
}

impl<'a> Bench<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let (driver, watcher) = (Driver::new(plan), Box::new(|_: &Ports| {}));
        Self {
            plan,
            driver,
            keep_bits: plan.ports().keep_bits(),
            stalled: None,
            previous: None,
            gaps: 0,
            quiet: None,
            watcher,
        }
    }

    pub fn reset(&mut self) {
        self.driver.reset(|core| {
            assert!(!core.s_axis.ready.val() && !core.m_axis.valid.val(), "a handshake during reset");
            (self.watcher)(core);
        });
        while self.driver.pop().is_some() {}
        (self.stalled, self.previous, self.quiet) = (None, None, None);
    }

    pub fn step(&mut self, mut pace: Pace) {
        pace.take |= self.plan.options().free_running;
        let core = self.driver.ports();
        let offered = core.m_axis.valid.val().then(|| Beat {
            data: core.m_axis.tdata.val(),
            errors: core.m_axis.error.val(),
            keep: core.m_axis.tkeep.val(),
            last: core.m_axis.tlast.val(),
            status: (core.m_axis.tuser.val(), core.m_axis.word_status.val()),
            id: core.m_axis.tid.val(),
        });
        if let Some(stalled) = self.stalled.take() {
            assert_eq!(offered, Some(stalled), "an offered beat changed: {:?}", self.plan.flags());
        }
        match offered {
            Some(beat) if pace.take => self.check_taken(beat),
            Some(beat) => self.stalled = Some(beat),
            None => self.quiet = self.quiet.map(|quiet| quiet + 1),
        }
        self.driver.step(pace, &mut self.watcher);
    }

    fn check_taken(&mut self, beat: Beat) {
        let flags = || self.plan.flags();
        self.gaps += self.quiet.replace(0).unwrap_or(0);
        let kept = beat.keep.iter().take_while(|&keep| keep == (1 << self.keep_bits) - 1).count();
        assert!(kept == self.plan.options().lanes || (beat.last && kept > 0), "{beat:?} {:?}", flags());
        let spare =
            [&beat.keep, &beat.data, &beat.errors].into_iter().flat_map(|lanes| lanes.iter().skip(kept));
        assert_eq!(spare.sum::<u32>(), 0, "spare lanes are not zero: {beat:?} {:?}", flags());
        if let Some(previous) = self.previous.take() {
            assert_eq!(previous.id, beat.id, "{:?}", flags());
            assert!(
                self.plan.options().cut_through || previous.status == beat.status,
                "the status changed: {:?}",
                flags()
            );
        }
        self.previous = Some(beat).filter(|beat| !beat.last);
    }

    /// Sends `frames`, and checks what comes out against the model.
    pub fn run(&mut self, frames: &[Sent], mut pace: impl FnMut() -> Pace) -> Vec<Received> {
        frames.iter().for_each(|frame| self.driver.push(frame.clone()));
        let stalls = self.driver.input_stalls;
        let patience = 500 + 40 * (self.plan.latency() + frames.len() * self.plan.cycles_per_frame());
        let deadline = self.driver.cycles + patience as u64;
        while !self.driver.is_idle() {
            assert!(self.driver.cycles < deadline, "the core hangs: {:?}", self.plan.flags());
            self.step(pace());
        }
        if self.plan.options().free_running && self.plan.kind() != Kind::Encoder {
            assert_eq!(self.driver.input_stalls, stalls, "a beat was refused: {:?}", self.plan.flags());
        }
        let received: Vec<Received> = std::iter::from_fn(|| self.driver.pop()).collect();
        assert_eq!(received.len(), frames.len());
        frames.iter().zip(&received).for_each(|(sent, got)| assert_right(self.plan, sent, got));
        received
    }

    /// As [`Self::run`], from empty and with no stalls, and checks the rate and the latency too.
    pub fn run_at_full_rate(&mut self, frames: &[Sent]) -> Vec<Received> {
        let (plan, stalls) = (self.plan, self.driver.input_stalls);
        (self.gaps, self.quiet) = (0, None);
        let start = self.driver.cycles;
        let received = self.run(frames, || Pace::FULL);
        let all_full = frames.iter().all(|frame| frame.symbols.len() == plan.input_length());
        if plan.kind() == Kind::Encoder || all_full {
            assert!(
                self.gaps == 0 || plan.options().strip_parity || plan.is_slow(),
                "gaps in the output: {:?}",
                plan.flags()
            );
            assert!(
                received.iter().all(|frame| frame.latency == plan.latency() as u64),
                "{:?}",
                plan.flags()
            );
        }
        if plan.is_slow() {
            let allowed = (frames.len() + 1) * plan.cycles_per_frame() + plan.latency();
            assert!(!all_full || self.driver.cycles - start <= allowed as u64, "too slow: {plan:?}");
        } else if plan.kind() != Kind::Encoder {
            assert_eq!(self.driver.input_stalls, stalls, "the input stalled: {:?}", plan.flags());
        }
        received
    }

    /// Full rate, then stalls of every kind with ragged frames, with a reset in the middle of them.
    pub fn exercise(&mut self, random: &mut impl Rng) {
        let plan = self.plan;
        let enough = (4 + 2 * plan.latency() / plan.cycles_per_frame()).min(40);
        let mut frames = |count: usize, ragged: bool| -> Vec<Sent> {
            (0..count).map(|_| random_frame(plan, ragged, random)).collect()
        };
        let (whole, ragged, dropped, after) =
            (frames(enough, false), frames(enough, true), frames(enough, true), frames(3, true));
        self.run_at_full_rate(&whole);
        // Long runs of one pace fill the buffers and drain them.
        let (mut offer, mut take) = (1.0, 0.0);
        let mut pace = || {
            if random.gen_ratio(1, (plan.latency() + plan.cycles_per_frame()) as u32) {
                (offer, take) =
                    [(1.0, 0.1), (0.3, 1.0), (0.7, 0.7), (1.0, 0.5), (1.0, 1.0)][random.gen_range(0..5)];
            }
            Pace { offer: random.gen_bool(offer), take: random.gen_bool(take) }
        };
        self.run(&ragged, &mut pace);
        let cycles = 1 + dropped[0].symbols.iter().map(|&symbol| usize::from(symbol)).sum::<usize>()
            % (plan.latency() + 3 * plan.cycles_per_frame());
        dropped.into_iter().for_each(|frame| self.driver.push(frame));
        (0..cycles).for_each(|_| self.step(pace()));
        self.reset();
        self.run(&after, || Pace::FULL);
        (0..plan.latency() + 2).for_each(|_| self.step(Pace::FULL));
        assert!(self.driver.pop().is_none());
    }
}
