//! A CSV with a row for each word.

use crate::capture::files::output::OutputFile;
use crate::error::Result;

pub struct WordLog(OutputFile);

impl WordLog {
    pub fn new(mut file: OutputFile) -> Result<Self> {
        file.put(b"index,verdict,corrections,positions\n")?;
        Ok(Self(file))
    }

    /// Adds the words of a frame, in which the symbols at `corrected` were changed.
    pub fn add(&mut self, first_word: usize, verdicts: &[Option<usize>], corrected: &[usize]) -> Result<()> {
        let depth = verdicts.len();
        for (index, changed) in verdicts.iter().enumerate() {
            let verdict = match changed {
                None => "failed",
                Some(0) => "clean",
                Some(_) => "corrected",
            };
            let own = corrected.iter().filter(|&position| position % depth == index);
            let positions: Vec<_> = own.map(|position| (position / depth).to_string()).collect();
            let row = format!(
                "{},{verdict},{},{}\n",
                first_word + index,
                changed.unwrap_or(0),
                positions.join(" ")
            );
            self.0.put(row.as_bytes())?;
        }
        Ok(())
    }

    pub fn into_file(self) -> OutputFile {
        self.0
    }
}
