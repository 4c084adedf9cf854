//! `rsfec build`: the demo as a bitstream for a board.

use std::path::PathBuf;

use super::core_args::{core_report, CoreArgs};
use super::outcome::Outcome;
use super::report::Report;
use crate::error::{Error, Result};
use crate::fpga::board::{Board, Storage};
use crate::fpga::build::{Build, Built, SCRIPT, TOP};
use crate::fpga::demo::{Demo, Setup};
use crate::fpga::tools;
use crate::hdl::verilog::verilog;
use crate::ip::cores::{BitRate, Kind, Options};

#[derive(clap::Args)]
pub struct Args {
    /// A board from `rsfec list`, or the path of a board file
    #[arg(long)]
    board: PathBuf,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The placer's seed
    #[arg(long, default_value_t = 1)]
    seed: u32,
    /// Write the Verilog, the constraints and the build script, and run no tool
    #[arg(long, conflicts_with = "flash")]
    sources_only: bool,
    /// Load the bitstream into the board with openFPGALoader: into the flash of an iCE40 board, else into RAM
    #[arg(long)]
    flash: bool,
    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
}

impl Args {
    pub fn setup(&mut self) -> Result<(Board, Setup, Options)> {
        let board = Board::find(&self.board)?;
        if self.core.link.resolve()?.is_none()
            && !self.core.code.resolve()?.given
            && !self.core.speed.sets_lanes()
        {
            self.core.lanes.get_or_insert(board.lanes);
        }
        let (code, mut options) = self.core.resolve(Kind::Decoder)?;
        if options.floorplan.is_some() {
            return Err(Error::new(
                "--floorplan is for a core by itself, and a board's pins anchor its demo; leave it out",
            ));
        }
        let surroundings = board.surroundings(options.mhz.unwrap_or(board.mhz))?;
        // The PLL may fall a little short of the clock that was asked for.
        options.mhz = options.rate.and(Some(surroundings.mhz));
        let options = options.for_target(board.device.family().spelling())?;
        let setup = Setup::new(&code, &options, surroundings)?;
        Ok((board, setup, options))
    }
}

pub fn run(mut args: Args) -> Result<Outcome> {
    let (board, setup, options) = args.setup()?;
    let (verilog, mhz) = (demo_verilog(&setup, &board), setup.surroundings.mhz);
    let build = Build { board: &board, verilog: &verilog, mhz, seed: args.seed, folder: &args.out };
    let loader = build.loader(&build.bitstream());
    let script = args.out.join(SCRIPT).display().to_string();
    if args.flash {
        if let Some(tool) = build.vendor_tool() {
            return Err(Error::new(format!(
                "--flash needs a bitstream, which for this board only {tool} makes; leave it out, and then run {script}"
            )));
        }
        tools::find(loader.tool)?;
    }
    let trimmed = (options.sideband.is_some() || options.error_values || options.counters).then(|| {
        "the demo reads no sideband, error values or link counters, so synthesis trims their logic".to_owned()
    });

    let gbps = setup.decoder.information_per_cycle() * mhz / 1e3;
    let mut report = core_report(&setup.decoder);
    report
        .warn(args.core.code.warning().into_iter().chain(trimmed))
        .field_as("board", &*board.name, format!("{} ({})", board.name, board.device))
        .text_only("clock", format!("{mhz} MHz, {} of information", BitRate(gbps * 1e9)))
        .json_only("mhz", mhz)
        .json_only("gbps", gbps)
        .field("baud", board.baud);
    if let Some(line) = setup.decoder.line() {
        // The demo has no other line, and a beat of it takes a byte of ten bits.
        let serial_rate = f64::from(board.baud) / 10.0 * line.bits_per_beat();
        let limit = format!(" in the core, but under {} through the serial port", BitRate(serial_rate));
        report.qualify("carries", &limit).qualify("clock", &limit).json_only("serial_rate", serial_rate);
    }
    if args.sources_only {
        report.warn(build.write_sources()?);
    } else {
        describe(&build.run()?, &mut report);
    }

    let bitstream = build.bitstream().display().to_string();
    let maker = build.vendor_tool().or(args.sources_only.then_some("yosys and nextpnr"));
    match maker {
        Some(tool) => {
            report.field_as("bitstream", (), format!("not made: run the script, which makes it with {tool}"))
        }
        None => report.field("bitstream", &*bitstream),
    };
    report.field("script", script).field("load_with", loader.command_line());
    describe_loading(&board, &mut report);
    let flashed = if args.flash { build.flash() } else { Ok(Vec::new()) };
    let flashed = flashed.map(|warnings| _ = report.warn(warnings));
    report.print_with(args.json, flashed)
}

fn describe_loading(board: &Board, report: &mut Report) {
    let (storage, text) = match board.storage() {
        Some(Storage::Flash) => (Some("flash"), "the board's flash, in place of the design that is there"),
        Some(Storage::Ram) => {
            (Some("ram"), "the FPGA's RAM, until the power goes off; the flash is left alone")
        }
        None => (
            None,
            "RAM over JTAG, or flash over DFU; add --write-sram or --write-flash to `loader` to choose",
        ),
    };
    report.field_as("loads_into", storage, text);
    if let Some(note) = &board.note {
        report.field("note", &**note);
    }
}

fn demo_verilog(setup: &Setup, board: &Board) -> String {
    format!(
        "// A Reed-Solomon {} and serial port, written by rsfec {} for the board \"{}\" at {} MHz.\n\
         // Decoder: {}\n\n{}",
        if setup.decoder.line().is_some() { "receiver" } else { "self-test" },
        env!("CARGO_PKG_VERSION"),
        board.name,
        setup.surroundings.mhz,
        setup.decoder.flags().join(" "),
        verilog(&Demo::new(setup), TOP, setup.decoder.options().family, &|_| None)
    )
}

fn describe(Built { area, routed, warnings }: &Built, report: &mut Report) {
    let capacity = routed.as_ref().map(|routed| routed.capacity);
    let share = |used: u64, available: Option<u64>| match available {
        Some(available) => format!("{used} of {available}"),
        None => format!("{used}, by yosys"),
    };
    report
        .warn(warnings.clone())
        .text_only("LUTs", share(area.logic, capacity.map(|all| all.logic)))
        .text_only("flip-flops", area.flip_flops.to_string())
        .text_only("block RAMs", share(area.block_rams, capacity.map(|all| all.block_rams)))
        .json_only("luts", area.logic)
        .json_only("flip_flops", area.flip_flops)
        .json_only("block_rams", area.block_rams);
    if let Some(routed) = routed {
        let mhz = routed.timing.mhz;
        report.text_only("timing", format!("met, up to {mhz:.1} MHz")).json_only("max_mhz", mhz);
    }
}
