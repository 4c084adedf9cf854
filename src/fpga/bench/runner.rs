//! Measuring cores, and keeping each result so that an interrupted run resumes.

use std::collections::hash_map::{self, HashMap};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Entry, Rates, Row};
use crate::capture::files::folder;
use crate::capture::files::output::{self, OutputFile};
use crate::code::model::FrameCodec;
use crate::error::Result;
use crate::fpga::measure::{Method, TOP};
use crate::fpga::measurement::Measurement;
use crate::ip::cores::{Kind, Plan};
use crate::ip::export;
use crate::ip::sim::{Channel, Driver, Pace};

const RESULT: &str = "measurement.json";
const SIMULATION_TIME: Duration = Duration::from_millis(500);

pub struct Runner {
    folder: PathBuf,
    tools: HashMap<Method, Vec<String>>,
}

impl Runner {
    /// Checks that the tools for `cores` are there, before any is run.
    pub fn new(folder: &Path, cores: &[Entry]) -> Result<Self> {
        let mut tools = HashMap::new();
        for method in cores.iter().flat_map(Entry::methods) {
            if let hash_map::Entry::Vacant(versions) = tools.entry(method) {
                versions.insert(method.tool_versions()?);
            }
        }
        folder::create(folder)?;
        Ok(Self { folder: folder.into(), tools })
    }

    /// The row of a core that was measured before, with the same Verilog, method and tools.
    pub fn finished(&self, core: &Entry, plan: &Plan) -> Option<Row> {
        let verilog = export::core_verilog(plan, TOP);
        let runs =
            core.methods().into_iter().map(|method| Some((method, self.stored(core, method, &verilog)?)));
        Some(self.row(core, plan, runs.collect::<Option<_>>()?))
    }

    pub fn measure(&self, core: &Entry, plan: &Plan) -> Result<Row> {
        let verilog = export::core_verilog(plan, TOP);
        let run = |method: Method| {
            if let Some(measurement) = self.stored(core, method, &verilog) {
                return Ok((method, measurement));
            }
            // The folder is this run's alone, so nothing in it is in the way.
            let place = self.place(core, method, &verilog);
            let (measurement, _) = method.measure(&verilog, Some(&place))?;
            let result = format!("{:#}\n", serde_json::json!(measurement));
            output::commit([OutputFile::with(&place.join(RESULT), result.as_bytes())?])?;
            Ok((method, measurement))
        };
        Ok(self.row(core, plan, core.methods().into_iter().map(run).collect::<Result<_>>()?))
    }

    fn stored(&self, core: &Entry, method: Method, verilog: &str) -> Option<Measurement> {
        serde_json::from_slice(&fs::read(self.place(core, method, verilog).join(RESULT)).ok()?).ok()
    }

    /// A folder that is named by a hash of all that the result depends on.
    fn place(&self, core: &Entry, method: Method, verilog: &str) -> PathBuf {
        let mut hasher = DefaultHasher::new();
        (verilog, method, &self.tools[&method]).hash(&mut hasher);
        let label: String =
            core.name().chars().filter(|&c| c.is_ascii_alphanumeric() || c == '-').take(40).collect();
        let hash = format!("{:016x}", hasher.finish());
        let runs = self.folder.join("runs");
        // The name only helps a reader, so a renamed core keeps its folder.
        let mut earlier = fs::read_dir(&runs).into_iter().flatten().flatten().map(|entry| entry.path());
        earlier
            .find(|path| path.extension().is_some_and(|end| *end == *hash))
            .unwrap_or(runs.join(format!("core-{label}.{hash}")))
    }

    /// The row of the run with the median clock rate.
    fn row(&self, core: &Entry, plan: &Plan, mut runs: Vec<(Method, Measurement)>) -> Row {
        let mhz = |(_, run): &(Method, Measurement)| run.timing.as_ref().map_or(0.0, |timing| timing.mhz);
        runs.sort_by(|a, b| mhz(a).total_cmp(&mhz(b)));
        let (method, measurement) = runs.swap_remove(runs.len() / 2);
        let is_routed = measurement.timing.is_some() && measurement.asic.is_none();
        Row {
            name: core.name().into(),
            flags: core.flags().into(),
            method,
            tools: self.tools[&method].clone(),
            rates: Rates::of(plan),
            measurement,
            // Never stored: it depends on this build of rsfec and on the machine, and not on the Verilog alone.
            simulated_cycles_per_second: (is_routed && plan.is_bare()).then(|| simulator_speed(plan)),
        }
    }
}

/// Cycles a second of the core by itself, at full rate on random words with t errors.
fn simulator_speed(plan: &Plan) -> f64 {
    let code = plan.code();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let codec = FrameCodec::new(code, plan.depth(), plan.options().dual_basis);
    let channel = Channel { errors: code.t(), erasures: 0, burst: 0 };
    let frame = |_| {
        let message: Vec<_> =
            (0..code.k() * plan.depth()).map(|_| random.gen_range(0..1 << code.m())).collect();
        match plan.kind() {
            Kind::Encoder => message.into(),
            _ => channel.damage(&codec.encode(&message), plan.depth(), code.m(), &mut random),
        }
    };
    let frames: Vec<_> = (0..16).map(frame).collect();
    let (mut frames, mut driver) = (frames.iter().cycle(), Driver::new(plan));
    let started = Instant::now();
    while started.elapsed() < SIMULATION_TIME {
        if driver.is_hungry() {
            frames.next().into_iter().for_each(|frame| driver.push(frame.clone()));
        }
        driver.step(Pace::FULL, |_| {});
        driver.pop();
    }
    driver.cycles as f64 / started.elapsed().as_secs_f64()
}
