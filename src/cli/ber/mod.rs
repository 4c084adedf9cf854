//! `rsfec ber`: error rates after decoding, as a table and a plot.

mod files;
mod link;

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::value_parser;
use indicatif::ProgressIterator;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::{json, Map, Value};

use self::files::Files;
use self::link::Sweep;
use super::code_args::CodeArgs;
use super::console;
use super::link_args::LinkArgs;
use super::outcome::Outcome;
use super::report::Report;
use super::transfer_args::interleave_parser;
use crate::capture::rates::plot::{self, Axis};
use crate::capture::rates::{simulate, theory, Estimate, Measurement, Rate, Scenario};
use crate::error::{Error, Result};

/// The output bit error rates at which codes are compared.
const TARGETS: [f64; 2] = [1e-12, 1e-15];
/// Without --words, a point costs at most this many symbols, so that any code takes seconds.
const DEFAULT_SYMBOLS: u64 = 50_000_000;
const INPUT_BERS: RangeInclusive<f64> = 1e-18..=0.5;
const EBN0_DB: RangeInclusive<f64> = -10.0..=20.0;
/// The depths whose thresholds are listed for a channel with bursts.
const DEPTHS: [usize; 12] = [1, 2, 3, 4, 5, 8, 12, 16, 32, 64, 128, 256];

#[derive(clap::Args)]
pub struct Args {
    /// Plot against Eb/N0, for BPSK or QPSK with hard decisions, and take --from and --to in dB. A link implies it
    #[arg(long)]
    ebn0: bool,
    /// Errors come in bursts of so many bits on average, in which half of the bits are wrong
    #[arg(long, value_name = "BITS", value_parser = parse_burst)]
    burst: Option<f64>,
    /// Words in a frame, over which a burst is spread
    #[arg(long, value_name = "I", value_parser = interleave_parser())]
    interleave: Option<usize>,
    /// The lowest input bit error rate [default: where about five of --words fail]
    #[arg(long, value_name = "BER", allow_negative_numbers = true)]
    from: Option<f64>,
    /// The highest input bit error rate [default: where nine words in ten fail]
    #[arg(long, value_name = "BER", allow_negative_numbers = true)]
    to: Option<f64>,
    /// How many rates to simulate, evenly spaced on a logarithmic scale
    #[arg(long, default_value_t = 10, value_parser = value_parser!(u32).range(1..=1000))]
    points: u32,
    /// The most words to send at each rate [default: 50 million symbols' worth]
    #[arg(long, value_parser = value_parser!(u64).range(1..))]
    words: Option<u64>,
    /// Seeds the channel
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The folder for ber.csv and ber.svg
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    link: LinkArgs,
}

fn parse_burst(text: &str) -> std::result::Result<f64, &'static str> {
    let bits = text.parse().ok().filter(|bits| (1.0..=1e6).contains(bits));
    bits.ok_or("the mean length of a burst is a number of bits from 1 to 1000000")
}

impl Args {
    fn depth(&self) -> usize {
        self.link.interleave(self.interleave).unwrap_or(1)
    }

    /// An inner code without a link stands for that of CCSDS.
    fn link(&self) -> LinkArgs {
        self.link.inner.map_or(self.link.clone(), |_| self.link.or_ccsds())
    }

    /// The code and its channel, if the range suits them.
    pub fn scenario(&self) -> Result<Scenario> {
        let (code, in_db) =
            (self.link().code(&self.code).resolve()?.code, self.ebn0 || self.link().resolve()?.is_some());
        let scenario = Scenario { code, depth: self.depth(), burst: self.burst };
        if in_db && self.burst.is_some() {
            return Err(Error::new(
                "Eb/N0 does not say how many errors an inner decoder leaves; with --burst, leave out --ebn0 and the link, and give that decoder's bit error rates",
            ));
        }
        let (least, most) = (*INPUT_BERS.start(), scenario.highest_ber());
        let (range, advice) = if in_db {
            (EBN0_DB, format!("Eb/N0 is a number of dB from {} to {}", EBN0_DB.start(), EBN0_DB.end()))
        } else {
            (
                least..=most,
                format!(
                    "a bit error rate is a number from {least:e} to {most}, such as 2e-3; for dB, add --ebn0"
                ),
            )
        };
        for (flag, value) in [("from", self.from), ("to", self.to)] {
            if value.is_some_and(|value| !range.contains(&value)) {
                return Err(Error::new(format!("--{flag} is out of range: {advice}")));
            }
        }
        if self.from.zip(self.to).is_some_and(|(from, to)| from > to) {
            return Err(Error::new("--from is above --to; swap them"));
        }
        Ok(scenario)
    }

    fn input_rates(&self, scenario: &Scenario, max_words: u64) -> Vec<f64> {
        let (code, where_words_fail) =
            (&scenario.code, |share: f64| scenario.input_ber_for(Rate::Words, share));
        let at = |db: f64| theory::input_ber_at(code, db);
        let (low, high) = if self.ebn0 { (self.to.map(at), self.from.map(at)) } else { (self.from, self.to) };
        let high = high.unwrap_or_else(|| {
            where_words_fail(0.9).max(2.0 * low.unwrap_or(0.0)).min(scenario.highest_ber())
        });
        let low = low.unwrap_or_else(|| where_words_fail(5.0 / max_words as f64).min(high / 2.0));
        let points = if low == high { 1 } else { self.points };
        let shares = (0..points).map(|i| f64::from(i) / f64::from(points.max(2) - 1));
        if self.ebn0 {
            let [from, to] = [high, low].map(|ber| theory::ebn0_db(code, ber).max(*EBN0_DB.start()));
            shares.map(|share| at(from + share * (to - from))).collect()
        } else {
            shares.map(|share| low * (high / low).powf(share)).collect()
        }
    }
}

pub fn run(args: Args) -> Result<Outcome> {
    let scenario = &args.scenario()?;
    let max_words = args.words.unwrap_or(DEFAULT_SYMBOLS / scenario.code.n().max(50) as u64);
    let files = Files::create(&args.out)?;
    if args.link().resolve()?.is_some() {
        let sweep = Sweep {
            from: args.from,
            to: args.to,
            points: args.points,
            words: args.words,
            usual_words: max_words,
            seed: args.seed,
        };
        return link::run(&args.link(), &args.code, args.depth(), &sweep, files, args.json);
    }
    let rates = args.input_rates(scenario, max_words);
    let mut random = ChaCha8Rng::seed_from_u64(args.seed);
    let points: Vec<_> =
        rates.iter().progress().map(|&rate| simulate(scenario, rate, max_words, &mut random)).collect();
    let records: Vec<_> = points.iter().map(|point| record(scenario, point)).collect();
    let axis = if args.ebn0 { Axis::EbN0 } else { Axis::InputBer };
    let mut report = Report::new(&scenario.code, args.code.resolve()?.dual_basis);
    if args.depth() > 1 && args.burst.is_none() {
        report
            .warn(["--interleave changes nothing when each bit is wrong independently; add --burst".into()]);
    }
    add_theory(&mut report, scenario);
    let depths = if args.burst.is_some() { add_depths(&mut report, scenario) } else { String::new() };
    files.write(records, &plot::render(scenario, axis, &points)?, &mut report)?;
    report.print(args.json)?;
    if !args.json {
        console::print(&format!("\n{}{depths}", table(scenario, &points)))?;
    }
    Ok(Outcome::Done)
}

fn add_theory(report: &mut Report, scenario: &Scenario) {
    let (code, mut thresholds) = (&scenario.code, Vec::new());
    if let Some(bits) = scenario.burst {
        report.field_as("burst", bits, format!("{bits} bits on average")).field("interleave", scenario.depth);
    }
    for target in TARGETS {
        let input_ber = scenario.input_ber_for(Rate::Bits, target);
        let mut text = format!("at an input BER of {input_ber:.2e}");
        let mut threshold = json!({ "output_ber": target, "input_ber": input_ber });
        if scenario.burst.is_none() {
            let (db, gain) =
                (theory::ebn0_db(code, input_ber), theory::net_coding_gain(code, input_ber, target));
            text += &format!(", a net coding gain of {gain:.2} dB, and an Eb/N0 of {db:.2} dB");
            (threshold["net_coding_gain_db"], threshold["ebn0_db"]) = (gain.into(), db.into());
        }
        report.text_only(&format!("BER {target:e}"), text);
        thresholds.push(threshold);
    }
    let chance = theory::log2_chance_within(code, code.n(), code.t()).exp2();
    report.json_only("thresholds", thresholds);
    report.field_as("miscorrection", chance, format!("{chance:.1e} of random words are accepted"));
}

/// The input that each depth can take. Adds it to the JSON, and gives it as a table.
fn add_depths(report: &mut Report, scenario: &Scenario) -> String {
    let target = TARGETS[0];
    let threshold = |depth: usize| Scenario { depth, ..scenario.clone() }.input_ber_for(Rate::Bits, target);
    let thresholds = DEPTHS.map(|depth| (depth, threshold(depth)));
    let as_json =
        |(depth, ber): (usize, f64)| json!({ "interleave": depth, "output_ber": target, "input_ber": ber });
    report.json_only("depths", thresholds.map(as_json).to_vec());
    let mut rows = vec![vec!["interleave".to_owned(), format!("input BER for {target:e}")]];
    rows.extend(thresholds.map(|(depth, ber)| vec![depth.to_string(), format!("{ber:.2e}")]));
    format!("\n\n{}", console::table(&rows))
}

/// A point as a JSON object and as a row of the CSV.
fn record(scenario: &Scenario, point: &Measurement) -> Map<String, Value> {
    let mut record = Map::new();
    record.insert("input_ber".into(), point.input_ber.into());
    record.insert("words".into(), point.words.into());
    record.insert("flagged_words".into(), point.flagged_words.into());
    record.insert("miscorrected_words".into(), point.miscorrected_words.into());
    for (name, Estimate { rate, low, high }, exact) in [
        ("wer", point.word_errors, scenario.output(Rate::Words, point.input_ber)),
        ("ber", point.bit_errors, scenario.output(Rate::Bits, point.input_ber)),
    ] {
        for (suffix, value) in [("", rate), ("_low", low), ("_high", high), ("_theory", exact)] {
            record.insert(format!("output_{name}{suffix}"), value.into());
        }
    }
    record.extend(ebn0_db(scenario, point).map(|db| ("ebn0_db".into(), db.into())));
    record
}

fn ebn0_db(scenario: &Scenario, point: &Measurement) -> Option<f64> {
    scenario.burst.is_none().then(|| theory::ebn0_db(&scenario.code, point.input_ber))
}

fn table(scenario: &Scenario, points: &[Measurement]) -> String {
    let heading =
        ["input BER", "words", "flagged", "miscorrected", "output BER", "95% interval", "bounded distance"];
    let mut rows = vec![heading.map(String::from).to_vec()];
    rows.extend(points.iter().map(|point| {
        vec![
            format!("{:.2e}", point.input_ber),
            point.words.to_string(),
            point.flagged_words.to_string(),
            point.miscorrected_words.to_string(),
            format!("{:.2e}", point.bit_errors.rate),
            format!("{:.2e} to {:.2e}", point.bit_errors.low, point.bit_errors.high),
            format!("{:.2e}", scenario.output(Rate::Bits, point.input_ber)),
        ]
    }));
    if scenario.burst.is_none() {
        let column = points.iter().filter_map(|point| ebn0_db(scenario, point)).map(|db| format!("{db:.2}"));
        rows.iter_mut()
            .zip(["Eb/N0, dB".to_owned()].into_iter().chain(column))
            .for_each(|(row, cell)| row.push(cell));
    }
    console::table(&rows)
}
