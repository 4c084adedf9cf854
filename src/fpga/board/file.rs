//! A board's file: its keys, and what their values may be.

use std::collections::BTreeSet;

use serde::Deserialize;
use toml::Spanned;

use super::description::{Board, Pin};
use crate::error::Result;
use crate::fpga::device::{Device, Family};
use crate::fpga::toml_file::TomlFile;

const ICE40_PARTS: [&str; 12] =
    ["lp384", "lp1k", "lp4k", "lp8k", "hx1k", "hx4k", "hx8k", "up3k", "up5k", "u1k", "u2k", "u4k"];
const ECP5_PARTS: [&str; 10] =
    ["12k", "25k", "45k", "85k", "um-25k", "um-45k", "um-85k", "um5g-25k", "um5g-45k", "um5g-85k"];

pub fn parse(name: &str, file: &TomlFile) -> Result<Board> {
    let BoardFile { description, source, note, loader, hold_high, fpga, clock, uart, leds, demo } =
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
    Ok(Board {
        name: name.into(),
        description: description.replace(char::is_control, " "),
        source,
        note: note.map(|note| note.replace(char::is_control, " ")),
        device: device(file, &fpga)?,
        oscillator_mhz,
        pll_pad: clock.pll_pad,
        pins: ports.into_iter().map(pin).collect(),
        leds_active_low: leds.active_low,
        baud: uart.baud.map_or(Ok(115_200), |baud| within(file, &baud, 1_200, 12_000_000))?,
        lanes: demo.lanes.map_or(Ok(1), |lanes| within(file, &lanes, 1, 256))?,
        mhz: demo.mhz.map_or(Ok(oscillator_mhz), |mhz| within(file, &mhz, 1.0, 500.0))?,
        loader: loader.into_inner(),
    })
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
    note: Option<String>,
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
