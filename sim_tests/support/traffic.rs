//! Random cores, hard frames for them, and what the software model says must come out.

use rand::seq::SliceRandom;
use rand::Rng;
use rsfec::internals::{dual_basis, FrameCodec, Plan, Received, Sent, Verdict};
use rsfec::{Code, Forney, Kind, Options, Solver, Symbol};

use super::words::{add_errors, random_code, random_symbols};

pub const SOLVERS: &[Solver] = Solver::ALL;

pub fn options(lanes: usize, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.lanes = lanes;
    change(&mut options);
    options
}

/// The core that these flags of `rsfec gen` ask for, starting with its kind.
pub fn plan(flags: &str) -> Plan {
    rsfec::cli::plan_from_flags(flags).unwrap()
}

/// A code of up to `longest` symbols, in a field of any size.
pub fn small_code(longest: usize, dual_basis: bool, random: &mut impl Rng) -> Code {
    let m =
        if dual_basis { 8 } else { *[3, 3, 4, 4, 4, 5, 5, 6, 7, 8, 9, 10, 11, 12].choose(random).unwrap() };
    let n = random.gen_range(2..=longest.min((1 << m) - 1));
    let k = n - random.gen_range(1..n.min(14));
    let code = random_code(n, k, m, random);
    let poly = if dual_basis { dual_basis::POLY } else { code.poly() };
    Code::new(n, k, poly, code.first_root(), code.root_step()).unwrap()
}

/// Turns on option number `index`, of [`OPTION_COUNT`].
pub fn turn_on(index: usize, options: &mut Options, random: &mut impl Rng) {
    match index {
        0 => options.cut_through = true,
        1 => options.erasures = true,
        2 => options.strip_parity = true,
        3 => options.error_values = true,
        4 => options.programmable = true,
        5 => {
            let (depth, factor) = (random.gen_range(1..=4), random.gen_range(1..=4));
            let (lanes, depth) = if random.gen() { (depth * factor, depth) } else { (depth, depth * factor) };
            (options.lanes, options.interleave) = (lanes, Some(depth));
        }
        6 => options.dual_basis = true,
        7 => options.variable_length = true,
        8 => options.byte_aligned = true,
        9 => options.sideband = Some(random.gen_range(1..=70)),
        10 => options.counters = true,
        11 => options.forney = Some(Forney::Shared),
        12 => options.solver = SOLVERS.choose(random).copied(),
        13 => options.free_running = true,
        14 => options.bypass = true,
        15 => options.variable_parity = true,
        16 => options.puncture = random.gen_range(1..=3),
        17 => (options.variable_length, options.min_length) = (true, Some(random.gen_range(8..=20))),
        18 => {
            options.counters = true;
            (options.counter_bits, options.no_histogram) = (Some(random.gen_range(1..=20)), random.gen());
        }
        _ => unreachable!(),
    }
}

pub const OPTION_COUNT: usize = 19;

pub fn random_lanes(random: &mut impl Rng) -> usize {
    *[1, 1, 1, 2, 3, 4, 5, 7, 8, 9, 13, 16, 21, 40].choose(random).unwrap()
}

/// Any core that is not refused, with each option on one time in three.
pub fn random_plan(longest: usize, random: &mut impl Rng) -> Plan {
    let kind =
        *[Kind::Decoder, Kind::Decoder, Kind::Decoder, Kind::Encoder, Kind::Checker].choose(random).unwrap();
    loop {
        let mut options = options(random_lanes(random), |_| {});
        for index in 0..OPTION_COUNT {
            if random.gen_ratio(if index == 12 { 2 } else { 1 }, 3) {
                turn_on(index, &mut options, random);
            }
        }
        if let Ok(plan) = Plan::new(kind, &small_code(longest, options.dual_basis, random), &options) {
            return plan;
        }
    }
}

fn codec(plan: &Plan, code: &Code) -> FrameCodec {
    FrameCodec::new(code, plan.depth(), plan.options().dual_basis).punctured(plan.options().puncture)
}

/// A frame whose words have this length, and damage from none to a little more than the code corrects.
pub fn damaged_frame(plan: &Plan, length: usize, random: &mut impl Rng) -> Sent {
    damaged_frame_of(plan, plan.code(), length, random)
}

fn damaged_frame_of(plan: &Plan, code: &Code, length: usize, random: &mut impl Rng) -> Sent {
    let (depth, r, m) = (plan.depth(), code.parity() - plan.options().puncture, code.m());
    let mut frame = Sent::from(codec(plan, code).encode(&random_symbols((length - r) * depth, m, random)));
    for word in 0..depth {
        let erasures = if plan.options().erasures && random.gen() { random.gen_range(0..=r + 1) } else { 0 };
        let limit = r.saturating_sub(erasures) / 2;
        let errors = *[0, limit, limit, limit + 1, random.gen_range(0..=limit + 2)].choose(random).unwrap();
        let mut damage = vec![0; length];
        let mut places = add_errors(&mut damage, (errors + erasures).min(length), m, random);
        if random.gen_ratio(1, 4) {
            // All in a row, so that they share a beat.
            let start = random.gen_range(0..=length - places.len());
            let values: Vec<Symbol> = places.iter().map(|&at| std::mem::take(&mut damage[at])).collect();
            places = (start..start + values.len()).collect();
            damage[start..start + values.len()].copy_from_slice(&values);
        }
        for &at in &places[..erasures] {
            frame.erased.push(at * depth + word);
            damage[at] *= Symbol::from(random.gen_ratio(3, 4));
        }
        damage.iter().enumerate().for_each(|(at, error)| frame.symbols[at * depth + word] ^= error);
    }
    frame
}

/// The code of a frame with this `parity`, or the whole one if that is out of range.
fn frame_code(plan: &Plan, parity: Option<usize>) -> Code {
    plan.code().with_parity(plan.parity(parity).unwrap_or(plan.code().parity()))
}

/// Any frame: mostly whole ones, and if `ragged`, some that end anywhere.
pub fn random_frame(plan: &Plan, ragged: bool, random: &mut impl Rng) -> Sent {
    let (options, word) = (plan.options(), &plan.frame().word);
    let parity = options.variable_parity.then(|| match ragged && random.gen_ratio(1, 6) {
        true => random.gen_range(0..1 << word.parity().bits()),
        false => random.gen_range(word.parities()),
    });
    let (code, full) = (&frame_code(plan, parity), plan.input_length_with(parity));
    let least = if plan.kind() == Kind::Encoder { 1 } else { code.parity() - options.puncture + 1 };
    let longest = full / plan.depth();
    let shortest = match options.variable_length {
        true if ragged => least,
        true => least.max(plan.shortest_full_rate_frame() / plan.depth()),
        false => longest,
    };
    let length = *[shortest, longest, random.gen_range(shortest..=longest)].choose(random).unwrap();
    let mut frame = match plan.kind() {
        Kind::Encoder => random_symbols(length * plan.depth(), code.m(), random).into(),
        _ => damaged_frame_of(plan, code, length, random),
    };
    if ragged && random.gen_ratio(1, 4) {
        frame.symbols.truncate(random.gen_range(1..=frame.symbols.len()));
        frame.erased.retain(|&at| at < frame.symbols.len());
    }
    (frame.parity, frame.bypass) = (parity, options.bypass && random.gen_ratio(1, 3));
    frame.omit_last = frame.symbols.len() == full && random.gen();
    frame.id = random.gen::<u128>() % (1 << plan.frame().sideband.min(127));
    frame
}

/// What the core must make of `frame`, but for the latency.
pub fn expected(plan: &Plan, frame: &Sent) -> Received {
    let code = &frame_code(plan, frame.parity);
    let (depth, mut symbols) = (plan.depth(), frame.symbols.clone());
    if plan.kind() == Kind::Encoder {
        let length = if plan.options().variable_length {
            symbols.len().next_multiple_of(depth)
        } else {
            code.k() * depth
        };
        symbols.resize(length, 0);
        let symbols = codec(plan, code).encode(&symbols);
        return Received { symbols, id: frame.id, words: vec![Verdict::default()], ..Received::default() };
    }
    if !plan.options().variable_length {
        symbols.resize(symbols.len().next_multiple_of(plan.options().lanes).min(plan.input_length()), 0);
    }
    let parity = (code.parity() - plan.options().puncture) * depth;
    let is_too_short = plan.options().free_running && symbols.len() < plan.shortest_full_rate_frame();
    let is_shortened = plan.options().variable_length
        && symbols.len() % depth == 0
        && symbols.len() > parity
        && !is_too_short;
    let whole = plan.parity(frame.parity).is_some() && (symbols.len() == plan.input_length() || is_shortened);
    let arrived = symbols.clone();
    let mut words = vec![Verdict { failed: true, misframed: true, changed: 0 }; depth];
    if whole {
        let counts = codec(plan, code).decode(&mut symbols, &frame.erased);
        for (word, count) in words.iter_mut().zip(counts) {
            let count = count.filter(|&count| plan.kind() == Kind::Decoder || count == 0);
            *word = Verdict { failed: count.is_none(), misframed: false, changed: count.unwrap_or(0) };
        }
        symbols = if plan.kind() == Kind::Decoder && !frame.bypass { symbols } else { arrived.clone() };
        symbols.truncate(symbols.len() - usize::from(plan.options().strip_parity) * parity);
    }
    let errors =
        symbols.iter().zip(&arrived).filter(|_| plan.options().error_values).map(|(a, b)| a ^ b).collect();
    let verdict = Verdict {
        failed: words.iter().any(|word| word.failed),
        misframed: !whole,
        changed: words.iter().map(|word| word.changed).sum(),
    };
    let words = if depth > 16 { vec![verdict] } else { words };
    Received { symbols, errors, verdict, words, id: frame.id, latency: 0 }
}

/// Checks `got` against the model. The data of a word that a cut-through decoder fails is not specified.
#[track_caller]
pub fn assert_right(plan: &Plan, sent: &Sent, got: &Received) {
    let mut wanted = Received { latency: got.latency, ..expected(plan, sent) };
    if plan.options().cut_through && plan.decoder().is_some() && !wanted.verdict.misframed && !sent.bypass {
        for at in (0..got.symbols.len()).filter(|at| wanted.words[at % wanted.words.len()].failed) {
            wanted.symbols[at] = got.symbols[at];
            if let Some(error) = wanted.errors.get_mut(at) {
                *error = got.symbols[at] ^ sent.symbols.get(at).unwrap_or(&0);
            }
        }
    }
    assert_eq!(*got, wanted, "{} {}\nsent {sent:?}", plan.kind(), plan.flags().join(" "));
}
