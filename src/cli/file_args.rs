//! Opening the two files of a transfer.

use std::path::Path;

use crate::capture::files::input::Input;
use crate::capture::files::output::OutputFile;
use crate::capture::files::paths;
use crate::capture::files::{looks_like_numbers, Format, SymbolReader, SymbolWriter};
use crate::capture::transfer::{WordLog, Written};
use crate::error::{Error, Result};

/// The flags of every command that decodes a file.
#[derive(clap::Args)]
pub struct DecodeArgs {
    #[command(flatten)]
    pub written: Written,
    /// Write a CSV with each word's index, verdict and corrections
    #[arg(long, value_name = "FILE")]
    pub log: Option<std::path::PathBuf>,
}

/// An input, and the outputs that are made from it.
pub struct Files {
    pub input: Input,
    output: OutputFile,
    log: Option<OutputFile>,
}

impl Files {
    /// Refuses any two that are one file.
    pub fn open(input: &Path, output: &Path, log: Option<&Path>) -> Result<Self> {
        [output].into_iter().chain(log).try_for_each(|written| paths::check_distinct(input, written))?;
        log.map_or(Ok(()), |log| paths::check_apart(("OUT", output), ("--log", log)))?;
        let mut input = Input::open(input)?;
        let (output, log) = (OutputFile::create(output)?, log.map(OutputFile::create).transpose()?);
        // A reader at the end of a pipe gets each frame before the next is waited for.
        [&output].into_iter().chain(&log).for_each(|file| input.before_waiting(file.flusher()));
        Ok(Self { input, output, log })
    }

    /// Refuses numbers in text, for which raw, the default format, is hardly ever meant.
    pub fn refuse_numbers(&self) -> Result<()> {
        let start = self.input.start();
        // One byte again and again is fill, even if it is a digit. Parity shows that encoded text is no text.
        let is_fill = start.iter().all(|&byte| byte == start[0]);
        let is_binary = encoding_rs::UTF_8
            .decode(start)
            .0
            .contains(|c: char| c.is_control() && !c.is_whitespace() && c != '\x1a');
        if is_fill || is_binary || !looks_like_numbers(start) {
            return Ok(());
        }
        Err(Error::new(format!(
            "{} looks like numbers in text; add --format hex or --format dec, or to take its bytes as they are, --format raw",
            self.input.name().display()
        )))
    }

    /// The same as symbols, in the `formats` and of the `bits` of input and output, from `skip` symbols on.
    pub fn of_symbols(
        self,
        formats: [Format; 2],
        bits: [usize; 2],
        skip: usize,
        is_link: bool,
    ) -> Result<(SymbolReader, SymbolWriter, Option<WordLog>)> {
        if let Some(format) = formats.into_iter().find(|format| format.is_soft() && !is_link) {
            return Err(Error::new(format!(
                "--format {format} is for the line of a link; add --link or --marker"
            )));
        }
        let mut reader = SymbolReader::new(self.input, formats[0], bits[0]);
        reader.skip(skip)?;
        Ok((
            reader,
            SymbolWriter::new(self.output, formats[1], bits[1]),
            self.log.map(|log| WordLog::new(log, is_link)).transpose()?,
        ))
    }
}
