//! The flags that name a link layer.

use super::code_args::CodeArgs;
use super::report::Report;
use crate::error::{Error, Result};
use crate::link::format::{Framing, Link, Marker, Scrambler};

#[derive(clap::Args, Clone, Debug, Default)]
pub struct LinkArgs {
    /// A standard link layer, with its code; the other flags override it
    #[arg(long, help_heading = "Link", ignore_case = true)]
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

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Standard {
    /// --code ccsds --marker 1acffc1d --scrambler ccsds
    Ccsds,
    /// The outer layer of DVB-S, DVB-C and DVB-T
    Dvb,
}

impl LinkArgs {
    /// The link, if the flags name one.
    pub fn resolve(&self) -> Result<Option<Link>> {
        let marker = self.marker.as_deref().map(str::parse::<Marker>).transpose()?;
        let scrambler = self.scrambler.as_deref().map(Scrambler::parse).transpose()?;
        let link = match (self.link, marker) {
            (Some(Standard::Dvb), None) if scrambler.is_none() => Link::dvb(),
            (Some(Standard::Dvb), _) => {
                return Err(Error::new(
                    "--link dvb has its own sync bytes and scrambler; leave out --marker and --scrambler",
                ))
            }
            (Some(Standard::Ccsds), _) => {
                Link::marked(marker.unwrap_or(Marker::CCSDS), scrambler.unwrap_or(Some(Scrambler::CCSDS)))
            }
            (None, Some(marker)) => Link::marked(marker, scrambler.flatten()),
            (None, None) if scrambler.is_none() && self.line_bits.is_none() => return Ok(None),
            (None, None) => {
                return Err(Error::new("--scrambler and --line-bits are for a link; add --link or --marker"))
            }
        };
        let line_bits = self.line_bits.unwrap_or(link.line_bits);
        Ok(Some(link.with_line_bits(line_bits)))
    }

    /// `flags`, with a standard link's code where they name no preset.
    pub fn code(&self, flags: &CodeArgs) -> CodeArgs {
        let preset = self.link.map(|standard| format!("{standard:?}").to_lowercase());
        CodeArgs { code: flags.code.clone().or(preset), ..flags.clone() }
    }
}

pub fn describe(framing: &Framing, report: &mut Report) {
    match *framing {
        Framing::Marked { marker, scrambler } => {
            report.field("marker", marker.to_string()).field("scrambler", Scrambler::name(scrambler))
        }
        Framing::Dvb => report.field("link", "dvb"),
    };
}
