//! The decoding pipeline: syndromes, solvers, search and evaluation, connected.

use super::accumulator::Accumulator;
use super::engine::EnginePorts;
use super::erasures::ErasureList;
use super::evaluator::{self, EvaluatorPorts, Timing};
use super::playback::Playback;
use super::queue::Queue;
use super::search::Search;
use super::solver::SolverBank;
use super::word_counter::WordCounter;
use super::Design;
use crate::hdl::prelude::*;

/// The engine of a decoder. It runs freely, and so takes the same time for every word.
///
/// Ports: [`EnginePorts`]. Latency [`Corrector::latency`] from a full frame's last beat to its release. A
/// beat every cycle.
#[derive(LogicBlock)]
pub struct Corrector {
    io: EnginePorts,
    clock: LocalClock,
    syndromes: Sub<Accumulator>,
    erasures: Vec<Sub<ErasureList>>,
    sums: Delay<Lanes>,
    locators: Delay<Lanes>,
    summed: Delay<bool>,
    summed_whole: Delay<bool>,
    summed_phase: Delay<Word>,
    summed_round: Delay<Word>,
    queue: Vec<Sub<Queue>>,
    solvers: Sub<SolverBank>,
    /// With variable lengths, each frame's last round and its keep, on their way to the search.
    extents: Vec<Sub<Fifo>>,
    solved_phase: Counter,
    search: Sub<Search>,
    evaluator: Vec<Slot<EvaluatorPorts>>,
    swept_phase: Counter,
    releasing: Delay<bool>,
    judging: Delay<bool>,
    judged_word: WordCounter,
    failed: Delay<bool>,
    roots: Delay<Word>,
    changed_symbols: Delay<Word>,
    changed_bits: Delay<Word>,
    errors: Delay<Lanes>,
    parity: Const<Word>,
    phase_bits: Const<Word>,
    forwards: Const<bool>,
    has_erasures: Const<bool>,
}

impl_stage!(Corrector, EnginePorts);

impl Corrector {
    pub fn latency(design: &Design) -> usize {
        let queueing =
            usize::from(Queue::is_needed(design)) * Queue::LATENCY + (design.phases() - 1) * design.rounds();
        let sweep = if design.searches_forwards() { 0 } else { design.rounds() - 1 };
        Self::summing(design) + queueing + SolverBank::latency(design) + sweep + Self::release(design)
    }

    pub fn least_read_latency(design: &Design) -> usize {
        Timing::of(design).read
    }

    /// From a beat to its word's syndromes and erasures so far.
    fn summing(design: &Design) -> usize {
        let erasures = usize::from(design.erasures) * ErasureList::latency(design);
        Accumulator::latency(design).max(erasures) + usize::from(Queue::is_needed(design))
    }

    /// From the last beat's turn in the sweep to the verdict.
    fn judging(design: &Design) -> usize {
        Search::verdict_latency(design).max(Timing::of(design).counted)
    }

    /// From a beat's turn to a release that makes the playback read it just after it is stored.
    fn release(design: &Design) -> usize {
        // A word that leaves during its search must not end before its verdict is in.
        let parity_rounds = design.rounds() - design.code.k().div_ceil(design.width());
        let stripped = usize::from(design.searches_forwards() && design.strip_parity) * parity_rounds;
        Self::judging(design).max(Timing::of(design).stored) + 1 - Playback::LATENCY + stripped
    }

    pub fn new(design: &Design, slots: usize, read_latency: usize) -> Self {
        let (r, erasures, timing) = (design.code.parity(), ErasureList::entries(design), Timing::of(design));
        let (summing, judging) = (Self::summing(design), Self::judging(design));
        let after_search = judging - Search::verdict_latency(design);
        let extent = fields(std::iter::once(design.round().bits()).chain(vec![1; design.width()]));
        Self {
            io: EnginePorts::new(design, slots),
            clock: local_clock(),
            syndromes: Accumulator::syndromes(design).into(),
            erasures: optional(design.erasures, || ErasureList::new(design)),
            sums: design.symbols(r).delay(summing - Accumulator::latency(design)),
            locators: design.symbols(erasures).delay(summing.saturating_sub(ErasureList::latency(design))),
            summed: flag().delay(summing),
            summed_whole: flag().delay(summing),
            summed_phase: design.phase().delay(summing),
            summed_round: design.variable_round().delay(summing),
            queue: optional(Queue::is_needed(design), || {
                Queue::new(design, slots, &design.symbols(r + erasures))
            }),
            solvers: SolverBank::new(design).into(),
            extents: optional(design.variable_length, || Fifo::new(&extent, slots)),
            solved_phase: Counter::new(design.phases()),
            search: Search::new(design).into(),
            evaluator: evaluator::build(design, slots).into_iter().collect(),
            swept_phase: Counter::new(design.phases()),
            // The sweep's marks are already a cycle behind a beat's turn.
            releasing: flag().delay(Self::release(design) - 1),
            judging: flag().delay(judging - 1),
            judged_word: WordCounter::new(design, slots),
            failed: flag().delay(after_search),
            roots: design.count().delay(after_search),
            changed_symbols: design.count().delay(judging - timing.counted),
            changed_bits: design.bit_count().delay(judging - timing.counted),
            errors: design.symbols(design.width()).delay(read_latency - timing.read),
            parity: r.into(),
            phase_bits: design.phase().bits().into(),
            forwards: design.searches_forwards().into(),
            has_erasures: design.erasures.into(),
        }
    }
}

impl Logic for Corrector {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, syndromes, sums, locators, summed, summed_whole, summed_phase, summed_round);
        clock!(self, clock, solvers, solved_phase, search, swept_phase, releasing, judging, judged_word);
        clock!(self, clock, failed, roots, changed_symbols, changed_bits, errors);
        self.syndromes.reset.next = self.io.reset.val();
        self.syndromes.valid.next = self.io.valid.val();
        self.syndromes.last.next = self.io.last.val();
        self.syndromes.data.next = self.io.data.val();
        self.sums.d.next = self.syndromes.sum.val();
        for i in 0..self.erasures.len() {
            self.erasures[i].clock.next = self.clock.val();
            self.erasures[i].reset.next = self.io.reset.val();
            self.erasures[i].valid.next = self.io.valid.val();
            self.erasures[i].last.next = self.io.last.val();
            self.erasures[i].erased.next = self.io.erased.val();
            self.locators.d.next = self.erasures[i].locators.val();
        }
        self.summed.d.next = self.io.valid.val();
        self.summed_whole.reset.next = self.io.reset.val();
        self.summed_whole.d.next = self.io.last.val() & !self.io.misframed.val();
        self.summed_phase.d.next = self.io.phase.val();
        self.summed_round.d.next = self.io.round.val();

        self.solvers.reset.next = self.io.reset.val();
        self.solvers.start.next = self.summed_whole.q.val();
        self.solvers.syndromes.next = self.sums.q.val();
        self.solvers.erasures.next = self.locators.q.val();
        for i in 0..self.queue.len() {
            self.queue[i].clock.next = self.clock.val();
            self.queue[i].reset.next = self.io.reset.val();
            self.queue[i].valid.next = self.summed.q.val();
            self.queue[i].phase.next = self.summed_phase.q.val();
            self.queue[i].d.next = self.sums.q.val() | (self.locators.q.val() << self.parity.val());
            self.queue[i].commit.next = self.summed_whole.q.val();
            self.queue[i].final_round.next = self.summed_round.q.val();
            self.solvers.start.next = self.queue[i].start.val();
            self.solvers.syndromes.next = self.queue[i].q.val();
            self.solvers.erasures.next = self.queue[i].q.val() >> self.parity.val();
        }

        self.search.reset.next = self.io.reset.val();
        self.search.start.next = self.solvers.done.val();
        self.search.locator.next = self.solvers.locator.val();
        self.search.length.next = self.solvers.length.val();
        self.search.unsolved.next = self.solvers.unsolved.val();
        self.solved_phase.clear.next = self.io.reset.val();
        self.solved_phase.step.next = self.solvers.done.val();
        for i in 0..self.extents.len() {
            self.extents[i].clock.next = self.clock.val();
            self.extents[i].reset.next = self.io.reset.val();
            self.extents[i].push.next = self.summed_whole.d.val();
            self.extents[i].d.next = self.io.keep.val() << 1;
            self.extents[i].d[0].next = self.io.round.val();
            self.extents[i].pop.next = self.solvers.done.val() & self.solved_phase.last.val();
            self.search.final_round.next = self.extents[i].q[0].val();
            self.search.final_keep.next = self.extents[i].q.val() >> 1;
        }

        self.errors.d.next = 0.into();
        for i in 0..self.evaluator.len() {
            self.evaluator[i].clock.next = self.clock.val();
            self.evaluator[i].reset.next = self.io.reset.val();
            self.evaluator[i].start.next = self.solvers.done.val();
            self.evaluator[i].locator.next = self.solvers.locator.val();
            self.evaluator[i].numerator.next = self.solvers.numerator.val();
            self.evaluator[i].divisor.next = self.solvers.divisor.val();
            self.evaluator[i].length.next = self.solvers.length.val();
            self.evaluator[i].final_round.next = self.search.final_round.val();
            self.evaluator[i].ended.next = self.search.ended.val();
            self.evaluator[i].odd.next = self.search.odd.val();
            self.evaluator[i].roots.next = self.search.roots.val();
            self.evaluator[i].valid.next = self.search.valid.val();
            self.evaluator[i].first.next = self.search.first.val();
            self.evaluator[i].last.next = self.search.last.val();
            self.evaluator[i].round.next = self.search.round.val();
            self.evaluator[i].advance.next = self.io.advance.val();
            self.evaluator[i].read_word.next =
                (self.io.read_slot.val() << self.phase_bits.val()) | self.io.read_phase.val();
            self.evaluator[i].read_round.next = self.io.read_round.val();
            self.changed_symbols.d.next = self.evaluator[i].changed_symbols.val();
            self.changed_bits.d.next = self.evaluator[i].changed_bits.val();
            self.errors.d.next = self.evaluator[i].errors.val();
        }
        self.errors.enable.next = self.io.advance.val();
        self.io.errors.next = self.errors.q.val();

        self.swept_phase.clear.next = self.io.reset.val();
        self.swept_phase.step.next = self.search.ended.val();
        self.releasing.reset.next = self.io.reset.val();
        if self.forwards.val() {
            self.releasing.d.next = self.search.begun.val() & self.swept_phase.last.val();
        } else {
            self.releasing.d.next = self.search.ended.val() & self.swept_phase.last.val();
        }
        self.io.released.next = self.releasing.q.val();

        self.judging.reset.next = self.io.reset.val();
        self.judging.d.next = self.search.ended.val();
        self.judged_word.reset.next = self.io.reset.val();
        self.judged_word.step.next = self.judging.q.val();
        self.failed.d.next = self.search.failed.val();
        self.roots.d.next = self.search.count.val();
        self.io.judged.next = self.judging.q.val();
        self.io.slot.next = self.judged_word.slot.val();
        self.io.judged_phase.next = self.judged_word.phase.val();
        self.io.failed.next = self.failed.q.val();
        self.io.changed_bits.next = self.changed_bits.q.val();
        if self.has_erasures.val() {
            self.io.changed_symbols.next = self.changed_symbols.q.val();
        } else {
            self.io.changed_symbols.next = self.roots.q.val();
        }
    }
}
