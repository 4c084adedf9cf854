//! The flags that name a link layer.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use strum::VariantNames;

use super::code_args::CodeArgs;
use super::report::Report;
use crate::error::{Error, Result};
use crate::ip::cores::Options;
use crate::link::ethernet::{self, Sublayer};
use crate::link::inner::InnerRate;
use crate::link::{Line, Link, Overrides, Scrambler, Standard, STANDARDS};

#[derive(clap::Args, Clone, Debug, Default)]
pub struct LinkArgs {
    /// A standard link layer, with its code; the other flags override it
    #[arg(long, help_heading = "Link", ignore_case = true, value_parser = standard_parser())]
    link: Option<Named>,
    /// A link of your own: 8 to 64 bits before each frame
    #[arg(long, help_heading = "Link", value_name = "HEX")]
    marker: Option<String>,
    /// The marker is the start of the message, and is coded but not scrambled
    #[arg(long, help_heading = "Link")]
    marker_inside: bool,
    /// One marker leads N frames, and the scrambler runs through them all [default: 1]
    #[arg(long, help_heading = "Link", value_name = "N")]
    marker_every: Option<usize>,
    /// What is XORed onto each frame: none, ccsds, ccsds-long, ccsds-tc, pn9, or TAPS:START such as 1,3,5,8:11111111
    #[arg(long, help_heading = "Link", value_name = "S")]
    scrambler: Option<String>,
    /// The rate of the K = 7 convolutional code between the link and its line
    #[arg(long, help_heading = "Link", value_name = "RATE")]
    #[arg(value_parser = PossibleValuesParser::new(InnerRate::VARIANTS).try_map(|rate| rate.parse::<InnerRate>()))]
    pub inner: Option<InnerRate>,
    /// Its polynomials in octal, in the order sent, with ~ for an inverted one [default: 171,~133 at rate 1/2 but for DVB, else 171,133]
    #[arg(long, help_heading = "Link", value_name = "A,B")]
    inner_taps: Option<String>,
    /// The line's values are I and Q in turn, at any rotation, mirrored or not
    #[arg(long, help_heading = "Link")]
    qpsk: bool,
    /// Differential coding: a 1 changes the line's level
    #[arg(long, help_heading = "Link")]
    nrzm: bool,
    /// Bits in a soft value, 1 to 8 [default: 4]
    #[arg(long, help_heading = "Link", value_name = "B")]
    soft_bits: Option<usize>,
    /// Channel bits in a beat on the line side: 1, 2, 4, 8, 16, 32, 64 or 128 [default: 8, or 1 with --inner]
    #[arg(long, help_heading = "Link", value_name = "W")]
    pub line_bits: Option<usize>,
}

/// A value of `--link`.
#[derive(Clone, Copy, Debug)]
enum Named {
    Frames(Standard),
    /// It carries a PCS's blocks, and has no frames of its own.
    Sublayer,
}

fn standard_parser() -> impl TypedValueParser<Value = Named> {
    let names = STANDARDS.map(|standard| PossibleValue::new(standard.name).help(standard.help));
    let sublayer = PossibleValue::new(ethernet::NAME)
        .help("The RS-FEC sublayer of 25G Ethernet, between a PCS and its transceiver");
    let find =
        |name: String| STANDARDS.into_iter().find(|standard| standard.name.eq_ignore_ascii_case(&name));
    PossibleValuesParser::new(names.into_iter().chain([sublayer]))
        .map(move |name| find(name).map_or(Named::Sublayer, Named::Frames))
}

impl LinkArgs {
    fn standard(&self) -> Option<Standard> {
        match self.link {
            Some(Named::Frames(standard)) => Some(standard),
            _ => None,
        }
    }

    /// That of 25G Ethernet, if the flags name it.
    pub fn sublayer(&self) -> Result<Option<Sublayer>> {
        if !matches!(self.link, Some(Named::Sublayer)) {
            return Ok(None);
        }
        if self.marker.is_some()
            || self.scrambler.is_some()
            || self.marker_inside
            || self.marker_every.is_some()
        {
            return Err(Error::new(
                "--link 25g has its own marker and scrambler; leave out the flags for those",
            ));
        }
        Sublayer::new(self.line_bits.unwrap_or(ethernet::BLOCK_BITS)).map(Some)
    }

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
        match self.named()? {
            None if self.line_bits.is_some() || self.coded(Options::default())? != Options::default() => {
                Err(Error::new(
                    "--inner, --nrzm, --line-bits and their like are for a link; add --link or --marker",
                ))
            }
            link => Ok(link),
        }
    }

    /// The link of `--link` and `--marker`, whatever else needs one.
    pub fn named(&self) -> Result<Option<Link>> {
        if self.sublayer()?.is_some() {
            return Err(Error::new(
                "--link 25g carries a PCS's blocks at 25 Gb/s; it is for gen, synth, sim, encode and decode",
            ));
        }
        let (marker, scrambler) = (self.marker.as_deref().map(str::parse).transpose()?, self.scrambler()?);
        let mut link = match (self.standard(), marker) {
            (Some(standard), _) => Link::new((standard.protocol)(Overrides { marker, scrambler })?),
            (None, Some(marker)) => Link::marked(marker, scrambler.flatten()),
            (None, None) if self.marker_inside || self.marker_every.is_some() => {
                return Err(Error::new(
                    "--marker-inside and --marker-every place a marker; add --link or --marker",
                ))
            }
            (None, None) => return Ok(None),
        };
        if self.marker_inside {
            link = link.with_marker_inside()?;
        }
        if let Some(frames) = self.marker_every {
            link = link.with_marker_every(frames)?;
        }
        Ok(Some(Link { line_bits: self.line_bits, ..link }))
    }

    /// `options` with the codes that lie between the link and its line.
    pub fn coded(&self, options: Options) -> Result<Options> {
        let (inner_taps, &Self { inner, qpsk, nrzm, soft_bits, .. }) =
            (self.inner_taps.as_deref().map(str::parse).transpose()?, self);
        Ok(Options { inner, inner_taps, qpsk, nrzm, soft_bits, ..options })
    }

    /// The same flags with the link of CCSDS, if they name none.
    pub fn or_ccsds(&self) -> Self {
        Self {
            link: self.link.or(self.marker.is_none().then_some(Named::Frames(STANDARDS[0]))),
            ..self.clone()
        }
    }

    /// The depth that was `given`, or else that of a standard link.
    pub fn interleave(&self, given: Option<usize>) -> Option<usize> {
        given.or(self.standard().and_then(|standard| standard.interleave))
    }

    /// `flags`, with a standard link's code where they name no preset.
    pub fn code(&self, flags: &CodeArgs) -> CodeArgs {
        let preset =
            self.link.map(|_| self.standard().map_or(ethernet::CODE, |standard| standard.code).to_owned());
        let basis = flags.basis().or(self.standard().and_then(|standard| standard.dual_basis));
        let (dual_basis, no_dual_basis) = (basis == Some(true), basis == Some(false));
        CodeArgs { code: flags.code.clone().or(preset), dual_basis, no_dual_basis, ..flags.clone() }
    }
}

pub fn describe(line: &Line, report: &mut Report) {
    for (name, value) in line.format.protocol.flags() {
        match name {
            "marker-inside" => report.field("marker_inside", true),
            "marker-every" => report.field("marker_every", line.format.group()),
            _ => report.field(name, value),
        };
    }
    if let Some(inner) = line.inner {
        report
            .field("inner", inner.rate.to_string())
            .field("inner_taps", inner.taps.to_string())
            .field("qpsk", inner.qpsk);
    }
    if line.nrzm {
        report.field("nrzm", true);
    }
}
