//! The flags that `encode` and `decode` share.

use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::code_args::{CodeArgs, ResolvedCode};
use super::file_args::Files;
use super::link_args::{self, LinkArgs};
use super::rate_args::{self, RateArgs};
use super::report::{Channel, Report};
use crate::capture::files::paths;
use crate::capture::files::Format;
use crate::capture::opinion::{Reading, SecondOpinion};
use crate::capture::transfer::{
    Engine, Hardware, LineTransfer, ReadBack, Receiving, RunIn, Sending, SublayerTransfer, Transfer,
    WordLayout,
};
use crate::code::model::{FrameCodec, Reversal, Zeros};
use crate::error::{Error, Result};
use crate::ip::cores::{check_sublayer, Kind, Options, Plan, Solver};
use crate::ip::sim::{ReceiverDriver, TransmitterDriver};
use crate::link::ethernet::{self, Sublayer};
use crate::link::{Line, ModelReceiver, ModelTransmitter, Scrambler};

const UNPLACED_ZEROS: &str =
    "FX.25 shortens a word with zeros after its message, and other codes with zeros before \
    it; give --zeros after for FX.25, or --zeros before";

#[derive(clap::Args)]
pub struct TransferArgs {
    /// The file to read, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The format of both files [default: raw, or hex with --variable-length]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// The format of OUT, where it differs from that of IN
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    output_format: Option<Format>,
    /// Pass over this many symbols at the start of IN
    #[arg(long, value_name = "N", default_value_t = 0)]
    skip: usize,
    /// A frame holds I words, and symbol j belongs to word j mod I [default: 1, or the link's]
    #[arg(long, value_name = "I", value_parser = interleave_parser())]
    interleave: Option<usize>,
    /// The last P parity symbols of each word are not in the encoded file
    #[arg(long, value_name = "P", default_value_t = 0)]
    puncture: usize,
    /// Each line is one frame, and a short one is shortened
    #[arg(long)]
    variable_length: bool,
    /// Where the zeros of a shortened word lie [default: before]
    #[arg(long, ignore_case = true)]
    zeros: Option<Zeros>,
    /// The bits of each symbol are mirrored in the encoded file
    #[arg(long)]
    reverse_bits: bool,
    /// Each frame of the encoded file runs from its last symbol to its first
    #[arg(long)]
    reverse_symbols: bool,
    /// What does the work. Both give the same bytes
    #[arg(long, default_value = "model", ignore_case = true)]
    engine: EngineKind,
    /// Symbols per clock of the simulated core
    #[arg(long, default_value_t = 1)]
    lanes: usize,
    /// The key-equation solver of the simulated decoder [default: the best for the code]
    #[arg(long, ignore_case = true)]
    solver: Option<Solver>,
    /// Simulate a decoder with erasure inputs for every frame, not only for those with ??
    #[arg(long)]
    erasures: bool,
    /// Report as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    link: LinkArgs,
    #[command(flatten)]
    speed: RateArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineKind {
    /// The software model
    Model,
    /// The core, in RustHDL's simulator
    Hdl,
}

/// Takes an interleaving depth.
pub fn interleave_parser() -> clap::builder::RangedU64ValueParser<usize> {
    clap::builder::RangedU64ValueParser::new().range(1..=256)
}

impl TransferArgs {
    fn code(&self) -> Result<ResolvedCode> {
        self.link.code(&self.code).resolve()
    }

    fn depth(&self) -> usize {
        self.link.interleave(self.interleave).unwrap_or(1)
    }

    /// That of 25G Ethernet, if the flags name it.
    pub fn sublayer(&self) -> Result<Option<Sublayer>> {
        let Some(sublayer) = self.link.sublayer()? else { return Ok(None) };
        check_sublayer(&self.code()?.code, &self.sublayer_options()?)?;
        let is_of_bits =
            |format: Option<Format>| matches!(format, None | Some(Format::Packed | Format::Bits));
        if self.reverse_bits
            || self.reverse_symbols
            || !is_of_bits(self.format)
            || !is_of_bits(self.output_format)
        {
            return Err(Error::new("both files of --link 25g are bits in the order of time; use --format packed or bits, and reverse nothing"));
        }
        Ok(Some(sublayer))
    }

    fn sublayer_options(&self) -> Result<Options> {
        self.link.coded(Options { sublayer: self.link.sublayer()?, ..self.options(self.code()?.dual_basis) })
    }

    /// Opens both files for the transmitter or the receiver of a `sublayer`, and starts the report.
    pub fn open_sublayer(
        &self,
        kind: Kind,
        sublayer: Sublayer,
        log: Option<&Path>,
    ) -> Result<(SublayerTransfer, Report)> {
        let (resolved, format) = (self.code()?, self.format.unwrap_or(Format::Packed));
        let mut report = self.start_report(&resolved);
        report.field("link", ethernet::NAME);
        let is_simulated = matches!(self.engine, EngineKind::Hdl);
        let plan = is_simulated
            .then(|| Plan::new(kind, &resolved.code, &self.sublayer_options()?.only_for(kind)))
            .transpose()?;
        let (formats, skipped_bits) =
            ([format, self.output_format.unwrap_or(format)], self.skip.saturating_mul(resolved.code.m()));
        let (reader, writer, log) =
            Files::open(&self.input, &self.output, log)?.of_symbols(formats, [1; 2], skipped_bits, true)?;
        Ok((
            SublayerTransfer {
                sublayer,
                code: resolved.code,
                plan,
                skipped_bits: skipped_bits as u64,
                reader,
                writer,
                log,
            },
            report,
        ))
    }

    /// How frames lie on the line, if the flags name a link.
    pub fn line(&self) -> Result<Option<Line>> {
        let code = self.code()?.code;
        let Some(link) = self.link.resolve_for_file()? else { return Ok(None) };
        let unsuited = [
            (
                self.variable_length && !link.protocol.has_any_length(),
                "--variable-length",
                "its frames have one length",
            ),
            (self.erasures, "--erasures", "its line carries only bits"),
            (self.reverse_symbols, "--reverse-symbols", "its line is in the order of time"),
            (self.reverse_bits, "--reverse-bits", "--format packed reads each byte from its lowest bit"),
        ];
        if let Some((_, flag, reason)) = unsuited.iter().find(|(is_given, ..)| *is_given) {
            return Err(Error::new(format!("{flag} does not apply to a link, since {reason}; leave it out")));
        }
        self.line_options()?.line(&link, &code).map(Some)
    }

    /// A file has an end, behind which the line is silent, and only soft values can show that. So hard bits get two.
    fn line_options(&self) -> Result<Options> {
        let options =
            Options { link: self.link.resolve_for_file()?, ..self.options(self.code()?.dual_basis) };
        let options = self.link.coded(options)?;
        Ok(Options { soft_bits: options.soft_bits.map(|bits| if bits == 1 { 2 } else { bits }), ..options })
    }

    fn codec(&self, ResolvedCode { code, dual_basis, .. }: &ResolvedCode) -> FrameCodec {
        FrameCodec::new(code, self.depth(), *dual_basis)
            .punctured(self.puncture)
            .zeros(self.zeros.unwrap_or_default())
    }

    /// What checks the decoding of a file, or of a `line`.
    pub fn second_opinion(&self, line: Option<&Line>) -> Result<SecondOpinion> {
        let (resolved, named) = (self.code()?, self.link.scrambler()?);
        let of_link =
            line.and_then(|line| line.format.protocol.marking()).and_then(|(_, scrambler)| scrambler);
        Ok(SecondOpinion::new(&Reading {
            codec: self.codec(&resolved),
            code: resolved.code,
            depth: self.depth(),
            punctured: self.puncture,
            scrambler: named.unwrap_or(of_link),
            is_scrambler_assumed: named.is_none(),
        }))
    }

    pub fn read_back(&self, line: &Line) -> Result<ReadBack> {
        Ok(ReadBack::new(ModelReceiver::new(line, self.code()?.dual_basis)))
    }

    /// Whether the code's standard puts a short word's zeros elsewhere than rsfec does, and the user has not chosen.
    fn has_unplaced_zeros(&self) -> bool {
        self.zeros.is_none() && self.code.has_zeros_after()
    }

    fn start_report(&self, resolved: &ResolvedCode) -> Report {
        let mut report = Report::new(&resolved.code, resolved.dual_basis);
        report.field("interleave", self.depth()).warn(self.code.warning().filter(|_| self.zeros.is_none()));
        if self.puncture > 0 {
            report.field("puncture", self.puncture);
        }
        report
    }

    /// Those of IN and OUT.
    fn formats(&self) -> [Format; 2] {
        let format = self.format.unwrap_or(Format::usual(self.variable_length));
        [format, self.output_format.unwrap_or(format)]
    }

    fn open_files(&self, log: Option<&Path>) -> Result<Files> {
        let files = Files::open(&self.input, &self.output, log)?;
        if self.format.is_none() && !self.variable_length {
            files.refuse_numbers()?;
        }
        Ok(files)
    }

    /// Opens both files for the encoder's or the decoder's end of a link, and starts the report.
    pub fn open_line(&self, kind: Kind, line: Line, log: Option<&Path>) -> Result<(LineTransfer, Report)> {
        let mut report = self.start_report(&self.code()?);
        link_args::describe(&line, &mut report);
        if kind == Kind::Encoder && self.has_unplaced_zeros() && self.code.warning().is_some() {
            return Err(Error::new(UNPLACED_ZEROS));
        }
        let (mut formats, m, encodes) = (self.formats(), line.format.code.m(), kind == Kind::Encoder);
        let (of_line, of_messages) = (usize::from(encodes), usize::from(!encodes));
        if formats[of_messages].is_soft() && self.output_format.is_some() {
            let format = formats[of_messages];
            return Err(Error::new(format!(
                "{format} is a format for the line, and not for messages; leave out --output-format"
            )));
        }
        formats[of_messages] =
            Some(formats[of_messages]).filter(|format| !format.is_soft()).unwrap_or(Format::Raw);
        let symbol_bits = formats[of_line].line_symbol_bits();
        let is_soft =
            !encodes && formats[0].is_soft() && self.link.coded(Options::default())?.soft_bits != Some(1);
        let bits = if encodes {
            [m, symbol_bits]
        } else {
            [if is_soft { line.value_bits() } else { symbol_bits }, m]
        };
        let unit = if encodes { m } else { symbol_bits };
        let skip = self.skip.saturating_mul(m) / unit;
        let (reader, writer, log) = self.open_files(log)?.of_symbols(formats, bits, skip, true)?;
        let (skipped_bits, progress) = ((skip * unit) as u64, self.progress());
        Ok((LineTransfer { line, symbol_bits, is_soft, skipped_bits, reader, writer, log, progress }, report))
    }

    pub fn transmitter(&self, line: &Line) -> Result<Box<dyn Sending>> {
        Ok(match self.link_plan(Kind::Transmitter)? {
            Some(plan) => Box::new(TransmitterDriver::new(&plan)),
            None => Box::new(ModelTransmitter::new(line, self.code()?.dual_basis)),
        })
    }

    pub fn receiver(&self, line: &Line) -> Result<Box<dyn Receiving>> {
        let dual_basis = self.code()?.dual_basis;
        let receiver: Box<dyn Receiving> = match self.link_plan(Kind::Receiver)? {
            Some(plan) => Box::new(ReceiverDriver::new(&plan)),
            None => Box::new(ModelReceiver::new(line, dual_basis)),
        };
        Ok(RunIn::around(receiver, line, dual_basis))
    }

    /// The end of the link that is to be simulated, unless the model does the work.
    fn link_plan(&self, kind: Kind) -> Result<Option<Plan>> {
        let (resolved, options) = (self.code()?, self.line_options()?);
        let is_simulated = matches!(self.engine, EngineKind::Hdl);
        is_simulated.then(|| Plan::new(kind, &resolved.code, &options.only_for(kind))).transpose()
    }

    /// Opens both files for an encoder or a decoder of aligned words, and starts the report.
    pub fn open(&self, kind: Kind, log: Option<&Path>) -> Result<(Transfer, Report)> {
        let resolved = self.code()?;
        let (mut report, code, scrambler) =
            (self.start_report(&resolved), resolved.code.clone(), self.link.scrambler()?);
        code.check_puncture(self.puncture)?;
        let engine = self.engine(kind, &resolved, &mut report)?;
        if let Some(scrambler) = scrambler {
            report.field("scrambler", Scrambler::name(scrambler));
        }
        let sequence =
            scrambler.flatten().map(|scrambler| scrambler.symbols(code.n() * self.depth(), code.m()));
        let files = self.open_files(log)?;
        let (reader, writer, log) = files.of_symbols(self.formats(), [code.m(); 2], self.skip, false)?;
        let reversal = Reversal { bits: self.reverse_bits, symbols: self.reverse_symbols };
        let transfer = Transfer {
            engine,
            reader,
            writer,
            log,
            progress: self.progress(),
            layout: WordLayout {
                punctured: self.puncture,
                reversal,
                sequence: sequence.unwrap_or_default(),
                skipped: self.skip,
                refusal_of_short: self.has_unplaced_zeros().then_some(UNPLACED_ZEROS),
                ..WordLayout::new(code, self.depth(), self.variable_length)
            },
        };
        Ok((transfer, report))
    }

    fn options(&self, dual_basis: bool) -> Options {
        Options {
            lanes: self.lanes,
            cycles_per_symbol: self.speed.cycles_per_symbol,
            rate: self.speed.rate,
            mhz: self.speed.mhz,
            solver: self.solver,
            erasures: self.erasures,
            interleave: Some(self.depth()),
            variable_length: self.variable_length,
            puncture: self.puncture,
            dual_basis,
            zeros: self.zeros.unwrap_or_default(),
            ..Options::default()
        }
    }

    fn engine(&self, kind: Kind, resolved: &ResolvedCode, report: &mut Report) -> Result<Box<dyn Engine>> {
        let (code, options) = (&resolved.code, self.options(resolved.dual_basis));
        if self.speed.sets_lanes() || self.speed.mhz.is_some() {
            rate_args::describe(&Plan::new(kind, code, &options.only_for(kind))?, report);
        }
        Ok(match self.engine {
            EngineKind::Model => Box::new(self.codec(resolved)),
            EngineKind::Hdl => Box::new(Hardware::new(kind, code, options)?),
        })
    }

    /// The simulator is slow enough to need a sign of life, unless data is going to the same terminal.
    fn progress(&self) -> ProgressBar {
        if matches!(self.engine, EngineKind::Model) || paths::is_stdout(&self.output) {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{spinner} {pos} words").expect("the template is valid");
        ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear)
    }

    /// Where the report cannot mix with the output or the `log`.
    pub fn channel(&self, log: Option<&Path>) -> Channel {
        Channel::beside([self.output.as_path()].into_iter().chain(log), self.json)
    }
}
