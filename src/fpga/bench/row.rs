//! One core's results.

use serde::Serialize;

use crate::fpga::measure::Method;
use crate::fpga::measurement::Measurement;
use crate::ip::cores::Plan;

/// What a core does in a clock cycle, which its clock rate turns into Gb/s and ns.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Rates {
    /// Message bits a cycle, at full rate.
    pub information_bits: f64,
    /// Codeword bits a cycle, at full rate.
    pub line_bits: f64,
    /// In cycles.
    pub latency: usize,
    /// The limit on that, for a core that was chosen from one.
    pub max_latency: Option<usize>,
    /// Bits a second, for a core that was chosen from a rate.
    pub requested_rate: Option<f64>,
    pub carried_rate: Option<f64>,
}

impl Rates {
    pub fn of(plan: &Plan) -> Self {
        let information_bits = plan.information_per_cycle();
        let line_bits = information_bits * plan.code().n() as f64 / plan.code().k() as f64;
        Self {
            information_bits,
            line_bits,
            latency: plan.latency(),
            max_latency: plan.options().max_latency,
            requested_rate: plan.options().rate,
            carried_rate: plan.carried_rate(),
        }
    }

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
