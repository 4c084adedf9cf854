//! A `build.rs` that generates a CCSDS decoder of four lanes, for frames of four words.
//!
//! Cargo sets `OUT_DIR` for a build script. To try it here: `OUT_DIR=. cargo run --example build_script`.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use rsfec::{Export, Kind, Preset};

pub fn generate(folder: &Path) -> Result<(), Box<dyn Error>> {
    let ccsds = Preset::find("ccsds")?;
    let mut options = ccsds.options();
    options.lanes = 4;
    options.interleave = Some(4);
    let core = Export::new(Kind::Decoder, &ccsds.code(), &options, "rx")?;
    fs::write(folder.join("rx.v"), core.verilog)?;
    fs::write(folder.join("rx.json"), core.manifest)?;
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    generate(Path::new(&env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?))
}
