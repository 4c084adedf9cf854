//! `rsfec ber` with a link: the frames that it loses against Eb/N0.

use indicatif::ProgressIterator;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::{json, Map, Value};

use super::files::Files;
use crate::capture::rates::link::{simulate, LinkMeasurement};
use crate::capture::rates::{plot, theory, Estimate, Rate, Scenario};
use crate::cli::code_args::CodeArgs;
use crate::cli::console;
use crate::cli::link_args::{self, LinkArgs};
use crate::cli::outcome::Outcome;
use crate::cli::report::Report;
use crate::error::{Error, Result};
use crate::ip::cores::Options;
use crate::link::Line;

/// The width in dB of a sweep whose ends were not given. The curve falls by four decades in it.
const SPAN: f64 = 0.9;
/// A word takes so much longer over a link, bit by bit, that a point gets this share of the usual words.
const SLOWDOWN: u64 = 20;

pub struct Sweep {
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub points: u32,
    pub words: Option<u64>,
    pub usual_words: u64,
    pub seed: u64,
}

impl Sweep {
    fn ebn0s_db(&self, line: &Line) -> Vec<f64> {
        // About where half of the frames are lost. With soft values, an inner code's rate sets that.
        let start = match line.inner {
            Some(inner) => {
                1.7 + 6.0 * (inner.rate.value() - 0.5) + if inner.soft_bits == 1 { 2.0 } else { 0.0 }
            }
            None => {
                let scenario = Scenario { code: line.format.code.clone(), depth: 1, burst: None };
                theory::ebn0_db(&scenario.code, scenario.input_ber_for(Rate::Words, 0.5))
            }
        };
        let from = self.from.or(self.to.map(|to| start.min(to - SPAN))).unwrap_or(start);
        let to = self.to.unwrap_or(from + SPAN);
        let points = if from == to { 1 } else { self.points };
        (0..points).map(|i| from + (to - from) * f64::from(i) / f64::from(points.max(2) - 1)).collect()
    }
}

pub fn run(
    flags: &LinkArgs,
    code: &CodeArgs,
    depth: usize,
    sweep: &Sweep,
    files: Files,
    json: bool,
) -> Result<Outcome> {
    let (code, link) =
        (flags.code(code).resolve()?, flags.resolve()?.ok_or_else(|| Error::new("there is no link"))?);
    let line =
        flags.coded(Options { interleave: Some(depth), ..Options::default() })?.line(&link, &code.code)?;
    let words = sweep.words.unwrap_or(sweep.usual_words / SLOWDOWN);
    let mut random = ChaCha8Rng::seed_from_u64(sweep.seed);
    let measure = |&db: &f64| simulate(&line, code.dual_basis, db, words.div_ceil(depth as u64), &mut random);
    let points: Vec<_> = sweep.ebn0s_db(&line).iter().progress().map(measure).collect();

    let mut report = Report::new(&code.code, code.dual_basis);
    link_args::describe(&line, report.field("interleave", depth));
    let inner = line
        .inner
        .map_or(String::new(), |inner| format!(", inner rate {}, {} soft bits", inner.rate, inner.soft_bits));
    let title = format!("RS({},{}) at depth {depth}{inner}", code.code.n(), code.code.k());
    let records = points.iter().map(|point| record(point, depth as u64)).collect();
    files.write(records, &plot::render_link(&title, &points)?, &mut report)?;
    report.print(json)?;
    if !json {
        console::print(&format!("\n{}", table(&points)))?;
    }
    Ok(Outcome::Done)
}

fn record(point: &LinkMeasurement, depth: u64) -> Map<String, Value> {
    let Estimate { rate, low, high } = point.frame_errors();
    let fields = [
        ("input_ber", json!(point.input_ber)),
        ("words", json!(point.frames * depth)),
        ("frames", json!(point.frames)),
        ("lost_frames", json!(point.lost_frames)),
        ("wrong_frames", json!(point.wrong_frames)),
        ("output_fer", json!(rate)),
        ("output_fer_low", json!(low)),
        ("output_fer_high", json!(high)),
        ("ebn0_db", json!(point.ebn0_db)),
    ];
    fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn table(points: &[LinkMeasurement]) -> String {
    let heading = ["Eb/N0, dB", "channel BER", "frames", "lost", "wrong", "frame error rate", "95% interval"];
    let row = |point: &LinkMeasurement| {
        let Estimate { rate, low, high } = point.frame_errors();
        let counts = [point.frames, point.lost_frames, point.wrong_frames].map(|count| count.to_string());
        let rates = [format!("{rate:.2e}"), format!("{low:.2e} to {high:.2e}")];
        [&[format!("{:.2}", point.ebn0_db), format!("{:.2e}", point.input_ber)][..], &counts, &rates].concat()
    };
    console::table(
        &[heading.map(String::from).to_vec()].into_iter().chain(points.iter().map(row)).collect::<Vec<_>>(),
    )
}
