//! Every choice that the generator makes, and every threshold, each with its reason.
//!
//! It turns a core's options into a small spec for each block. None of this changes what a core computes. Two leaves
//! tune themselves, since they see only their own size: a ROM takes block RAM once it is large, and a matrix looks for
//! sums to share.

use super::buffered::BufferedSpec;
use super::deinterleaved::DeinterleavedSpec;
use super::estimate::luts;
use super::options::{Forney, Options, MAX_LANES};
use super::small::SmallSpec;
use crate::codec::beats::{FrameFormat, MostChanges, WordFormat};
use crate::codec::decoder::checker::CheckerSpec;
use crate::codec::decoder::chien::{recurrence, SearchSpec};
use crate::codec::decoder::queue;
use crate::codec::decoder::records::Formula;
use crate::codec::decoder::small;
use crate::codec::decoder::solver::{Solver, SolverSpec};
use crate::codec::decoder::spec::DecoderSpec;
use crate::codec::decoder::syndromes::{bit_planes, PlaneSpec, Reduction, SyndromeSpec};
use crate::codec::decoder::values::{Evaluators, Queued, Store, ValueSpec};
use crate::codec::framing::Playback;
use crate::codec::gf::Inverse;
use crate::hdl::index_bits;
use crate::hdl::verilog::Family;

/// Up to this many lanes, a remainder's loop is still short, and flattening saves more than it costs.
const WIDEST_NARROW: usize = 6;
/// Input bits in one registered partial sum of the syndromes. A row then fits three levels of LUTs.
const PARTIAL_SUM_BITS: usize = 80;
/// An encoder has no cycle to spare behind its bit planes, so it sums them in halves, with a level of LUTs less.
const RESIDUE_PLANES: PlaneSpec = PlaneSpec { registers: 1, parts: 2 };
/// The solvers whose results one LUT picks from. More lie too far apart to be gathered in their last cycle.
const NEAR_SOLVERS: usize = 2;
/// The address of the largest table that is one block RAM or two.
const MOST_TABLE_BITS: usize = 11;
/// What a block RAM is worth. The smallest parts have about twice as many LUTs for each.
const BLOCK_RAM_LUTS: usize = 100;
/// A block RAM at its widest: its rows, and its bytes of nine bits, each with a write enable.
const SHALLOWEST_BLOCK_RAM: usize = 512;
const BLOCK_RAM_BYTES: usize = 4;
/// Engines of so many lanes are larger than a wire can cross in a cycle, and their framing is a fortieth of them.
const FEWEST_LANES_ABREAST: usize = 16;
/// From so many bits in a beat, the sink's `ready` takes longer to reach an output register than any other path.
const FEWEST_PING_PONG_BITS: usize = 512;
/// With fewer terms, the multiplexers of a serial evaluator cost as much as the multipliers that it saves.
const FEWEST_SERIAL_TERMS: usize = 4;
/// So many rows need no multiplexer behind a LUT RAM.
const LUT_RAM_ROWS: usize = 16;
/// Cycles per symbol beyond which a solver has nothing left to fold.
const SLOWEST_PACE: usize = 64;
/// What it takes to hold the input back, and a solver's longer counters.
const PACING_LUTS: usize = 20;
/// With fewer bits of syndromes, as in RS(7,5), a pipeline is no larger than a sequencer.
const FEWEST_SEQUENCED_BITS: usize = 10;
/// With this many bits of syndromes for the words that take turns, two more frames of RAM cost less than the
/// registers and the wide queue that those need.
const FEWEST_DEINTERLEAVED_BITS: usize = 512;
/// A row of the narrowest block RAM, an iCE40's. A queue of syndromes is cut into rows no narrower than that, and only
/// if it then has so many rows a word that the RAMs saved are worth a shift register on each side.
const QUEUE_ROW_BITS: usize = 16;
const FEWEST_QUEUE_ROWS: usize = 4;
/// With fewer bits of parity, the dense matrix that makes them is not much larger than the stages that fold it.
const FEWEST_FOLDED_PARITY_BITS: usize = 192;
/// The cycles of a folded interpolation. Each more delays every lane of the message, and saves ever fewer LUTs.
const PARITY_FOLD: usize = 6;
/// The beats that a search may take in a cycle. Each is a fifth more than the last or so: finer steps gain few LUTs.
const SEARCH_GROUPS: [usize; 20] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32, 40, 48, 64, 96, 128];

/// What sets one decoder apart from others for the same words.
#[derive(Clone, Copy)]
struct Mix {
    solver: Solver,
    prefers_forney: bool,
    deepest_fold: usize,
    forney: Forney,
    /// Whether shared evaluators take a cycle for each term, if there is time for that.
    is_serial: bool,
    /// The beats in a cycle of a search that queues its roots.
    group: Option<usize>,
}

/// A core's format, and the options that choices depend on.
pub struct Tuning<'a> {
    pub frame: &'a FrameFormat,
    pub options: &'a Options,
    /// The fewest cycles between two input beats.
    pub pace: usize,
}

impl Tuning<'_> {
    fn word(&self) -> &WordFormat {
        &self.frame.word
    }

    /// Whether an engine's area is mostly matrices. Its large stages are then mapped apart, since a mapper relaxes
    /// every path to the depth of the worst one that it sees.
    fn is_wide(&self) -> bool {
        self.word().lanes > WIDEST_NARROW
    }

    /// Cut-through is asked for to get the lowest latency, so it also gives up area and clock rate for that.
    fn hurries(&self) -> bool {
        self.options.cut_through
    }

    /// Xilinx's tools spend a LUT on each bit of a delay that has no reset. A decoder of one lane has fewer flip-flops
    /// than the two that come with each of its LUTs, so there they take no more slices.
    fn shuns_shift_registers(&self) -> bool {
        self.options.family == Family::Xilinx && self.word().lanes == 1
    }

    /// Registers that only shorten paths.
    fn spare_registers(&self) -> usize {
        (!self.hurries()).into()
    }

    /// A block RAM's output comes so late that the first register behind it has to sit right beside it.
    fn ram_registers(&self) -> usize {
        1 + self.spare_registers()
    }

    /// The fewest cycles between two words at an engine's solver.
    pub fn spacing(&self) -> usize {
        let paced = self.fewest_full_rate_beats() * self.pace;
        // A queue waits no longer than a full word's beats.
        if queue::is_needed(self.word()) {
            paced.min(self.word().beats())
        } else {
            paced
        }
    }

    /// Beats of the shortest word that the solver keeps up with.
    pub fn fewest_full_rate_beats(&self) -> usize {
        let (beats, r) = (self.word().beats(), self.word().code.parity());
        // Short frames keep the full rate as far as one solver, folded a quarter as much, allows.
        match self.options.min_length {
            Some(length) => length.div_ceil(self.frame.depth()).div_ceil(self.word().lanes),
            None if self.word().variable_length => beats.min(r.max(beats.div_ceil(4))),
            None => beats,
        }
    }

    /// Symbols in the shortest word that is not ahead of the solver.
    pub fn shortest_at_full_rate(&self) -> usize {
        self.word().shortest.max((self.fewest_full_rate_beats() - 1) * self.word().lanes + 1)
    }

    /// The decoder with one multiplier, if there is time for it. A request for a certain solver, for certain
    /// evaluators or for low latency is one for a pipeline.
    pub fn small(&self) -> Option<SmallSpec> {
        let (options, code) = (self.options, &self.word().code);
        let is_free = options.solver.is_none() && options.forney.is_none() && !self.hurries();
        let allowed = options.cycles_per_symbol.filter(|_| is_free)?.saturating_mul(self.frame.beats());
        let symbols = if options.erasures { code.parity() } else { code.t() };
        let spec = SmallSpec {
            frame: self.frame.clone(),
            program: small::program(self.word()),
            most: MostChanges { symbols, bits: if options.counters { symbols * code.m() } else { 0 } },
            stripped: if options.strip_parity { code.parity() } else { 0 },
        };
        let pays = options.rate.is_none() || code.parity() * code.m() >= FEWEST_SEQUENCED_BITS;
        (pays && spec.cycles_per_frame() <= allowed).then_some(spec)
    }

    /// The pace that gives the smallest pipeline, and of those the fastest.
    pub fn best_pace(&self) -> usize {
        let area = |&pace: &usize| {
            luts(&Self { pace, ..*self }.decoder().0) + if pace > 1 { PACING_LUTS } else { 0 }
        };
        self.options
            .cycles_per_symbol
            .and_then(|most| (1..=most.min(SLOWEST_PACE)).min_by_key(area))
            .unwrap_or(1)
    }

    pub fn buffered(&self, most: MostChanges, status_lead: usize) -> BufferedSpec {
        BufferedSpec {
            frame: self.frame.clone(),
            most,
            spacing: self.spacing(),
            ram_registers: self.ram_registers(),
            packs_slots_above: SHALLOWEST_BLOCK_RAM,
            gate_registers: self.spare_registers(),
            status_lead,
            cut_through: self.options.cut_through,
            strips_parity: self.options.strip_parity,
            free_running: self.options.free_running,
        }
    }

    /// Whether each word of a frame gets a whole core. Each must see for itself where a frame ends, and summing
    /// their statuses takes cycles.
    pub fn runs_abreast(&self) -> bool {
        let word = self.word();
        self.frame.engines > 1 && word.lanes >= FEWEST_LANES_ABREAST && !word.ends_vary() && !self.hurries()
    }

    /// Whether the output register is too wide to load on the sink's `ready`.
    pub fn has_wide_outlet(&self) -> bool {
        !self.options.free_running && self.frame.symbols().bits() >= FEWEST_PING_PONG_BITS
    }

    /// For a decoder that reads its frames word by word. That takes every frame for a full one, and a word longer.
    pub fn deinterleaves(&self) -> bool {
        let (word, options) = (self.word(), self.options);
        let is_deep =
            word.turns > 1 && word.turns * word.code.parity() * word.code.m() >= FEWEST_DEINTERLEAVED_BITS;
        is_deep && !(word.variable_length || options.free_running || self.hurries())
    }

    pub fn deinterleaved(&self, most: MostChanges) -> DeinterleavedSpec {
        DeinterleavedSpec {
            frame: self.frame.clone(),
            most,
            ram_registers: self.spare_registers(),
            strips_parity: self.options.strip_parity,
            has_bypass: self.options.bypass,
            shows_words: self.options.has_word_status() || self.options.counters,
            shows_errors: self.options.error_values,
        }
    }

    /// The rows that a word takes in the queue of syndromes. They have to pass before the next word comes or goes.
    fn queue_rows(&self) -> usize {
        let (word, code) = (self.word(), &self.word().code);
        let symbols = code.parity() * if word.erasures || word.omits_parity() { 2 } else { 1 };
        let rows = word.fewest_beats().min(self.spacing()).min(symbols * code.m() / QUEUE_ROW_BITS);
        if word.turns == 1 && rows >= FEWEST_QUEUE_ROWS {
            rows
        } else {
            1
        }
    }

    /// For a core that is free to keep the remainder instead, which is cheaper in a few lanes.
    pub fn residue(&self) -> SyndromeSpec {
        let word = self.word();
        // Where lengths vary, an encoder divides by powers of x, which is dense work on a remainder.
        let is_one_sum = word.lanes * word.code.m() <= PARTIAL_SUM_BITS && !word.variable_length;
        SyndromeSpec { as_remainder: !self.is_wide() || is_one_sum, ..self.syndromes(RESIDUE_PLANES) }
    }

    /// The cycles in which a wide encoder turns syndromes into parity. Words that take turns end in neighbouring
    /// cycles, and so can short ones.
    pub fn parity_fold(&self) -> usize {
        let word = self.word();
        let is_large = word.sent_parity() * word.code.m() >= FEWEST_FOLDED_PARITY_BITS;
        let has_time = word.turns == 1 && !word.variable_length && word.beats() >= PARITY_FOLD;
        if is_large && has_time && !self.residue().as_remainder {
            PARITY_FOLD
        } else {
            1
        }
    }

    pub fn checker(&self) -> CheckerSpec {
        CheckerSpec {
            word: self.word().clone(),
            // Only syndromes keep the roots apart, as parity that is left out needs.
            syndromes: if self.word().omits_parity() {
                self.syndromes(RESIDUE_PLANES)
            } else {
                self.residue()
            },
            registers: self.spare_registers(),
        }
    }

    fn syndromes(&self, planes: PlaneSpec) -> SyndromeSpec {
        let (code, lanes) = (&self.word().code, self.word().lanes);
        let (m, r) = (code.m(), code.parity());
        // Bit planes take two matrices in the place of one. The second has few rows to share its sums, so its
        // entries count more. For RS(255,239) they halve the work for each input bit.
        let planes_pay = || bit_planes::remainder_bits(code) * lanes + 3 * r * m * m / 2 < r * m * lanes;
        let reduction = if self.hurries() || lanes * m <= PARTIAL_SUM_BITS {
            Reduction::None
        } else if self.is_wide() && planes_pay() {
            Reduction::BitPlanes(planes)
        } else {
            Reduction::PartialSums(lanes.div_ceil(PARTIAL_SUM_BITS / m))
        };
        SyndromeSpec { reduction, as_remainder: false, mapped_apart: self.is_wide() }
    }

    /// The decoder with the fewest LUTs that the options allow, or for cut-through, the lowest latency.
    pub fn decoder(&self) -> (DecoderSpec, Forney) {
        let decoders = self.mixes().into_iter().map(|mix| (self.decoder_with(mix), mix.forney));
        decoders.min_by_key(|(spec, _)| luts(spec)).expect("there is a candidate")
    }

    /// The decoders among which a limit on the latency chooses. The time goes to a solver that is folded until it just
    /// keeps up, to a search as narrow as the bus, and to serial evaluators. Each can be bought back by itself.
    pub fn decoders_by_latency(&self) -> Vec<(DecoderSpec, Forney)> {
        let word = self.word();
        let mut decoders: Vec<(DecoderSpec, Forney)> = Vec::new();
        for smallest in self.mixes() {
            let (algorithm, solving) = (smallest.solver.algorithm(), self.solving(smallest));
            let other = self.solving(Mix { prefers_forney: !smallest.prefers_forney, ..smallest });
            let fold =
                |deepest_fold| algorithm.schedule(&SolverSpec { deepest_fold, ..solving.clone() }).fold;
            let mut folds: Vec<usize> = (1..=algorithm.schedule(&solving).fold).rev().map(fold).collect();
            folds.dedup();
            // Most solvers have only one formula.
            folds.retain(|&deepest_fold| {
                let formula =
                    |spec: &SolverSpec| algorithm.formula(&SolverSpec { deepest_fold, ..spec.clone() });
                smallest.prefers_forney || formula(&solving) != formula(&other)
            });
            // A search that runs forwards has to know a word's length.
            let is_shared = smallest.forney == Forney::Shared && solving.capacity() > 0;
            let fits = |&group: &usize| {
                is_shared && !word.variable_length && group <= word.beats() && group * word.lanes <= MAX_LANES
            };
            let groups = || [None].into_iter().chain(SEARCH_GROUPS.into_iter().filter(fits).map(Some));
            for (deepest_fold, group) in
                folds.into_iter().flat_map(|fold| groups().map(move |group| (fold, group)))
            {
                let [serial, quick] = [true, false]
                    .map(|is_serial| self.decoder_with(Mix { deepest_fold, is_serial, group, ..smallest }));
                let differs = serial.values.evaluators != quick.values.evaluators;
                let both = differs.then_some(serial).into_iter().chain([quick]);
                decoders.extend(both.map(|spec| (spec, smallest.forney)));
            }
        }
        decoders
    }

    /// The smallest mix for each solver, formula and kind of evaluator that the options allow.
    fn mixes(&self) -> Vec<Mix> {
        let solvers = match self.options.solver {
            Some(solver) => vec![solver],
            None if self.hurries() || self.word().omits_parity() => vec![Solver::Ribm],
            // Folded to a cell or two, the others have as many multipliers, and more registers to load.
            None if self.pace > 1 => vec![Solver::Bm],
            None => vec![Solver::Ribm, Solver::Epibma, Solver::Bm],
        };
        let forneys = match self.options.forney {
            Some(forney) => vec![forney],
            None if self.hurries() => vec![Forney::Parallel],
            None => vec![Forney::Parallel, Forney::Shared],
        };
        let deepest_fold = if self.hurries() { 1 } else { usize::MAX };
        let mut mixes = Vec::new();
        for solver in
            solvers.into_iter().filter(|solver| !self.word().erasures || solver.algorithm().takes_erasures())
        {
            for (&forney, prefers_forney) in
                forneys.iter().flat_map(|forney| [(forney, true), (forney, false)])
            {
                let is_serial = !self.hurries();
                mixes.push(Mix { solver, prefers_forney, deepest_fold, forney, is_serial, group: None });
            }
        }
        mixes
    }

    /// The same word with constants nearer to α^0, whose sums are the shortest.
    fn with_lighter_constants(&self, is_forney: bool, syndromes: &SyndromeSpec) -> WordFormat {
        let mut word = self.word().clone();
        // Forney's formula has the factor x^(b+r) here, and with the roots in reverse order x^(1−b).
        if is_forney && word.code.first_root() <= 1 {
            word.code = word.code.with_roots_reversed();
        }
        // The middle lane then has degree zero. A list of erasures counts from the last one.
        if !word.erasures && !matches!(syndromes.reduction, Reduction::BitPlanes(_)) {
            word.origin = (word.lanes - 1) / 2;
        }
        word
    }

    /// A shifter for the locator costs as much as the numerator's terms do in a few lanes.
    fn aligns_locator(&self, forney: Forney, formula: Formula) -> bool {
        self.is_wide() && forney == Forney::Parallel && !formula.is_forney()
    }

    fn solving(&self, Mix { solver, prefers_forney, deepest_fold, forney, .. }: Mix) -> SolverSpec {
        let (word, algorithm) = (self.word(), solver.algorithm());
        let mut solving = SolverSpec {
            code: word.code.clone(),
            erasures: word.erasures || word.omits_parity(),
            omissions: word.omits_parity(),
            most_erased: if word.erasures { word.code.parity() } else { word.punctured },
            spacing: self.spacing(),
            deepest_fold,
            // Loading takes a LUT for each bit, and a LUT6 picks from four. LUT4s gain little, and an iCE40 would
            // spend a logic cell on each flip-flop that this adds.
            hands_over: self.options.family == Family::Xilinx,
            clears_theta: self.shuns_shift_registers(),
            prefers_forney,
            offer_registers: 0,
            result_registers: 1,
            mapped_apart: self.is_wide(),
        };
        // Aligning a locator hides the product with its lowest term, which frees a cycle.
        let has_cycle = self.aligns_locator(forney, algorithm.formula(&solving)) && !algorithm.is_monic();
        if algorithm.schedule(&solving).arrays > if has_cycle { 1 } else { NEAR_SOLVERS } {
            solving.offer_registers = self.spare_registers();
        }
        // Where a word is a few beats long, one cycle of latency is worth a long path.
        if self.hurries() && self.is_wide() && algorithm.formula(&solving).is_forney() {
            solving.result_registers = 0;
        }
        solving
    }

    fn decoder_with(&self, mix: Mix) -> DecoderSpec {
        let (Mix { solver, forney, .. }, has_limit) = (mix, self.options.max_latency.is_some());
        let (algorithm, is_bm) = (solver.algorithm(), solver == Solver::Bm);
        let solving = self.solving(mix);
        // Each bit plane is a patch of its own. Only at BM's clock rate is the way from them to a root worth a cycle.
        let syndromes = self.syndromes(PlaneSpec { registers: if is_bm { 2 } else { 1 }, parts: 1 });
        let is_forney = algorithm.formula(&solving).is_forney();
        // The published solvers keep the constants of their papers, unless they are only a means to a latency.
        let is_light = is_bm || has_limit && !self.word().omits_parity();
        let word =
            if is_light { self.with_lighter_constants(is_forney, &syndromes) } else { self.word().clone() };
        let (code, solving) = (&word.code, SolverSpec { code: word.code.clone(), ..solving });
        let (formula, capacity) = (algorithm.formula(&solving), solving.capacity());
        let is_shared = forney == Forney::Shared && capacity > 0;
        let evaluators =
            if is_shared { self.shared_evaluators(mix, capacity, formula) } else { Evaluators::PerLane };
        // A table of x^L at every position replaces t − 1 multipliers. It takes a block RAM in each evaluator, so it
        // serves only a single one.
        let looks_up_powers = !is_forney
            && self.is_wide()
            && evaluators.count_and_pace() == Some((1, 1))
            && word.in_groups(evaluators.group()).position().bits() + index_bits(capacity) <= MOST_TABLE_BITS;
        let bits = if self.options.counters { capacity * code.m() } else { 0 };
        let parity_beats = word.beats() - code.k().div_ceil(word.lanes);
        // A divisor in each lane would be scaled with the search's values.
        let may_centre = is_light && (is_forney || forney == Forney::Shared);
        DecoderSpec {
            word: word.clone(),
            syndromes,
            queue_rows: self.queue_rows(),
            solver,
            solving,
            search: self.search(evaluators, capacity, may_centre, algorithm.is_monic()),
            values: ValueSpec {
                formula,
                is_monic: algorithm.is_monic(),
                most: MostChanges { symbols: capacity, bits },
                evaluators,
                looks_up_powers,
                aligns_locator: self.aligns_locator(forney, formula),
                // The tree squares its point at every level, which takes a matrix each.
                sums_in_tree: has_limit,
                inverse: self.inverse(is_shared),
                holds_multiples: is_shared || word.lanes == 1,
                resets_delays: self.shuns_shift_registers(),
                mapped_apart: self.is_wide(),
            },
            cut_through: self.hurries() && !is_shared,
            notice: Playback::NOTICE,
            unread_beats: if self.options.strip_parity { parity_beats } else { 0 },
        }
    }

    fn search(
        &self,
        evaluators: Evaluators,
        capacity: usize,
        may_centre: bool,
        is_monic: bool,
    ) -> SearchSpec {
        let (code, lanes, terms) = (&self.word().code, self.word().lanes * evaluators.group(), capacity + 1);
        let (m, is_shared) = (code.m(), evaluators != Evaluators::PerLane);
        // A recurrence takes two matrices in the place of one, with shorter wires: for RS(255,239) it is smaller from
        // about 20 lanes. Evaluators in every lane would have to keep step with it, so it serves only shared ones.
        let recurrence_pays =
            || 10 * (recurrence::seed_bits(code, terms) * lanes + terms * m * m) < 9 * terms * m * lanes;
        let by_recurrence = is_shared && recurrence_pays();
        SearchSpec {
            forwards: self.hurries() && !is_shared || matches!(evaluators, Evaluators::Queued { .. }),
            splits_odd_terms: !is_shared,
            by_recurrence,
            // A recurrence could then need more seeds.
            centre: if may_centre && !by_recurrence { capacity / 2 } else { 0 },
            skips_one: by_recurrence && is_monic,
            root_registers: self.spare_registers(),
            mapped_apart: lanes > WIDEST_NARROW,
        }
    }

    /// Enough of them for the most errors in the shortest word. With time for a cycle a term, one has one multiplier
    /// for each polynomial.
    fn shared_evaluators(&self, mix: Mix, capacity: usize, formula: Formula) -> Evaluators {
        let (word, beats) = (self.word(), self.word().fewest_beats());
        let terms = capacity.max(if formula.is_forney() { 0 } else { word.code.parity().div_ceil(2) });
        let may_fold = mix.is_serial && terms >= FEWEST_SERIAL_TERMS;
        if let Some(group) = mix.group {
            let busy = |pace| Queued::busy_cycles(beats.div_ceil(group), capacity, pace);
            // Two serial evaluators are still smaller than one that takes a root every cycle.
            let pace = if may_fold && busy(terms) <= 2 * beats { terms } else { 1 };
            return Evaluators::Queued { count: busy(pace).div_ceil(beats), pace, group };
        }
        let folds = may_fold && capacity * terms <= beats;
        let count = capacity.div_ceil(beats);
        let lists = count > 1 || self.lists_are_smaller(capacity);
        let store = if lists { Store::Listed { most_in_luts: LUT_RAM_ROWS } } else { Store::ByLane };
        Evaluators::Shared { count, pace: if folds { terms } else { 1 }, store }
    }

    /// A memory as wide as the bus needs almost no logic, but it holds little but zeros. Lists take LUT RAM, and a
    /// LUT a bit for each level of the tree that spreads them over the lanes.
    fn lists_are_smaller(&self, capacity: usize) -> bool {
        let (word, m) = (self.word(), self.word().code.m());
        let block_rams = (word.lanes * m.div_ceil(9)).div_ceil(BLOCK_RAM_BYTES) + 1;
        let levels = index_bits(capacity).max(1);
        let lists = capacity * (word.position().bits() + m) * 3 / 2 + word.lanes.max(capacity) * m * levels;
        lists < word.lanes * m + block_rams * BLOCK_RAM_LUTS
    }

    /// A ROM in each of many lanes would spread the block RAMs so far from their logic that they set the clock.
    fn inverse(&self, is_shared: bool) -> Inverse {
        let m = self.word().code.m();
        if self.is_wide() && !is_shared && !self.hurries() && m >= 8 && m.is_multiple_of(2) {
            Inverse::Subfield
        } else {
            Inverse::Table { output_registers: self.ram_registers() }
        }
    }
}
