//! What rsfec knows of a board.

use crate::error::{Error, Result};
use crate::fpga::demo::pll::{PllKind, PllSettings};
use crate::fpga::demo::Surroundings;
use crate::fpga::device::Device;

/// A board, checked.
#[derive(Clone, Debug)]
pub struct Board {
    pub name: String,
    pub description: String,
    /// Where the pins were looked up.
    pub source: String,
    /// What a user has to know before loading the board.
    pub note: Option<String>,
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

/// Where a loader puts a bitstream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Flash,
    Ram,
}

impl Board {
    /// What the loader writes to. If its arguments do not say, that depends on the cable, but for an iCE40.
    pub fn storage(&self) -> Option<Storage> {
        let has = |flags: &[&str]| self.loader.iter().any(|arg| flags.contains(&arg.as_str()));
        if has(&["-f", "--write-flash", "--external-flash", "--dfu"]) {
            Some(Storage::Flash)
        } else if has(&["-m", "--write-sram"]) {
            Some(Storage::Ram)
        } else {
            matches!(self.device, Device::Ice40 { .. }).then_some(Storage::Flash)
        }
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
        let refusal = |reason: &str| {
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
        PllSettings::find(kind, oscillator, mhz).ok_or_else(|| {
            let rates: Vec<f64> = PllSettings::all(kind, oscillator).iter().map(PllSettings::mhz).collect();
            // Rounded up, so that either end can be typed as it stands.
            let end = |pick: fn(f64, f64) -> f64| {
                rates.iter().copied().reduce(pick).map(|mhz| (mhz * 1e3).ceil() / 1e3)
            };
            match end(f64::min).zip(end(f64::max)) {
                Some((least, most)) => {
                    refusal(&format!("that is out of the PLL's range of {least} to {most} MHz"))
                }
                None => refusal("the board's oscillator is out of the PLL's range"),
            }
        })
    }
}
