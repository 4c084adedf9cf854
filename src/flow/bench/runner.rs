//! Measuring cores, and keeping each result so that an interrupted run resumes.

use std::collections::hash_map::{self, HashMap};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Entry, Rates, Row};
use crate::cores::{Kind, Plan};
use crate::error::Result;
use crate::export;
use crate::files::folder;
use crate::files::output::{self, OutputFile};
use crate::flow::measure::{Method, TOP};
use crate::flow::measurement::Measurement;
use crate::model::FrameCodec;
use crate::sim::{Channel, Driver, Pace};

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
        for method in cores.iter().map(Entry::method) {
            if let hash_map::Entry::Vacant(versions) = tools.entry(method) {
                versions.insert(method.tool_versions()?);
            }
        }
        folder::create(folder)?;
        Ok(Self { folder: folder.into(), tools })
    }

    /// The row of a core that was measured before, with the same Verilog, method and tools.
    pub fn finished(&self, core: &Entry, plan: &Plan) -> Option<Row> {
        let place = self.place(core, &export::core_verilog(plan, TOP));
        let measurement = serde_json::from_slice(&fs::read(place.join(RESULT)).ok()?).ok()?;
        Some(self.row(core, plan, measurement))
    }

    pub fn measure(&self, core: &Entry, plan: &Plan) -> Result<Row> {
        let verilog = export::core_verilog(plan, TOP);
        let place = self.place(core, &verilog);
        // The folder is this core's alone, so nothing in it is in the way.
        let (measurement, _) = core.method().measure(&verilog, Some(&place))?;
        let result = format!("{:#}\n", serde_json::json!(measurement));
        output::commit([OutputFile::with(&place.join(RESULT), result.as_bytes())?])?;
        Ok(self.row(core, plan, measurement))
    }

    /// A folder that is named by a hash of all that the result depends on.
    fn place(&self, core: &Entry, verilog: &str) -> PathBuf {
        let mut hasher = DefaultHasher::new();
        (verilog, core.method(), &self.tools[&core.method()]).hash(&mut hasher);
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

    fn row(&self, core: &Entry, plan: &Plan, measurement: Measurement) -> Row {
        let is_routed = measurement.timing.is_some() && measurement.asic.is_none();
        Row {
            name: core.name().into(),
            flags: core.flags().into(),
            method: core.method(),
            tools: self.tools[&core.method()].clone(),
            rates: Rates::of(plan),
            measurement,
            // Never stored: it depends on this build of rsfec and on the machine, and not on the Verilog alone.
            simulated_cycles_per_second: is_routed.then(|| simulator_speed(plan)),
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
