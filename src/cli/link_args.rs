//! The flags that name a link layer.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::code_args::CodeArgs;
use super::report::Report;
use crate::error::{Error, Result};
use crate::link::{LineFormat, Link, Overrides, Scrambler, Standard, STANDARDS};

#[derive(clap::Args, Clone, Debug, Default)]
pub struct LinkArgs {
    /// A standard link layer, with its code; the other flags override it
    #[arg(long, help_heading = "Link", ignore_case = true, value_parser = standard_parser())]
    link: Option<Standard>,
    /// A link of your own: 8 to 64 bits before each frame
    #[arg(long, help_heading = "Link", value_name = "HEX")]
    marker: Option<String>,
    /// What is XORed onto each frame: none, ccsds, ccsds-long, or TAPS:START such as 1,3,5,8:11111111
    #[arg(long, help_heading = "Link", value_name = "S")]
    scrambler: Option<String>,
    /// Bits in a beat on the line side: 1, 2, 4, 8, 16, 32 or 64 [default: 8]
    #[arg(long, help_heading = "Link", value_name = "W")]
    line_bits: Option<usize>,
}

fn standard_parser() -> impl TypedValueParser<Value = Standard> {
    let names = STANDARDS.map(|standard| PossibleValue::new(standard.name).help(standard.help));
    let find =
        |name: String| STANDARDS.into_iter().find(|standard| standard.name.eq_ignore_ascii_case(&name));
    PossibleValuesParser::new(names).try_map(move |name| find(name).ok_or("there is no such link"))
}

impl LinkArgs {
    /// The value of `--scrambler`, if that was given.
    pub fn scrambler(&self) -> Result<Option<Option<Scrambler>>> {
        self.scrambler.as_deref().map(Scrambler::parse).transpose()
    }

    /// The link, if the flags name one. Without it, `--scrambler` has no meaning.
    pub fn resolve(&self) -> Result<Option<Link>> {
        match self.resolve_for_file()? {
            None if self.scrambler.is_some() => {
                Err(Error::new("a core descrambles only on a link; add --link or --marker"))
            }
            link => Ok(link),
        }
    }

    /// The same for a file, whose frames can be scrambled without a link.
    pub fn resolve_for_file(&self) -> Result<Option<Link>> {
        let (marker, scrambler) = (self.marker.as_deref().map(str::parse).transpose()?, self.scrambler()?);
        let link = match (self.link, marker) {
            (Some(standard), _) => Link::new((standard.protocol)(Overrides { marker, scrambler })?),
            (None, Some(marker)) => Link::marked(marker, scrambler.flatten()),
            (None, None) if self.line_bits.is_none() => return Ok(None),
            (None, None) => return Err(Error::new("--line-bits is for a link; add --link or --marker")),
        };
        let line_bits = self.line_bits.unwrap_or(link.line_bits);
        Ok(Some(link.with_line_bits(line_bits)))
    }

    /// `flags`, with a standard link's code where they name no preset.
    pub fn code(&self, flags: &CodeArgs) -> CodeArgs {
        let preset = self.link.map(|standard| standard.code.to_owned());
        CodeArgs { code: flags.code.clone().or(preset), ..flags.clone() }
    }
}

pub fn describe(format: &LineFormat, report: &mut Report) {
    for (name, value) in format.protocol.flags() {
        report.field(name, value);
    }
}
