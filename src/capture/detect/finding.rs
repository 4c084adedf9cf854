//! An explanation of a capture, and which of several is the best.

use std::cmp::Reverse;

use super::counts::WordCounts;
use super::settings::Settings;
use crate::link::inner::InnerCode;

/// How a capture was encoded, and how its words fare when they are decoded that way.
#[derive(Clone, Debug)]
pub struct Finding {
    pub settings: Settings,
    /// Other plausible settings. They accept the same words, but find other messages in them.
    pub alternatives: Vec<Settings>,
    pub counts: WordCounts,
    pub layout: Layout,
    /// log2 of a bound on the chance that the search for bare words does as well in random symbols.
    pub log2_chance: Option<f64>,
    /// Whether so few words differ that they may share a root more than their code has.
    pub may_have_stray_root: bool,
}

/// How the frames lie in a capture.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The symbols, and then the further bits, before the first whole frame or its marker.
    pub skip: usize,
    pub bit_offset: usize,
    /// How many of the places just before that one fit as well, and how many just after it.
    pub slack: (usize, usize),
    /// Symbols between the frames that end in no marker. No settings pass over those.
    pub gap: usize,
    pub inverted: bool,
    pub variable_length: bool,
    pub zeros_after: bool,
    pub coding: Coding,
}

/// What lies between a link and its line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Coding {
    pub inner: Option<InnerCode>,
    pub nrzm: bool,
}

impl Finding {
    pub(super) fn new(settings: Settings, counts: WordCounts, layout: Layout) -> Self {
        Self {
            settings,
            alternatives: Vec::new(),
            counts,
            layout,
            log2_chance: None,
            may_have_stray_root: false,
        }
    }

    /// Whether the words are so clean as they stand that no marker, trailer or mask can be hidden in them. A mask may
    /// have a root or two of the code, and then those alone look like one.
    pub(super) fn is_settled(&self) -> bool {
        let counts = &self.counts;
        let is_clean = self.layout.gap == 0 && 8 * counts.clean > 7 * counts.busy() && !counts.is_miscut();
        is_clean && self.is_convincing() && self.settings.code.parity() > 2
    }

    /// Whether it is so good that no further search for bare words is likely to do better.
    pub(super) fn is_convincing(&self) -> bool {
        let (counts, code) = (&self.counts, &self.settings.code);
        let possible_bits = (counts.busy() * code.parity() * code.m()) as f64;
        self.layout.gap > 0
            || 10 * (counts.failed + counts.doubtful) <= counts.busy()
                && 4.0 * counts.explained_bits >= possible_bits
    }

    /// The finding that explains most of its capture. Among equals, it is the one that needs the fewest
    /// idle frames, then the shortest frame, and then the one that protects most.
    pub(super) fn best(findings: &[Self]) -> Option<&Self> {
        let share =
            |one: &Self| one.counts.explained_bits / (one.counts.symbols * one.settings.code.m()) as f64;
        let most = findings.iter().map(share).fold(0.0, f64::max);
        // Two cuts leave different ends of the capture unused.
        let equals =
            findings.iter().filter(|one| share(one) * (1.001 + 0.9 / one.counts.frames as f64) >= most);
        // A wrong frame length can explain as much if the messages are zero fill, but fewer of its words are clean.
        let cleanness = |one: &Self| one.counts.clean as f64 / one.counts.busy().max(1) as f64;
        let cleanest = equals.clone().map(cleanness).fold(0.0, f64::max);
        equals.filter(|one| cleanness(one) >= 0.95 * cleanest).min_by_key(|one| {
            let Self { counts, settings, layout, .. } = one;
            let (idle, frame_bits) =
                (4 * counts.idle_frames / counts.frames, counts.longest * settings.code.m());
            let faults = 1000 * (counts.failed + counts.corrected) / counts.words();
            (
                idle,
                frame_bits,
                Reverse(settings.frame_parity()),
                faults,
                Reverse(settings.familiarity()),
                layout.skip,
            )
        })
    }
}
