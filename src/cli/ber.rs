//! `rsfec ber`: error rates after decoding, as a table and a plot.

use std::path::PathBuf;

use clap::value_parser;
use indicatif::ProgressIterator;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::{Map, Value};

use super::code_args::CodeArgs;
use super::console;
use super::outcome::Outcome;
use super::report::Report;
use crate::code::Code;
use crate::error::{Error, Result};
use crate::files::folder;
use crate::files::output::{self, OutputFile};
use crate::files::rate_plot;
use crate::model::rates::{simulate, theory, Estimate, Measurement};
use crate::model::Codec;

/// The output bit error rates at which codes are compared.
const TARGETS: [f64; 2] = [1e-12, 1e-15];
/// Without --words, a point costs at most this many symbols, so that any code takes seconds.
const DEFAULT_SYMBOLS: u64 = 50_000_000;

#[derive(clap::Args)]
pub struct Args {
    /// The lowest input bit error rate [default: where about five of --words fail]
    #[arg(long, value_name = "BER", value_parser = parse_rate)]
    from: Option<f64>,
    /// The highest input bit error rate [default: where nine words in ten fail]
    #[arg(long, value_name = "BER", value_parser = parse_rate)]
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
    pub code: CodeArgs,
}

fn parse_rate(text: &str) -> std::result::Result<f64, &'static str> {
    let rate = text.parse().ok().filter(|rate| (1e-18..=0.5).contains(rate));
    rate.ok_or("a bit error rate is a number from 1e-18 to 0.5, such as 2e-3")
}

impl Args {
    fn input_rates(&self, code: &Code, max_words: u64) -> Result<Vec<f64>> {
        let where_words_fail = |share: f64| theory::input_ber_for(code, theory::word_error_rate, share);
        let to =
            self.to.unwrap_or_else(|| where_words_fail(0.9).max(2.0 * self.from.unwrap_or(0.0)).min(0.5));
        let from = self.from.unwrap_or_else(|| where_words_fail(5.0 / max_words as f64).min(to / 2.0));
        if from > to {
            return Err(Error::new(format!("--from {from:e} is above --to {to:e}; swap them")));
        }
        let points = if from == to { 1 } else { self.points };
        Ok((0..points)
            .map(|i| from * (to / from).powf(f64::from(i) / f64::from(points.max(2) - 1)))
            .collect())
    }
}

pub fn run(args: Args) -> Result<Outcome> {
    let resolved = args.code.resolve()?;
    let code = &resolved.code;
    let max_words = args.words.unwrap_or(DEFAULT_SYMBOLS / code.n().max(50) as u64);
    let rates = args.input_rates(code, max_words)?;
    folder::create(&args.out)?;
    let (csv_path, svg_path) = (args.out.join("ber.csv"), args.out.join("ber.svg"));
    let (mut csv_file, mut svg_file) = (OutputFile::create(&csv_path)?, OutputFile::create(&svg_path)?);

    let (codec, mut random) = (Codec::new(code), ChaCha8Rng::seed_from_u64(args.seed));
    let points: Vec<_> =
        rates.iter().progress().map(|&rate| simulate(&codec, rate, max_words, &mut random)).collect();
    let records: Vec<_> = points.iter().map(|point| record(code, point)).collect();
    csv_file.put(csv(&records).as_bytes())?;
    svg_file.put(rate_plot::render(code, &points)?.as_bytes())?;
    let (_lock, mut warnings) = (folder::lock(&args.out), Vec::new());
    output::commit_after([csv_file, svg_file], || {
        for (path, mark) in [(&csv_path, "input_ber,words,flagged_words"), (&svg_path, rate_plot::X_LABEL)] {
            warnings.extend(folder::set_aside_unless_marked(path, mark)?);
        }
        Ok(())
    })?;

    let mut report = Report::new(code, resolved.dual_basis);
    add_theory(report.warn(warnings), code);
    report.field("csv", csv_path.to_string_lossy()).field("svg", svg_path.to_string_lossy());
    report.json_only("points", records).print(args.json)?;
    if !args.json {
        console::print(&format!("\n{}", table(code, &points)))?;
    }
    Ok(Outcome::Done)
}

fn add_theory(report: &mut Report, code: &Code) {
    let mut thresholds = Vec::new();
    for target in TARGETS {
        let input_ber = theory::input_ber_for(code, theory::bit_error_rate, target);
        let gain = theory::net_coding_gain(code, target);
        let text = format!("at an input BER of {input_ber:.2e}, a net coding gain of {gain:.2} dB");
        report.text_only(&format!("BER {target:e}"), text);
        thresholds.push(
            serde_json::json!({ "output_ber": target, "input_ber": input_ber, "net_coding_gain_db": gain }),
        );
    }
    let chance = theory::log2_chance_within(code, code.n(), code.t()).exp2();
    report.json_only("thresholds", thresholds);
    report.field_as("miscorrection", chance, format!("{chance:.1e} of random words are accepted"));
}

/// A point as a JSON object and as a row of the CSV.
fn record(code: &Code, point: &Measurement) -> Map<String, Value> {
    let mut record = Map::new();
    record.insert("input_ber".into(), point.input_ber.into());
    record.insert("words".into(), point.words.into());
    record.insert("flagged_words".into(), point.flagged_words.into());
    record.insert("miscorrected_words".into(), point.miscorrected_words.into());
    for (name, Estimate { rate, low, high }, exact) in [
        ("wer", point.word_errors, theory::word_error_rate(code, point.input_ber)),
        ("ber", point.bit_errors, theory::bit_error_rate(code, point.input_ber)),
    ] {
        for (suffix, value) in [("", rate), ("_low", low), ("_high", high), ("_theory", exact)] {
            record.insert(format!("output_{name}{suffix}"), value.into());
        }
    }
    record
}

fn csv(records: &[Map<String, Value>]) -> String {
    let cell = |value: &Value| match value.as_f64() {
        Some(rate) if value.is_f64() => format!("{rate:.4e}"),
        _ => value.to_string(),
    };
    let heading = records[0].keys().cloned().collect::<Vec<_>>();
    let rows = records.iter().map(|record| record.values().map(cell).collect());
    [heading].into_iter().chain(rows).map(|row| row.join(",") + "\n").collect()
}

fn table(code: &Code, points: &[Measurement]) -> String {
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
            format!("{:.2e}", theory::bit_error_rate(code, point.input_ber)),
        ]
    }));
    console::table(&rows)
}
