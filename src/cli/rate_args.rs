//! The flags that say how fast a core has to be, other than by its lanes.

use super::report::Report;
use crate::error::Error;
use crate::ip::cores::{BitRate, Plan};

#[derive(clap::Args, Clone, Debug, Default)]
pub struct RateArgs {
    /// One lane that need only take a symbol every C cycles, for a smaller decoder
    #[arg(long, help_heading = "Core", value_name = "C")]
    pub cycles_per_symbol: Option<usize>,
    /// Pick the smallest core that carries R bits of message a second, such as 9600, 50M or 2.5G
    #[arg(long, help_heading = "Core", value_name = "R", value_parser = parse_rate)]
    #[arg(conflicts_with_all = ["lanes", "cycles_per_symbol"])]
    pub rate: Option<f64>,
    /// Pick the smallest decoder whose latency is at most N cycles, or with --mhz, a time such as 200ns or 1.5us
    #[arg(long, help_heading = "Core", value_name = "N", value_parser = parse_latency)]
    pub max_latency: Option<Latency>,
    /// The clock rate, for --rate and --max-latency. In `build` it is the demo's, and by default the board's
    #[arg(long, help_heading = "Core", value_name = "F")]
    pub mhz: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub enum Latency {
    Cycles(usize),
    Nanoseconds(f64),
}

impl RateArgs {
    /// The limit on the latency, in whole cycles.
    pub fn most_cycles(&self) -> Result<Option<usize>, Error> {
        /// A time that is a whole number of cycles must not lose one to a rounding error.
        const ROUNDING: f64 = 1e-9;
        match (self.max_latency, self.mhz) {
            (None, _) => Ok(None),
            (Some(Latency::Cycles(cycles)), _) => Ok(Some(cycles)),
            (Some(Latency::Nanoseconds(time)), Some(mhz)) => Ok(Some((time * mhz / 1e3 + ROUNDING) as usize)),
            (Some(Latency::Nanoseconds(_)), None) => {
                Err(Error::new("--max-latency as a time needs the core's clock; add it, as in --mhz 100"))
            }
        }
    }

    /// Whether they take the place of `--lanes`.
    pub fn sets_lanes(&self) -> bool {
        self.cycles_per_symbol.is_some() || self.rate.is_some()
    }
}

fn parse_latency(text: &str) -> Result<Latency, String> {
    let time = |(unit, nanoseconds): (&str, f64)| {
        let count: f64 = text.strip_suffix(unit)?.trim_end().parse().ok()?;
        (count.is_finite() && count > 0.0).then_some(Latency::Nanoseconds(count * nanoseconds))
    };
    let units = [("ns", 1.0), ("us", 1e3), ("µs", 1e3), ("μs", 1e3), ("ms", 1e6), ("s", 1e9)];
    let latency = text.parse().ok().map(Latency::Cycles).or_else(|| units.into_iter().find_map(time));
    latency.ok_or_else(|| "give whole cycles, such as 60, or a time, such as 200ns, 1.5us or 2ms".to_owned())
}

fn parse_rate(text: &str) -> Result<f64, String> {
    let prefixes = [("k", "e3"), ("K", "e3"), ("M", "e6"), ("G", "e9"), ("T", "e12")];
    let scaled =
        prefixes.iter().find_map(|(prefix, power)| Some(format!("{}{power}", text.strip_suffix(prefix)?)));
    let rate =
        scaled.as_deref().unwrap_or(text).parse().ok().filter(|rate: &f64| rate.is_finite() && *rate > 0.0);
    rate.ok_or_else(|| "give bits a second, above 0, such as 9600, 64k, 50M or 2.5G".to_owned())
}

/// Says what was chosen for a rate, and what that really carries.
pub fn describe(plan: &Plan, report: &mut Report) {
    let options = plan.options();
    report.json_only("cycles_per_symbol", options.cycles_per_symbol);
    if let (Some(rate), Some(mhz), Some(carried)) = (options.rate, options.mhz, plan.carried_rate()) {
        let chosen = match options.cycles_per_symbol {
            Some(cycles) => format!("--cycles-per-symbol {cycles}"),
            None => format!("--lanes {}", options.lanes),
        };
        report
            .text_only("chosen", format!("{chosen}, for {} at {mhz} MHz", BitRate(rate)))
            .text_only("carries", format!("{} of message", BitRate(carried)))
            .json_only("lanes", options.lanes)
            .json_only("requested_rate", rate)
            .json_only("carried_rate", carried);
    }
}
