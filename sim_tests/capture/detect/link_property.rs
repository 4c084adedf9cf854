//! Random links whose payload is known.

use std::ops::Range;

use rand::seq::SliceRandom;
use rand::Rng;
use serde_json::Value;

use super::links::{demodulate, noise, send, text};
use super::property::seeds;
use crate::support::sandbox::Sandbox;
use crate::support::words::seeded;

const FRAMES: usize = 16;

/// What stands between two frames.
#[derive(Clone, Copy, Debug)]
enum Gap {
    None,
    Preamble,
    /// A fixed byte and a frame counter.
    Trailer,
    /// Noise of any length, and then a preamble.
    Burst,
    /// Zeros of any length.
    Silence,
}

impl Gap {
    fn bytes(self, index: u8, random: &mut impl Rng) -> Vec<u8> {
        match self {
            Self::None => Vec::new(),
            Self::Preamble => vec![0x55; 8],
            Self::Trailer => vec![0x31, index],
            Self::Burst => [noise(random.gen_range(0..300), random), vec![0xaa; 4]].concat(),
            Self::Silence => vec![0; random.gen_range(0..100)],
        }
    }
}

/// Text, random bytes or a counter in zero fill, and perhaps with all-zero frames among them.
fn messages(length: usize, random: &mut impl Rng) -> Vec<Vec<u8>> {
    let counted = |count: usize| [vec![0x12, 0x34, count as u8], vec![0; length - 3]].concat();
    let payload = match random.gen_range(0..3) {
        0 => text(FRAMES * length),
        1 => noise(FRAMES * length, random),
        _ => (0..FRAMES).flat_map(counted).collect(),
    };
    let idle_share = *[0.0, 0.3].choose(random).unwrap();
    let message = |busy: &[u8]| if random.gen_bool(idle_share) { vec![0; length] } else { busy.to_vec() };
    payload.chunks(length).map(message).collect()
}

/// `RSFEC_CAPTURES=200` runs more of them.
#[test]
fn the_flags_found_for_random_links_give_back_the_payload() {
    check(seeds(5));
}

/// Silence and a preamble recur as a marker does, and behind them the scrambler is out of step.
#[test]
fn what_lies_before_a_marker_is_not_taken_for_it() {
    [9014, 9018].into_iter().for_each(|seed| check(seed..seed + 1));
}

/// An answer is right if its flags, or others that it offers, give back most messages. None may be wrong, and at most
/// one in ten missing.
fn check(seeds: Range<u64>) {
    let (mut wrong, mut missed) = (Vec::new(), Vec::new());
    for seed in seeds.clone() {
        let random = &mut seeded(seed);
        let (n, depth) = (random.gen_range(60..=255), *[1, 1, 2, 3, 5].choose(random).unwrap());
        let k = n - 2 * random.gen_range(4..=12);
        let gap = [Gap::None, Gap::Preamble, Gap::Trailer, Gap::Burst, Gap::Silence][seed as usize % 5];
        // One byte is found only at even distances.
        let lengths = &[1, 2, 3, 4, 4, 8][usize::from(matches!(gap, Gap::Burst | Gap::Silence))..];
        let bytes = *lengths.choose(random).unwrap();
        let marker: String = (0..bytes).map(|_| format!("{:02x}", random.gen_range(1..255))).collect();
        let scrambler = ["none", "ccsds", "ccsds-long"].choose(random).unwrap();
        let root = seed % 2;
        let flags = format!("--n {n} --k {k} --first-root {root} --interleave {depth} --marker {marker} --scrambler {scrambler}");
        let mut messages = messages(k * depth, random);
        let sent = send(&messages.concat(), &flags);
        let units = sent.chunks(bytes + n * depth).zip(0..);
        let line: Vec<u8> =
            units.flat_map(|(unit, index)| [&gap.bytes(index, random), unit].concat()).collect();
        let line = demodulate(&line, random.gen_range(0..3000), random.gen(), 1e-4, random);
        messages.retain(|message| message.iter().any(|&byte| byte != 0));

        let report = Sandbox::new().pipe("detect - --json --poly 0x11d", line.clone()).json();
        let offered = [&report["decode_flags"]]
            .into_iter()
            .chain(report["alternatives"].as_array().into_iter().flatten());
        let is_right = |flags: &str| {
            let decoded = Sandbox::new().pipe(&format!("decode - - {flags}"), line.clone()).stdout;
            let is_back = |message: &&Vec<u8>| decoded.chunks(k * depth).any(|got| got == *message);
            2 * messages.iter().filter(is_back).count() > messages.len()
        };
        if !offered.filter_map(Value::as_str).any(is_right) {
            let faults = if report["found"] == true { &mut wrong } else { &mut missed };
            faults.push(format!("{seed}: {gap:?} {flags}\n  {report}\n"));
        }
    }
    let summary =
        format!("{} wrong:\n{}{} missed:\n{}", wrong.len(), wrong.concat(), missed.len(), missed.concat());
    println!("{summary}");
    assert!(wrong.is_empty() && 10 * missed.len() <= seeds.count());
}
