//! The flags that say what `synth` builds for.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::ValueEnum;

use crate::error::Result;
use crate::fpga::board::Board;
use crate::fpga::device::Device;
use crate::fpga::measure::Target;
use crate::fpga::part::Part;

#[derive(clap::Args)]
pub struct TargetArgs {
    /// What to build it for: a family, or a part that it has to fit
    #[arg(long, visible_alias = "part", default_value = "ecp5", ignore_case = true, value_parser = names())]
    target: String,
    /// A board that it has to fit: one from `rsfec list`, or the path of a board file
    #[arg(long, conflicts_with = "target")]
    board: Option<PathBuf>,
}

/// What a core is built for.
pub struct Destination {
    pub target: Target,
    /// `None` for an ASIC.
    pub device: Option<Device>,
    pub board: Option<String>,
    /// Whether the user chose the device, and not just its family.
    pub is_exact: bool,
}

fn names() -> PossibleValuesParser {
    let families = Target::value_variants().iter().filter_map(Target::to_possible_value);
    let parts =
        Part::all().into_iter().map(|part| PossibleValue::new(part.name).help(part.device.to_string()));
    PossibleValuesParser::new(families.chain(parts))
}

impl TargetArgs {
    pub fn resolve(&self) -> Result<Destination> {
        let exactly = |device: Device, board| Destination {
            target: Target::of(device.family()),
            device: Some(device),
            board,
            is_exact: true,
        };
        let name = self.board.as_ref().map_or(self.target.as_str().into(), |board| board.to_string_lossy());
        Ok(match (Part::named(&name), &self.board) {
            (Some(part), _) => exactly(part.device, None),
            (None, Some(board)) => Board::find(board).map(|board| exactly(board.device, Some(board.name)))?,
            (None, None) => {
                let target = Target::from_str(&name, true).expect("clap has checked the name");
                Destination { target, device: target.device(), board: None, is_exact: false }
            }
        })
    }
}
