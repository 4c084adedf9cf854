//! What rsfec knows of a board.

use crate::demo::pll::{PllKind, PllSettings};
use crate::demo::Surroundings;
use crate::error::{Error, Result};
use crate::flow::device::Device;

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
}
