//! `rsfec list`: what can be asked for by name.

use serde_json::{json, Value};

use super::console;
use super::outcome::Outcome;
use crate::code::{Preset, PRESETS};
use crate::error::Result;
use crate::fpga::board::Board;

#[derive(clap::Args)]
pub struct Args {
    /// Print JSON, which also says what each preset leaves to you
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let text = if args.json {
        let presets: Value = PRESETS.iter().map(preset_json).collect();
        let boards: Value = Board::built_in().map(board_json).collect();
        format!("{:#}", json!({ "warnings": [], "presets": presets, "boards": boards }))
    } else {
        format!("{}\n\n{}", preset_table(), board_table())
    };
    console::print(&text)?;
    Ok(Outcome::Done)
}

fn preset_json(preset: &Preset) -> Value {
    let code = preset.code();
    json!({
        "name": preset.name,
        "n": code.n(),
        "k": code.k(),
        "m": code.m(),
        "poly": code.poly(),
        "first_root": code.first_root(),
        "root_step": code.root_step(),
        "dual_basis": preset.dual_basis,
        "source": preset.source,
        "confirmed_by": preset.confirmed_by,
        "left_to_user": preset.left_to_user,
    })
}

fn preset_table() -> String {
    let heading = ["preset", "code", "poly", "first root", "step", "basis", "source"];
    let mut rows = vec![heading.map(String::from).to_vec()];
    rows.extend(PRESETS.iter().map(|preset| {
        let (n, k, poly, first_root, root_step) = preset.parameters;
        vec![
            preset.name.to_owned(),
            format!("RS({n},{k})"),
            format!("{poly:#x}"),
            first_root.to_string(),
            root_step.to_string(),
            if preset.dual_basis { "dual" } else { "-" }.to_owned(),
            preset.source.to_owned(),
        ]
    }));
    console::table(&rows)
}

fn board_json(board: Board) -> Value {
    json!({
        "name": board.name,
        "description": board.description,
        "family": board.device.family(),
        "fpga": board.device.to_string(),
        "lanes": board.lanes,
        "mhz": board.mhz,
        "source": board.source,
    })
}

fn board_table() -> String {
    let mut rows = vec![["board", "FPGA", "lanes", "MHz", "description"].map(String::from).to_vec()];
    rows.extend(Board::built_in().map(|board| {
        vec![
            board.name,
            board.device.to_string(),
            board.lanes.to_string(),
            board.mhz.to_string(),
            board.description,
        ]
    }));
    console::table(&rows)
}
