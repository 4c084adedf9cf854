//! Development boards, each described by a TOML file.

use std::collections::BTreeSet;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use super::device::{Device, Family};
use super::toml_file::TomlFile;
use crate::demo::pll::{PllKind, PllSettings};
use crate::demo::Surroundings;
use crate::error::{Error, Result};

macro_rules! boards {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../boards/", $name, ".toml")))),*] };
}

const BUILT_IN: [(&str, &str); 7] = boards![
    "icebreaker",
    "ice40-hx8k",
    "ulx3s-85f",
    "ecp5-evn",
    "tang-nano-20k",
    "arty-a7-100t",
    "spartan3e-starter"
];

const ICE40_PARTS: [&str; 12] =
    ["lp384", "lp1k", "lp4k", "lp8k", "hx1k", "hx4k", "hx8k", "up3k", "up5k", "u1k", "u2k", "u4k"];
const ECP5_PARTS: [&str; 10] =
    ["12k", "25k", "45k", "85k", "um-25k", "um-45k", "um-85k", "um5g-25k", "um5g-45k", "um5g-85k"];

/// A board, checked.
#[derive(Clone, Debug)]
pub struct Board {
    pub name: String,
    pub description: String,
    /// Where the pins were looked up.
    pub source: String,
    pub device: Device,
    pub oscillator_mhz: f64,
    /// Whether the clock comes in on the pad that belongs to an iCE40's PLL.
    pub pll_pad: bool,
    /// The pin of each port of the demo. The clock is first.
    pub pins: Vec<Pin>,
    pub leds_active_low: bool,
    pub baud: u32,
    /// The demo's lanes when no code is given.
    pub lanes: usize,
    /// The demo's clock rate.
    pub mhz: f64,
    /// openFPGALoader's arguments.
    pub loader: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Pin {
    pub port: &'static str,
    pub site: String,
    pub io_standard: String,
}

impl Board {
    pub fn built_in() -> impl Iterator<Item = Self> {
        let parse =
            |(name, text)| Self::parse(name, &TomlFile::new(name, text)).expect("built-in boards are valid");
        BUILT_IN.into_iter().map(parse)
    }

    /// A built-in board by its name, or else the user's file.
    pub fn find(name_or_path: &Path) -> Result<Self> {
        let wanted = name_or_path.to_string_lossy().to_lowercase().replace('_', "-");
        if let Some(board) = Self::built_in().find(|board| board.name == wanted) {
            return Ok(board);
        }
        if !name_or_path.exists() && name_or_path.file_stem() == Some(name_or_path.as_os_str()) {
            let names = BUILT_IN.map(|(name, _)| name).join(", ");
            return Err(Error::new(format!(
                "there is no board `{}`; give one of {names}, or the path of a board file",
                name_or_path.display()
            )));
        }
        let name = name_or_path.file_stem().unwrap_or_default().to_string_lossy();
        Self::parse(&name.replace(char::is_control, " "), &TomlFile::read(name_or_path)?)
    }

    /// The board as a demo sees it that runs at `mhz`, or as little below that as the PLL allows.
    pub fn surroundings(&self, mhz: f64) -> Result<Surroundings> {
        let pll = if mhz == self.oscillator_mhz { None } else { Some(self.pll(mhz)?) };
        Ok(Surroundings {
            mhz: pll.map_or(mhz, |pll| (pll.mhz() * 1e6).round() / 1e6),
            pll,
            baud: self.baud,
            leds_active_low: self.leds_active_low,
            hold_high: self.pins.iter().any(|pin| pin.port == "hold_high"),
        })
    }

    fn pll(&self, mhz: f64) -> Result<PllSettings> {
        let oscillator = self.oscillator_mhz;
        let refusal = |reason| {
            Error::new(format!(
                "cannot make {mhz} MHz on {}: {reason}; --mhz {oscillator} needs no PLL",
                self.name
            ))
        };
        let kind = match &self.device {
            Device::Ice40 { .. } if self.pll_pad => PllKind::Ice40Pad,
            Device::Ice40 { .. } => PllKind::Ice40Core,
            Device::Ecp5 { .. } => PllKind::Ecp5,
            Device::Gowin { die, .. } if die.starts_with("GW2A") => PllKind::Gowin,
            _ => return Err(refusal("the demo has no PLL for this part")),
        };
        PllSettings::find(kind, oscillator, mhz).ok_or_else(|| refusal("that is out of the PLL's range"))
    }

    fn parse(name: &str, file: &TomlFile) -> Result<Self> {
        let BoardFile { description, source, loader, hold_high, fpga, clock, uart, leds, demo } =
            file.parse()?;
        let mut ports = vec![
            ("clk_in", &clock.pin, &clock.io_standard),
            ("uart_rx", &uart.rx, &uart.io_standard),
            ("uart_tx", &uart.tx, &uart.io_standard),
            ("led_alive", &leds.alive, &leds.io_standard),
            ("led_pass", &leds.pass, &leds.io_standard),
            ("led_fail", &leds.fail, &leds.io_standard),
        ];
        ports.extend(hold_high.iter().map(|site| ("hold_high", site, &uart.io_standard)));
        let mut taken = BTreeSet::new();
        if let Some((_, site, _)) = ports.iter().find(|(_, site, _)| !taken.insert(site.get_ref().upper())) {
            return Err(file.error(site.span(), "another signal has this pin already"));
        }
        let pin = |(port, site, io_standard): (_, &Spanned<Word>, &Option<Word>)| Pin {
            port,
            site: site.get_ref().upper(),
            io_standard: io_standard.as_ref().map_or("LVCMOS33".into(), Word::upper),
        };
        if loader.get_ref().iter().any(|arg| arg.contains(char::is_control)) {
            return Err(file.error(loader.span(), "an argument holds a control character"));
        }
        let oscillator_mhz = within(file, &clock.mhz, 1.0, 500.0)?;
        Ok(Self {
            name: name.into(),
            description: description.replace(char::is_control, " "),
            source,
            device: device(file, &fpga)?,
            oscillator_mhz,
            pll_pad: clock.pll_pad,
            pins: ports.into_iter().map(pin).collect(),
            leds_active_low: leds.active_low,
            baud: uart.baud.map_or(Ok(115_200), |baud| within(file, &baud, 1_200, 12_000_000))?,
            lanes: demo.lanes.map_or(Ok(1), |lanes| within(file, &lanes, 1, 128))?,
            mhz: demo.mhz.map_or(Ok(oscillator_mhz), |mhz| within(file, &mhz, 1.0, 500.0))?,
            loader: loader.into_inner(),
        })
    }
}

fn within<T: Copy + PartialOrd + std::fmt::Display>(
    file: &TomlFile,
    value: &Spanned<T>,
    low: T,
    high: T,
) -> Result<T> {
    let checked = Some(*value.get_ref()).filter(|value| (low..=high).contains(value));
    checked.ok_or_else(|| file.error(value.span(), &format!("expected a number from {low} to {high}")))
}

fn device(file: &TomlFile, table: &Spanned<Fpga>) -> Result<Device> {
    let fpga = table.get_ref();
    let part = &fpga.part.get_ref().0;
    let needed = |key: &str, value: &Option<Word>| {
        let missing = || file.error(table.span(), &format!("missing field `{key}`, which this family needs"));
        value.as_ref().map(Word::upper).ok_or_else(missing)
    };
    let one_of = |parts: &[&str]| {
        let unknown = || file.error(fpga.part.span(), &format!("expected one of {}", parts.join(", ")));
        Some(part.to_lowercase()).filter(|part| parts.contains(&part.as_str())).ok_or_else(unknown)
    };
    Ok(match fpga.family {
        Family::Ice40 => Device::Ice40 {
            part: one_of(&ICE40_PARTS)?,
            package: needed("package", &fpga.package)?.to_lowercase(),
        },
        Family::Ecp5 => {
            let part = one_of(&ECP5_PARTS)?;
            // The 5G parts come in one grade only.
            let slowest = if part.starts_with("um5g") { 8 } else { 6 };
            let speed = fpga.speed.as_ref().map_or(Ok(slowest), |speed| within(file, speed, slowest, 8))?;
            Device::Ecp5 { part, package: needed("package", &fpga.package)?, speed }
        }
        Family::Gowin => Device::Gowin { part: part.to_uppercase(), die: needed("die", &fpga.die)? },
        Family::Xc7 => Device::Xc7 { part: part.clone() },
        Family::Xc3se => Device::Xc3se { part: part.clone() },
    })
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BoardFile {
    #[serde(default)]
    description: String,
    #[serde(default)]
    source: String,
    loader: Spanned<Vec<String>>,
    hold_high: Option<Spanned<Word>>,
    fpga: Spanned<Fpga>,
    clock: Clock,
    uart: Uart,
    leds: Leds,
    #[serde(default)]
    demo: Demo,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Fpga {
    family: Family,
    part: Spanned<Word>,
    package: Option<Word>,
    speed: Option<Spanned<u8>>,
    die: Option<Word>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Clock {
    pin: Spanned<Word>,
    mhz: Spanned<f64>,
    #[serde(default)]
    pll_pad: bool,
    io_standard: Option<Word>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Uart {
    rx: Spanned<Word>,
    tx: Spanned<Word>,
    baud: Option<Spanned<u32>>,
    io_standard: Option<Word>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Leds {
    alive: Spanned<Word>,
    pass: Spanned<Word>,
    fail: Spanned<Word>,
    #[serde(default)]
    active_low: bool,
    io_standard: Option<Word>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Demo {
    lanes: Option<Spanned<usize>>,
    mhz: Option<Spanned<f64>>,
}

/// A pin, part or standard. These go into constraints and Tcl, where punctuation would be code.
#[derive(Deserialize)]
#[serde(try_from = "toml::Value")]
struct Word(String);

impl Word {
    fn upper(&self) -> String {
        self.0.to_uppercase()
    }
}

impl TryFrom<toml::Value> for Word {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> std::result::Result<Self, Self::Error> {
        let text = match value {
            toml::Value::String(text) => text.trim().to_owned(),
            toml::Value::Integer(number) => number.to_string(),
            _ => String::new(),
        };
        let is_word = text.starts_with(|first: char| first.is_ascii_alphanumeric())
            && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-/".contains(c));
        is_word.then_some(Self(text)).ok_or("expected a name of letters and digits, such as \"B12\"")
    }
}
