//! Random captures whose right answer is known.

use std::ops::Range;

use rand::seq::SliceRandom;
use rand::Rng;
use rsfec::internals::detect::{explain, Capture, Finding, Hints, Mask};
use rsfec::internals::{Field, FrameCodec, LineBits, PRESETS};
use rsfec::{Code, Symbol};

use crate::support::size;
use crate::support::words::{add_errors, random_code, random_symbols, seeded};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Payload {
    Random,
    /// A fixed header, a frame counter and zeros.
    ZeroFill,
    /// The same, with another symbol for the fill.
    PatternFill,
    /// Symbols that count up through the capture.
    Ramp,
    /// Lines of digits.
    Text,
    /// One random frame over and over.
    Repeated,
    /// Random frames among all-zero ones.
    Sparse,
}

#[derive(Debug)]
struct Case {
    code: Code,
    dual_basis: bool,
    depth: usize,
    payload: Payload,
    frames: usize,
    /// Symbols of the first frame that the capture lacks.
    lost: usize,
    has_lines: bool,
    is_noisy: bool,
}

impl Case {
    fn draw(random: &mut impl Rng) -> Self {
        use Payload::*;
        let payload = *[Random, ZeroFill, PatternFill, Ramp, Text, Repeated, Sparse].choose(random).unwrap();
        let (code, dual_basis) = if random.gen_bool(0.3) {
            let preset = PRESETS.choose(random).unwrap();
            (preset.code(), preset.dual_basis)
        } else {
            let m: usize = *[4, 5, 6, 7, 8, 8, 8, 8, 8, 8, 9, 10].choose(random).unwrap();
            let longest = ((1 << m) - 1).min(255);
            let n = if random.gen_bool(0.2) { longest } else { random.gen_range(15..=longest) };
            let k = n - random.gen_range(2..=(n / 2).min(32));
            let usual = Code::new(n, k, Field::usual_poly(m).unwrap(), random.gen_range(0..2), 1).unwrap();
            (if random.gen_bool(0.3) { usual } else { random_code(n, k, m, random) }, false)
        };
        let deepest =
            if code.m() > 8 { 4 } else { *[1, 1, 1, 8, 8, 8, 8, 32, 32, 256].choose(random).unwrap() };
        let depth = random.gen_range(1..=deepest);
        let has_lines = random.gen_bool(0.25);
        let lost = if random.gen_bool(0.6) { random.gen_range(0..code.n() * depth) } else { 0 };
        let frames = random.gen_range(6..12) + 40 / depth;
        let is_noisy = payload == Random && code.t() > 1 && random.gen_bool(0.5);
        Self { code, dual_basis, depth, payload, frames, lost, has_lines, is_noisy }
    }

    /// Plain payloads have few different words, and those need parity enough to rule out chance.
    fn has_enough_evidence(&self) -> bool {
        let least_bits = match self.payload {
            Payload::Random | Payload::Sparse => 0,
            Payload::ZeroFill | Payload::Repeated => 64,
            _ => 32,
        };
        self.code.parity() * self.code.m() >= least_bits
    }

    fn messages(&self, random: &mut impl Rng) -> Vec<Vec<Symbol>> {
        let (length, m) = (self.code.k() * self.depth, self.code.m());
        let (fixed, header, fill) =
            (random_symbols(length, m, random), random.gen_range(1..=4), random.gen_range(1..1 << m));
        let mut text = (1..).flat_map(|line: usize| format!("{line}\n").into_bytes());
        let wrap = |value: usize| (value % (1 << m)) as Symbol;
        let message = |index: usize| -> Vec<Symbol> {
            let filled = |fill| [&fixed[..header], &[wrap(index)], &vec![fill; length - header - 1]].concat();
            match self.payload {
                Payload::Sparse if index > 3 && random.gen_bool(0.6) => vec![0; length],
                Payload::Random | Payload::Sparse => random_symbols(length, m, random),
                Payload::ZeroFill => filled(0),
                Payload::PatternFill => filled(fill),
                Payload::Ramp => (index * length..).take(length).map(wrap).collect(),
                Payload::Text => text.by_ref().take(length).map(|byte| wrap(byte.into())).collect(),
                Payload::Repeated => fixed.clone(),
            }
        };
        (0..self.frames).map(message).collect()
    }

    fn capture(&self, random: &mut impl Rng) -> Capture {
        let codec = FrameCodec::new(&self.code, self.depth, self.dual_basis);
        let mut frames: Vec<_> = self.messages(random).iter().map(|message| codec.encode(message)).collect();
        for frame in frames.iter_mut().filter(|_| self.is_noisy) {
            add_errors(frame, random.gen_range(0..=self.depth), self.code.m(), random);
        }
        frames[0].drain(..self.lost);
        let frame_lengths = self.has_lines.then(|| frames.iter().map(Vec::len).collect());
        Capture { symbols: frames.concat(), frame_lengths, is_unlikely: false }
    }

    /// Whether the finding has this code, under any of its names, and this start among those that it offers.
    fn is_explained_by(&self, finding: &Finding) -> bool {
        let length = self.code.n() * self.depth;
        let mut named = [&finding.settings].into_iter().chain(&finding.alternatives);
        let has_code = named.any(|settings| {
            (settings.code.generator(), settings.code.poly(), settings.code.n(), settings.dual_basis)
                == (self.code.generator(), self.code.poly(), self.code.n(), self.dual_basis)
                && (settings.reversal, settings.marker, settings.mask)
                    == (Default::default(), None, Mask::NONE)
        });
        let (earliest, latest) = (
            finding.layout.skip + length - finding.layout.slack.0,
            finding.layout.skip + length + finding.layout.slack.1,
        );
        let has_start = (earliest..=latest).any(|skip| (skip + self.lost).is_multiple_of(length));
        has_code && finding.settings.depth == self.depth && has_start && finding.layout.gap == 0
    }
}

/// Checks that no answer is wrong, and that at most one in a hundred is missing.
fn check(seeds: Range<u64>) {
    let (mut wrong, mut missed, mut too_weak) = (Vec::new(), Vec::new(), 0);
    for seed in seeds.clone() {
        let random = &mut seeded(seed);
        let case = Case::draw(random);
        let (capture, mut line) = (case.capture(random), LineBits::default());
        line.extend(if case.code.m() <= 8 { &capture.symbols } else { &[] }, 8);
        match explain(&[capture], &line, &Hints::default()) {
            Some(finding) if case.is_explained_by(&finding) => {}
            Some(finding) => wrong.push(format!("{seed}: {case:?}\n  {finding:?}\n")),
            None if !case.has_enough_evidence() => too_weak += 1,
            None => missed.push(format!("{seed}: {case:?}\n")),
        }
    }
    let summary =
        format!("{} wrong:\n{}{} missed:\n{}", wrong.len(), wrong.concat(), missed.len(), missed.concat());
    println!("{summary}{too_weak} with too little evidence");
    assert!(wrong.is_empty() && 100 * missed.len() <= seeds.count() - too_weak, "{summary}");
}

/// Fill that hides a root, symbols that count up, and zeros that a scrambler would turn into a codeword.
#[test]
#[ignore = "takes half a minute"]
fn captures_that_look_like_something_else_get_their_own_code() {
    [5101, 5009, 5248].into_iter().for_each(|seed| check(seed..seed + 1));
}

/// None of these seeds needs a long search.
#[test]
fn some_random_captures_get_their_own_code() {
    check(7..27);
}

/// `RSFEC_CAPTURES=1000` runs the whole test, of which the default is the first slice.
#[test]
#[ignore = "takes a minute"]
fn random_captures_get_their_own_code() {
    check(seeds(30));
}

/// `RSFEC_CAPTURES` seeds from `RSFEC_FIRST_CAPTURE` on, or else the first `count`.
pub fn seeds(count: u64) -> Range<u64> {
    let first = size("RSFEC_FIRST_CAPTURE", 0);
    first..first + size("RSFEC_CAPTURES", count)
}
