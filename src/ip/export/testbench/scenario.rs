//! The frames that the testbench sends, and what the software model says must come back.

use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::code::model::FrameCodec;
use crate::code::{Code, Symbol};
use crate::ip::cores::{Kind, Plan};

/// About this many beats of full frames keep an event-driven simulator to seconds.
const BEAT_BUDGET: usize = 3000;

/// A frame on its way in, and on its way out.
#[derive(Default)]
pub struct Frame {
    pub input: Vec<Symbol>,
    pub erased: Vec<usize>,
    pub id: u128,
    /// g_0 first, without the leading 1, as the port takes it.
    pub generator: Vec<Symbol>,
    /// The value of that input, and the code's own number if there is none.
    pub parity: usize,
    pub bypass: bool,
    /// With its parity and corrected, even if the core strips that or is bypassed.
    pub output: Vec<Symbol>,
    /// For each word, the symbols changed, or `None` if it fails.
    pub verdicts: Vec<Option<usize>>,
    pub misframed: bool,
}

pub struct Scenario {
    pub frames: Vec<Frame>,
    /// This many of full length come first.
    pub full_frames: usize,
}

impl Scenario {
    pub fn new(plan: &Plan) -> Self {
        let full = plan.input_length();
        // A fixed seed, since the same command must write the same bytes.
        let random = &mut ChaCha8Rng::seed_from_u64(1);
        let full_frames = (BEAT_BUDGET / plan.cycles_per_frame()).clamp(6, 24);
        let mut lengths = vec![full; full_frames];
        if plan.options().variable_length {
            let shortest = if plan.kind() == Kind::Encoder { 1 } else { plan.frame().word.shortest };
            let longest = full / plan.depth();
            let words =
                [shortest, random.gen_range(shortest..=longest), random.gen_range(shortest..=longest), 1];
            lengths.extend(words.map(|length| length * plan.depth()));
        } else {
            lengths.push(plan.options().lanes.min(full));
        }
        if plan.options().free_running {
            // More frames than a buffer of frames could hold.
            lengths.extend([plan.options().lanes.min(full); 20]);
        }
        // The core must recover from the frame that ended early.
        lengths.push(full);
        let frames = lengths.into_iter().enumerate().map(|(index, length)| {
            let parity = match index {
                _ if !plan.options().variable_parity => plan.code().parity(),
                4 => 0,
                _ => random.gen_range(plan.frame().word.parities()),
            };
            let length = if length == full { plan.input_length_with(Some(parity)) } else { length };
            let frame = match plan.kind() {
                Kind::Encoder => message(plan, index, length, parity, random),
                _ => received(plan, index, length, parity, random),
            };
            Frame { id: random.gen(), parity, bypass: plan.options().bypass && index % 5 == 3, ..frame }
        });
        Self { frames: frames.collect(), full_frames }
    }

    /// Each counter port, without its prefix, and its value after one pass.
    pub fn totals(&self, plan: &Plan) -> Vec<(String, usize)> {
        let verdicts = || self.frames.iter().flat_map(|frame| frame.verdicts.iter().copied());
        let count = |verdict: Option<usize>| verdicts().filter(|&other| other == verdict).count();
        let symbols = self.frames.iter().flat_map(|frame| frame.input.iter().zip(&frame.output));
        let mut totals = vec![("words", verdicts().count()), ("failed_words", count(None))];
        if plan.kind() == Kind::Decoder {
            totals.extend([
                ("corrected_words", verdicts().count() - count(None) - count(Some(0))),
                ("corrected_symbols", verdicts().flatten().sum()),
                (
                    "corrected_bits",
                    symbols.map(|(before, after)| (before ^ after).count_ones() as usize).sum(),
                ),
            ]);
        }
        let bits = plan.ports().counters.words.shape().bits();
        let bins = plan.ports().counters.histogram.len();
        // Verilog has no part of a scalar.
        let part =
            |bin: usize| if bins * bits == 1 { String::new() } else { format!("[{}+:{bits}]", bin * bits) };
        let bins = (0..bins).map(|changed| (format!("histogram{}", part(changed)), count(Some(changed))));
        totals.into_iter().map(|(name, total)| (name.to_owned(), total)).chain(bins).collect()
    }
}

fn model(plan: &Plan, code: &Code) -> FrameCodec {
    FrameCodec::new(code, plan.depth(), plan.options().dual_basis).punctured(plan.options().puncture)
}

/// Whether a decoder or checker passes a frame of this length on unjudged.
fn is_misframed(plan: &Plan, length: usize, parity: usize) -> bool {
    let word = &plan.frame().word;
    let shortest = if word.variable_length { word.shortest } else { word.length() };
    !word.parities().contains(&parity) || length < shortest.max(parity - word.punctured + 1) * plan.depth()
}

fn random_symbols(code: &Code, count: usize, random: &mut impl Rng) -> Vec<Symbol> {
    (0..count).map(|_| random.gen_range(0..1 << code.m())).collect()
}

/// A frame for an encoder. A programmable one gets another generator for each.
fn message(plan: &Plan, index: usize, length: usize, parity: usize, random: &mut impl Rng) -> Frame {
    let own = &plan.code().with_parity(plan.parity(Some(parity)).unwrap_or(plan.code().parity()));
    let first_root =
        (own.first_root() + index * usize::from(plan.options().programmable)) % own.field().order();
    let code =
        Code::new(own.n(), own.k(), own.poly(), first_root, own.root_step()).expect("any first root will do");
    let input = random_symbols(&code, length, random);
    let mut filled = input.clone();
    if !plan.options().variable_length {
        filled.resize(code.k() * plan.depth(), 0);
    }
    Frame {
        input,
        generator: code.generator()[..code.parity()]
            .iter()
            .map(|&term| plan.frame().word.outwards(term.into()))
            .collect(),
        output: model(plan, &code).encode(&filled),
        ..Frame::default()
    }
}

/// A frame for a decoder or a checker, with damage from none to more than can be corrected.
fn received(plan: &Plan, index: usize, length: usize, parity: usize, random: &mut impl Rng) -> Frame {
    let depth = plan.depth();
    if is_misframed(plan, length, parity) {
        let input = random_symbols(plan.code(), length, random);
        return Frame {
            output: input.clone(),
            input,
            verdicts: vec![None; depth],
            misframed: true,
            ..Frame::default()
        };
    }
    let code = &plan.code().with_parity(parity);
    let (codec, parity) = (model(plan, code), parity - plan.options().puncture);
    let mut input = codec.encode(&random_symbols(code, length - parity * depth, random));
    let (mut erased, word_length) = (Vec::new(), length / depth);
    for word in 0..depth {
        let erasures = if plan.options().erasures && random.gen() { random.gen_range(1..=parity) } else { 0 };
        let limit = if plan.kind() == Kind::Decoder { (parity - erasures) / 2 } else { 0 };
        let errors = [limit, 0, limit + 1, 1, limit, random.gen_range(0..=limit)][(index + word) % 6];
        let mut places = sample(random, word_length, (errors + erasures).min(word_length)).into_vec();
        // The two ends of a word are where a core is most likely to slip.
        for (slot, end) in [0, word_length - 1].into_iter().enumerate().take(places.len()) {
            if index.is_multiple_of(4) && !places.contains(&end) {
                places[slot] = end;
            }
        }
        let positions = places.iter().map(|place| place * depth + word);
        positions.clone().for_each(|position| input[position] ^= random.gen_range(1..1 << code.m()));
        erased.extend(positions.take(erasures));
    }
    let mut output = input.clone();
    let mut verdicts = codec.decode(&mut output, &erased);
    if plan.kind() != Kind::Decoder {
        output.clone_from(&input);
        verdicts.iter_mut().for_each(|verdict| *verdict = verdict.filter(|&changed| changed == 0));
    }
    Frame { input, erased, output, verdicts, ..Frame::default() }
}
