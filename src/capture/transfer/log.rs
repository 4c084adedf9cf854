//! A CSV with a row for each word.

use crate::capture::files::output::OutputFile;
use crate::code::Symbol;
use crate::error::Result;

pub struct WordLog(OutputFile);

impl WordLog {
    /// The log of a link has one more column.
    pub fn new(mut file: OutputFile, is_of_link: bool) -> Result<Self> {
        let start = if is_of_link { ",start_bit" } else { "" };
        file.put(format!("index,verdict,corrections,positions{start}\n").as_bytes())?;
        Ok(Self(file))
    }

    /// Adds the words of a frame that was `received` and then `corrected`.
    pub fn add(
        &mut self,
        first_word: usize,
        verdicts: &[Option<usize>],
        [received, corrected]: [&[Symbol]; 2],
        start_bit: Option<u64>,
    ) -> Result<()> {
        let (depth, start) = (verdicts.len(), start_bit.map_or(String::new(), |bit| format!(",{bit}")));
        for (index, changed) in verdicts.iter().enumerate() {
            let verdict = match changed {
                None => "failed",
                Some(0) => "clean",
                Some(_) => "corrected",
            };
            let own = (index..received.len()).step_by(depth).filter(|&at| received[at] != corrected[at]);
            let count = changed.unwrap_or(0);
            let positions: Vec<_> = own.take(count).map(|position| (position / depth).to_string()).collect();
            let row = format!("{},{verdict},{count},{}{start}\n", first_word + index, positions.join(" "));
            self.0.put(row.as_bytes())?;
        }
        Ok(())
    }

    pub fn into_file(self) -> OutputFile {
        self.0
    }
}
