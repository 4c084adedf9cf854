//! What happened to a file's words.

use std::ops::Range;

/// How many failed words are remembered by index. The rest are only announced.
const REMEMBERED: usize = 1000;

#[derive(Debug, Default)]
pub struct Tally {
    pub words: usize,
    pub corrected_words: usize,
    pub corrected_symbols: usize,
    pub failed_words: usize,
    /// The first of the failed words, counted from 0.
    pub failed_indices: Vec<usize>,
    /// Reasons to doubt the output.
    pub warnings: Vec<String>,
    /// Evidence that it is wrong or incomplete, although its words decoded.
    pub objections: Vec<String>,
    /// Failures in a row that are not yet announced, and the line of the first.
    streak: Option<(Range<usize>, Option<usize>)>,
}

impl Tally {
    /// Counts a word that starts on `line`. Gives an announcement when a streak of failures ends.
    pub fn count(&mut self, changed: Option<usize>, line: Option<usize>) -> Option<String> {
        let index = self.words;
        self.words += 1;
        if let Some(changed) = changed {
            self.corrected_words += usize::from(changed > 0);
            self.corrected_symbols += changed;
            return self.end_streak();
        }
        self.failed_words += 1;
        if self.failed_indices.len() < REMEMBERED {
            self.failed_indices.push(index);
        }
        self.streak.get_or_insert((index..index, line)).0.end = self.words;
        None
    }

    /// Keeps a warning about one frame, unless there are too many to read.
    pub fn warn(&mut self, warning: String) {
        if self.warnings.len() < REMEMBERED {
            self.warnings.push(warning);
        }
    }

    /// Announces the failures that have not been announced yet.
    pub fn end_streak(&mut self) -> Option<String> {
        let (words, line) = self.streak.take()?;
        let place = |lead: &str| line.map_or(String::new(), |line| format!(" ({lead}line {line})"));
        Some(match words.len() {
            1 => format!("word {}{} is uncorrectable", words.start, place("")),
            _ => format!("words {} to {}{} are uncorrectable", words.start, words.end - 1, place("from ")),
        })
    }
}
