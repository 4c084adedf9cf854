//! One core's results, and the folder that keeps them between runs.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::error::{Error, Result};
use crate::files::output;
use crate::flow::measure::{Measurement, Method};

/// What a core does in a clock cycle, which its clock rate turns into Gb/s and ns.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Rates {
    /// Message bits a cycle, at full rate.
    pub information_bits: f64,
    /// Codeword bits a cycle, at full rate.
    pub line_bits: f64,
    /// In cycles.
    pub latency: usize,
}

impl Rates {
    pub fn gbps(&self, mhz: f64) -> f64 {
        self.information_bits * mhz / 1e3
    }

    pub fn line_gbps(&self, mhz: f64) -> f64 {
        self.line_bits * mhz / 1e3
    }

    pub fn latency_ns(&self, mhz: f64) -> f64 {
        self.latency as f64 * 1e3 / mhz
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub name: String,
    pub flags: String,
    #[serde(flatten)]
    pub method: Method,
    pub tools: Vec<String>,
    #[serde(flatten)]
    pub rates: Rates,
    #[serde(flatten)]
    pub measurement: Measurement,
    pub simulated_cycles_per_second: Option<f64>,
}

impl Row {
    pub fn mhz(&self) -> Option<f64> {
        self.measurement.timing.as_ref().map(|timing| timing.mhz)
    }

    pub fn gbps(&self) -> Option<f64> {
        self.mhz().map(|mhz| self.rates.gbps(mhz))
    }
}

/// The place of one measurement. Its name is a hash of all that the result depends on.
pub struct Store(PathBuf);

impl Store {
    pub fn new(folder: &Path, verilog: &str, method: &Method, tools: &[String]) -> Self {
        let mut hasher = DefaultHasher::new();
        (verilog, method, tools, env!("CARGO_PKG_VERSION")).hash(&mut hasher);
        Self(folder.join("runs").join(format!("{:016x}", hasher.finish())))
    }

    /// Where the tools' files belong.
    pub fn folder(&self) -> &Path {
        &self.0
    }

    /// The finished measurement, if there is one.
    pub fn load(&self) -> Option<Measurement> {
        serde_json::from_slice(&fs::read(self.file()).ok()?).ok()
    }

    pub fn save(&self, measurement: &Measurement) -> Result<()> {
        let json =
            serde_json::to_string_pretty(measurement).map_err(|cause| Error::new(cause.to_string()))?;
        output::write(&self.file(), json)
    }

    fn file(&self) -> PathBuf {
        self.0.join("measurement.json")
    }
}
