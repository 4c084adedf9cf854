//! Running yosys, and counting the cells that it makes.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::area::{Area, Stage};
use super::step::Step;
use super::workspace::Workspace;
use crate::error::{Error, Result};

/// The command that writes what [`Statistics::read`] reads.
pub const WRITE_STATISTICS: &str = "tee -q -o statistics.json stat -json";
/// Keeps the top module's instances apart through flattening, and lists them for [`Statistics::stages`].
pub const KEEP_STAGES: &str = "select -set stages A:top t:* %i t:$* %d; \
    setattr -set keep_hierarchy 1 @stages; tee -q -o stages.txt dump @stages";

/// Reads `NAME.v` and runs `commands`.
pub fn step(activity: &'static str, name: &str, commands: &str) -> Step {
    Step::new(activity, "yosys", &["-p", &format!("read_verilog {name}.v; {commands}")])
}

/// The cell counts of each module.
#[derive(Deserialize)]
pub struct Statistics {
    modules: BTreeMap<String, Module>,
}

#[derive(Deserialize)]
pub struct Module {
    num_cells_by_type: BTreeMap<String, u64>,
    /// In the units of the cell library, if `stat` was given one.
    #[serde(default)]
    pub area: f64,
}

impl Statistics {
    pub fn read(workspace: &Workspace) -> Result<Self> {
        let own: Self = serde_json::from_str(&workspace.read("statistics.json")?).map_err(|cause| {
            Error::new(format!(
                "cannot read yosys's statistics ({cause}); use the yosys of scripts/install-tools"
            ))
        })?;
        let whole = |(name, module): (&String, &Module)| {
            (name.clone(), Module { num_cells_by_type: own.primitives(module), area: module.area })
        };
        Ok(Self { modules: own.modules.iter().map(whole).collect() })
    }

    /// A module's cells, with those of the instances that were not flattened.
    fn primitives(&self, module: &Module) -> BTreeMap<String, u64> {
        let mut cells = BTreeMap::new();
        for (kind, &count) in &module.num_cells_by_type {
            let inner =
                self.module(kind).map_or_else(|_| [(kind.clone(), 1)].into(), |child| self.primitives(child));
            inner.into_iter().for_each(|(kind, each)| *cells.entry(kind).or_default() += count * each);
        }
        cells
    }

    pub fn module(&self, name: &str) -> Result<&Module> {
        let name = name.trim_start_matches('\\');
        let found = self.modules.iter().find(|(key, _)| key.trim_start_matches('\\') == name);
        found.map(|(_, module)| module).ok_or_else(|| Error::new(format!("yosys reports no module {name}")))
    }

    /// The stages that [`KEEP_STAGES`] kept, largest first, each measured by `area`.
    pub fn stages(&self, workspace: &Workspace, area: impl Fn(&Module) -> Area) -> Result<Vec<Stage>> {
        let mut areas = BTreeMap::<&str, Area>::new();
        let dump = workspace.read("stages.txt")?;
        for line in dump.lines() {
            if let ["cell", module, instance] = line.split_whitespace().collect::<Vec<_>>()[..] {
                let name = instance.trim_start_matches('\\').trim_start_matches("u_");
                let name = name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
                // An instance that nothing reads is gone.
                *areas.entry(name).or_default() += self.module(module).map(&area).unwrap_or_default();
            }
        }
        let mut stages: Vec<Stage> =
            areas.into_iter().map(|(name, area)| Stage { name: name.into(), area }).collect();
        stages.retain(|stage| stage.area != Area::default());
        stages.sort_by_key(|stage| std::cmp::Reverse(stage.area.logic));
        Ok(stages)
    }
}

impl Module {
    /// The area of a module of FPGA primitives.
    pub fn fpga_area(&self) -> Area {
        let mut area = Area::default();
        for (cell, &count) in &self.num_cells_by_type {
            area.logic += count * luts_in(cell);
            area.block_rams += count * block_rams_in(cell);
        }
        Area { flip_flops: self.flip_flops(), ..area }
    }

    pub fn flip_flops(&self) -> u64 {
        let is_flip_flop =
            |cell: &str| ["TRELLIS_FF", "SB_DFF", "DFF", "FD"].iter().any(|kind| cell.starts_with(kind));
        self.num_cells_by_type.iter().filter(|(cell, _)| is_flip_flop(cell)).map(|(_, count)| count).sum()
    }
}

/// How many of its family's LUTs a primitive occupies.
fn luts_in(cell: &str) -> u64 {
    match cell {
        "LUT1" | "LUT2" | "LUT3" | "LUT4" | "LUT5" | "LUT6" | "SB_LUT4" | "INV" | "ALU" => 1,
        "SRL16E" | "SRLC16E" | "SRLC32E" | "RAM16X1S" | "RAM32X1S" | "RAM64X1S" => 1,
        "CCU2C" | "RAM16X1D" | "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => 2,
        "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => 4,
        "TRELLIS_DPR16X4" | "RAM16SDP4" => 6,
        _ => 0,
    }
}

/// Xilinx's 36-kbit block counts as two of 18.
fn block_rams_in(cell: &str) -> u64 {
    match cell {
        "RAMB36E1" => 2,
        "DP16KD" | "PDPW16KD" | "SP" | "SPX9" | "SDPB" | "SDPX9B" | "DPB" | "DPX9B" => 1,
        _ => u64::from(cell.starts_with("RAMB") || cell.starts_with("SB_RAM40")),
    }
}
