//! Telling scrambled frames from plain ones where the code cannot.
//!
//! A scrambler's sequence can be a codeword, as the short one of CCSDS is at depths 1, 2, 4 and 8. Then frames decode
//! with it and without. Real messages use some symbols more than others, and scrambling evens that out.

use super::capture::{Capture, Cut};
use super::counts::WordCounts;
use super::finding::Finding;
use super::settings::{Mask, Settings};
use crate::code::Symbol;
use crate::link::Scrambler;

/// A difference in plainness that chance does not make.
pub const DECISIVE: f64 = 4.0;

/// How far the number of equal pairs of symbols in a frame is from a random frame's, in standard deviations.
/// Text and fill have more, and symbols that count up have fewer.
pub fn plainness(frames: &[Vec<Symbol>], m: usize) -> f64 {
    let of_frame = |frame: &Vec<Symbol>| {
        let mut counts = vec![0.0; 1 << m];
        frame.iter().for_each(|&symbol| counts[usize::from(symbol)] += 1.0);
        let pairs = |count: f64| count * (count - 1.0) / 2.0;
        let expected = pairs(frame.len() as f64) / counts.len() as f64;
        (counts.into_iter().map(pairs).sum::<f64>() - expected) / expected.sqrt().max(1.0)
    };
    frames.iter().map(of_frame).sum::<f64>().abs() / frames.len().max(1) as f64
}

/// `frames` with `scrambler` undone.
pub fn descrambled(
    frames: &[impl AsRef<[Symbol]>],
    scrambler: Option<Scrambler>,
    m: usize,
) -> Vec<Vec<Symbol>> {
    let length = frames.first().map_or(0, |frame| frame.as_ref().len());
    let sequence = scrambler.map_or(vec![0; length], |scrambler| scrambler.symbols(length, m));
    frames.iter().map(|frame| frame.as_ref().iter().zip(&sequence).map(|(a, b)| a ^ b).collect()).collect()
}

/// How much plainer `frames` are with `scrambler` undone.
pub fn gain(frames: &[impl AsRef<[Symbol]>], scrambler: Scrambler, m: usize) -> f64 {
    plainness(&descrambled(frames, Some(scrambler), m), m) - plainness(&descrambled(frames, None, m), m)
}

/// A `finding` of bare words in `capture`, with any named scrambler that they have, or may have, although they decode.
pub fn look_for_scrambler(mut finding: Finding, capture: &Capture) -> Finding {
    const FRAMES: usize = 64;
    let settings = finding.settings.clone();
    let (length, m) = (settings.frame_length(), settings.code.m());
    let cut = Cut { skip: finding.layout.skip, ..Cut::aligned(length) };
    let frames = capture.frames(capture.frame_lengths.is_none().then_some(cut)).into_iter();
    let frames: Vec<_> = frames.filter(|frame| frame.len() == length).take(FRAMES).collect();
    for scrambler in Scrambler::NAMED.iter().filter_map(|&(_, named)| named).filter(|_| !frames.is_empty()) {
        let counts = WordCounts::take(&settings, &[scrambler.symbols(length, m)]);
        let scrambled = Settings { mask: Mask::Known(Some(scrambler)), ..settings.clone() };
        match (counts.clean + counts.idle == settings.depth).then(|| gain(&frames, scrambler, m)) {
            Some(DECISIVE..) => return Finding { settings: scrambled, alternatives: Vec::new(), ..finding },
            Some(gain) if gain > -DECISIVE => finding.alternatives.push(scrambled),
            _ => {}
        }
    }
    finding
}
