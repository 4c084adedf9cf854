//! The file that says which cores to measure.

use std::collections::BTreeSet;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use crate::error::{Error, Result};
use crate::fpga::measure::{Method, Target};
use crate::fpga::toml_file::TomlFile;

pub struct List {
    pub cores: Vec<Entry>,
    pub others: Vec<Other>,
    file: TomlFile,
}

/// A core to measure.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    name: Spanned<String>,
    /// What follows `rsfec gen`, such as "decoder --lanes 4".
    flags: Spanned<String>,
    #[serde(default)]
    target: Target,
    route: Option<bool>,
    stages: Option<bool>,
    seed: Option<u32>,
    /// In the place of `seed`: the row is that of the median clock rate.
    seeds: Option<Spanned<Vec<u32>>>,
}

/// Someone else's core, for the plot.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Other {
    pub name: String,
    pub lut4: std::num::NonZeroU32,
    pub gbps: Spanned<f64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ListFile {
    core: Vec<Entry>,
    #[serde(default)]
    other: Vec<Other>,
}

impl List {
    pub fn read(path: &Path) -> Result<Self> {
        let file = TomlFile::read(path)?;
        let ListFile { core: cores, other: others } = file.parse()?;
        let mut names = BTreeSet::new();
        if let Some(repeat) = cores.iter().find(|core| !names.insert(core.name())) {
            return Err(file.error(repeat.name.span(), "another core has this name already"));
        }
        for (core, seeds) in cores.iter().filter_map(|core| Some((core, core.seeds.as_ref()?))) {
            if core.seed.is_some() || seeds.get_ref().len() % 2 == 0 {
                return Err(file.error(
                    seeds.span(),
                    "a median needs an odd number of seeds, and no `seed` beside them",
                ));
            }
        }
        if let Some(other) = others.iter().find(|other| !(1e-6..1e6).contains(other.gbps.get_ref())) {
            return Err(file.error(other.gbps.span(), "expected a rate above zero"));
        }
        Ok(Self { cores, others, file })
    }

    /// Refuses a name that no core has.
    pub fn check_names(&self, names: &[String]) -> Result<()> {
        let known: Vec<&str> = self.cores.iter().map(Entry::name).collect();
        match names.iter().find(|name| !known.contains(&name.as_str())) {
            Some(name) => {
                Err(Error::new(format!("the list has no core `{name}`; it has {}", known.join(", "))))
            }
            None => Ok(()),
        }
    }

    /// An error in the flags of `core`, with its line.
    pub fn bad_flags(&self, core: &Entry, problem: &Error) -> Error {
        self.file.error(core.flags.span(), &problem.to_string())
    }
}

impl Entry {
    pub fn name(&self) -> &str {
        self.name.get_ref()
    }

    pub fn flags(&self) -> &str {
        self.flags.get_ref()
    }

    /// One for each seed.
    pub fn methods(&self) -> Vec<Method> {
        match &self.seeds {
            Some(seeds) => seeds.get_ref().iter().map(|&seed| Method { seed, ..self.method() }).collect(),
            None => vec![self.method()],
        }
    }

    /// Unless the entry says otherwise, a core is routed with seed 1, and a routed one is split into stages.
    pub fn method(&self) -> Method {
        let route = self.route.unwrap_or(true);
        Method {
            target: self.target,
            route,
            stages: self.stages.unwrap_or(route),
            seed: self.seed.unwrap_or(1),
        }
    }
}
