//! What was measured of one core.

use serde::{Deserialize, Serialize};

use super::area::{Area, Stage};
use super::nextpnr::Timing;

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Measurement {
    pub area: Area,
    pub timing: Option<Timing>,
    pub stages: Vec<Stage>,
    pub asic: Option<AsicFigures>,
}

impl Measurement {
    /// Such as "solver 5120 (61%), search 3270 (39%)".
    pub fn stage_shares(&self) -> String {
        let total: u64 = self.stages.iter().map(|stage| stage.area.logic).sum();
        let share = |Stage { name, area }: &Stage| {
            format!("{name} {} ({:.0}%)", area.logic, 100.0 * area.logic as f64 / total as f64)
        };
        self.stages.iter().filter(|stage| stage.area.logic > 0).map(share).collect::<Vec<_>>().join(", ")
    }
}

/// What only an ASIC estimate has.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub struct AsicFigures {
    /// The bits of RAM, which area, delay and power leave out. ROMs are counted as logic.
    pub ram_bits: u64,
    /// Power at the highest clock rate.
    pub milliwatts: f64,
}
