//! Telling scrambled frames from plain ones where the code cannot.
//!
//! A scrambler's sequence can be a codeword, as the short one of CCSDS is at depths 1, 2, 4 and 8. Then frames decode
//! with it and without. Real messages use some symbols more than others, and scrambling evens that out.

use crate::capture::detect::capture::Capture;
use crate::capture::detect::census::Census;
use crate::capture::detect::finding::Finding;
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

/// `frames` XORed with `sequence`.
pub fn masked(frames: &[impl AsRef<[Symbol]>], sequence: &[Symbol]) -> Vec<Vec<Symbol>> {
    frames.iter().map(|frame| frame.as_ref().iter().zip(sequence).map(|(a, b)| a ^ b).collect()).collect()
}

/// A scrambler that aligned frames may still have, although they decode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HiddenScrambler {
    /// The messages are much plainer without it.
    There(Scrambler),
    /// They look random with it and without.
    Possible(Scrambler),
}

pub fn hidden_scrambler(finding: &Finding, capture: &Capture) -> Option<HiddenScrambler> {
    const FRAMES: usize = 64;
    let (code, depth) = (&finding.settings.code, finding.interleave);
    let (length, m) = (code.n() * depth, code.m());
    let mut frames = finding.full_frames(capture);
    frames.truncate(FRAMES);
    Scrambler::NAMED.iter().filter_map(|&(_, named)| named).filter(|_| !frames.is_empty()).find_map(
        |scrambler| {
            let sequence = scrambler.symbols(length, m);
            let is_codeword = Census::take(&finding.settings, depth, &[&sequence]).clean == depth;
            let gain = || {
                plainness(&masked(&frames, &sequence), m) - plainness(&masked(&frames, &vec![0; length]), m)
            };
            match is_codeword.then(gain)? {
                DECISIVE.. => Some(HiddenScrambler::There(scrambler)),
                gain => (gain > -DECISIVE).then_some(HiddenScrambler::Possible(scrambler)),
            }
        },
    )
}
