//! A match, checked by decoding the capture with it, and how well that explains the capture.

use std::cmp::Reverse;

use super::capture::{Capture, Cut};
use super::census::Census;
use super::framing::Section;
use super::hints::{allows, Hints};
use super::roots::Roots;
use super::search::Match;
use super::settings::{descriptions, with_length, Settings};
use super::stream::lead_of;
use super::words::{fill_ends_at, sample};
use crate::code::Symbol;

/// Roots beside the generator's that have no more bits of evidence than this may be there by chance.
const DOUBTFUL_BITS: usize = 16;
const NARROW_PASS: f64 = -64.0;

/// A capture's code, and how its words fare with it.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The likeliest settings.
    pub settings: Settings,
    /// Other plausible settings. They accept the same words, but find other messages in them.
    pub alternatives: Vec<Settings>,
    pub interleave: usize,
    pub variable_length: bool,
    /// Symbols before the first whole frame.
    pub skip: usize,
    /// How many of the places just before that one fit as well, and how many just after it.
    pub slack: (usize, usize),
    pub census: Census,
    /// log2 of a bound on the chance that the search finds as good a match in random symbols.
    pub log2_chance: f64,
    /// log2 of the chance that the words have one root more than their code, if that is worth telling.
    pub log2_chance_of_stray_root: Option<f64>,
    /// Roots that the words share besides, and that were taken for chance.
    pub spare_roots: usize,
    /// How many symbols, such as a marker's, stand between the frames. No settings pass over those.
    pub gap: Option<usize>,
}

impl Finding {
    /// `None` if no description of the roots agrees with the hints.
    pub(super) fn new(found: &Match, capture: &Capture, hints: &Hints) -> Option<Self> {
        let field = &found.lens.field;
        let (skip, frames) = whole_frames(found, capture);
        // So few words may have a root more than their code. Then the likelier code is the answer.
        let bits_per_root = found.support.independent * field.m();
        let trims = (0..=DOUBTFUL_BITS / bits_per_root.max(1))
            .flat_map(|spare| found.support.roots.trimmed(spare, field.order()));
        let merit = |finding: &Self| {
            let parity = finding.settings.code.parity();
            parity * bits_per_root
                + finding.settings.familiarity()
                + 2 * usize::from(parity.is_multiple_of(2))
                + 4 * field.m() * usize::from(finding.parity_follows_fill(&frames))
        };
        let trims = trims.filter(|roots| allows(hints.parity(), roots.count));
        let trims = trims.filter(|roots| hints.k.is_some() || roots.is_telling(field.order()));
        let findings: Vec<_> =
            trims.filter_map(|roots| Self::with_roots(found, roots, &frames, hints)).collect();
        let mut finding = findings.iter().min_by_key(|finding| Reverse(merit(finding)))?.clone();
        let is_stronger = |other: &&Self| other.settings.code.parity() > finding.settings.code.parity();
        let stronger: Vec<_> =
            findings.iter().filter(is_stronger).map(|other| other.settings.clone()).collect();
        finding.alternatives.extend(stronger);

        // A root or two that few words have is a pattern in the data.
        if found.support.roots.count <= 2
            && hints.k.is_none()
            && 8 * finding.census.clean <= finding.census.busy()
        {
            return None;
        }
        // Frames that are much alike break the odds, and then a narrow pass has to fit throughout,
        // unless its code was named or is a standard one.
        let is_expected = hints.k.is_some() || finding.settings.presets().next().is_some();
        if finding.log2_chance > NARROW_PASS
            && !is_expected
            && !finding.is_convincing()
            && capture.is_repetitive()
        {
            return None;
        }
        finding.skip = skip;
        finding.spare_roots =
            (found.support.roots.count - finding.settings.code.parity()) * usize::from(hints.k.is_none());
        let is_known = hints.k.is_some() || finding.settings.familiarity() > 0;
        finding.log2_chance_of_stray_root =
            (bits_per_root < DOUBTFUL_BITS && !is_known).then_some(1.0 - bits_per_root as f64);
        if let Some(Cut { length, slack, .. }) = found.cut {
            // Backwards, a fixed header is at the end, and the last start that fits is the true one.
            let is_backwards = finding.settings.reversal.symbols && skip > 0;
            (finding.skip, finding.slack) = if is_backwards {
                ((skip + slack.1) % length, (slack.0 + slack.1, 0))
            } else {
                (skip, slack)
            };
            if 2 * finding.census.clean <= finding.census.busy() && found.support.roots.count > 2 {
                let lead = lead_of(found, &capture.symbols, skip);
                finding.gap = Section::around(&lead, &capture.symbols).gap(length);
            }
        }
        Some(finding)
    }

    fn with_roots(found: &Match, roots: Roots, frames: &[&[Symbol]], hints: &Hints) -> Option<Self> {
        let (depth, descriptions) = (found.depth, descriptions(&found.lens, roots, hints.root_step));
        // Every description accepts the same words, so any will do to measure the frames.
        let census = Census::take(descriptions.first()?, depth, frames);
        let (last, others) = frames.split_last()?;
        let variable_length =
            last.len() > census.longest || others.iter().any(|frame| frame.len() != census.longest);

        let fit_length = |settings: Settings| {
            let seen = Settings { code: with_length(&settings.code, census.longest / depth)?, ..settings };
            let from_hints = hints.n.or(hints.k.map(|k| k + seen.code.parity()));
            let from_preset = seen.parent().filter(|_| variable_length).map(|preset| preset.parameters.0);
            let n = from_hints.or(from_preset).unwrap_or(seen.code.n());
            // Only lines can show where a shorter frame ends.
            let is_long_enough = n == seen.code.n() || n > seen.code.n() && found.cut.is_none();
            Some(Settings { code: with_length(&seen.code, n).filter(|_| is_long_enough)?, ..seen })
        };
        let mut candidates: Vec<_> = descriptions
            .into_iter()
            .filter_map(fit_length)
            .filter(|settings| hints.agree_with(&settings.code))
            .collect();
        candidates.sort_by_key(Settings::rank);
        let mut candidates = candidates.into_iter();
        let settings = candidates.next()?;
        Some(Self {
            variable_length: variable_length || settings.code.n() * depth > census.longest,
            alternatives: candidates.filter(Settings::is_plausible).collect(),
            settings,
            interleave: depth,
            skip: 0,
            slack: (0, 0),
            census,
            log2_chance: (found.choice_bits - found.support.evidence).min(0.0),
            log2_chance_of_stray_root: None,
            spare_roots: 0,
            gap: None,
        })
    }

    /// Whether most messages end in fill, right up to the parity. With a wrong k, they hardly would.
    fn parity_follows_fill(&self, frames: &[&[Symbol]]) -> bool {
        const WORDS: usize = 16;
        let (code, depth) = (&self.settings.code, self.interleave);
        let words = sample(frames, depth, WORDS);
        let ends_in_fill = |word: &&Vec<Symbol>| {
            let mut word = word.to_vec();
            self.settings.reversal.apply(&mut word, code.m());
            fill_ends_at(&word, word.len().saturating_sub(code.parity()))
        };
        2 * words.iter().filter(ends_in_fill).count() > words.len()
    }

    /// Whether the words are so clean as they stand that no marker or mask can be hidden in them. A mask may have a
    /// root or two of the code, and then those alone look like one.
    pub(super) fn is_settled(&self) -> bool {
        let is_clean =
            self.gap.is_none() && self.is_convincing() && 2 * self.census.clean > self.census.busy();
        is_clean && self.settings.code.parity() > 2
    }

    /// The frames of full length, if it was found in `capture`.
    pub(super) fn full_frames<'a>(&self, capture: &'a Capture) -> Vec<&'a [Symbol]> {
        let length = self.settings.code.n() * self.interleave;
        let cut = Cut { skip: self.skip, ..Cut::aligned(length) };
        let mut frames = capture.frames(Some(cut).filter(|_| capture.frame_lengths.is_none()));
        let has_width = capture.width() == self.settings.code.m();
        frames.retain(|frame| has_width && frame.len() == length);
        frames
    }

    /// Whether it is so good that no further search is likely to do better.
    pub(super) fn is_convincing(&self) -> bool {
        let (census, code) = (&self.census, &self.settings.code);
        let possible_bits = (census.busy() * code.parity() * code.m()) as f64;
        self.gap.is_some()
            || 10 * (census.failed + census.doubtful) <= census.busy()
                && 4.0 * census.explained_bits >= possible_bits
    }

    /// The finding that explains most of its capture. Among equals, it is the one that needs the fewest
    /// idle frames, then the shortest frame, and then the one that protects most.
    pub(super) fn best(findings: &[Self]) -> Option<&Self> {
        let share = |finding: &Self| {
            finding.census.explained_bits / (finding.census.symbols * finding.settings.code.m()) as f64
        };
        let most = findings.iter().map(share).fold(0.0, f64::max);
        // Two cuts leave different ends of the capture unused.
        let equals = findings
            .iter()
            .filter(|finding| share(finding) * (1.001 + 0.9 / finding.census.frames as f64) >= most);
        // But a cut that drifts through zero fill loses no more than that, and has to correct for it.
        let cleanness = |finding: &Self| finding.census.clean as f64 / finding.census.busy().max(1) as f64;
        let cleanest = equals.clone().map(cleanness).fold(0.0, f64::max);
        equals.filter(|finding| cleanness(finding) >= 0.95 * cleanest).min_by_key(|finding| {
            let (census, code) = (&finding.census, &finding.settings.code);
            let idle = 4 * census.idle_frames / census.frames;
            let protection = Reverse(code.parity() * finding.interleave);
            let faults = 1000 * (census.failed + census.corrected) / census.words();
            (
                idle,
                census.longest * code.m(),
                protection,
                faults,
                Reverse(finding.settings.familiarity()),
                finding.skip,
            )
        })
    }
}

/// The symbols to pass over, and the frames after them.
fn whole_frames<'a>(found: &Match, capture: &'a Capture) -> (usize, Vec<&'a [Symbol]>) {
    let mut frames = capture.frames(found.cut);
    // A file may stop anywhere, so an uneven last frame is no sign of anything.
    frames.pop_if(|last| last.len() % found.depth != 0);
    if let (None, [first, second, others @ .., _]) = (found.cut, &frames[..]) {
        // Nor is a first line that is only the end of a frame.
        let is_odd = first.len() < second.len() && others.iter().all(|frame| frame.len() == second.len());
        let decodes = |settings: &Settings| {
            let census = Census::take(settings, found.depth, &frames[..1]);
            census.clean > 0 && census.failed + census.doubtful == 0
        };
        if is_odd && !descriptions(&found.lens, found.support.roots, None).first().is_some_and(decodes) {
            return (frames.remove(0).len(), frames);
        }
    }
    (found.cut.map_or(0, |cut| cut.skip), frames)
}
