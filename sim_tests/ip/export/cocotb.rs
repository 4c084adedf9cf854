//! The cores against a bus model and a codec that others wrote.

use crate::support::sandbox::{Run, Sandbox};

fn run_bus_model(sandbox: &Sandbox) -> Run {
    sandbox.write("bus_model.py", include_str!("bus_model.py"));
    sandbox.run_tool("python3 bus_model.py")
}

#[test]
#[ignore = "needs cocotb, cocotbext-axi, reedsolo and iverilog"]
fn cocotbext_axi_and_reedsolo_agree_with_the_cores() {
    for flags in [
        "encoder --code dvb --lanes 8",
        "decoder --code dvb --lanes 8",
        "encoder --n 40 --k 31 --m 10 --first-root 3 --root-step 5 --lanes 3 --variable-length",
        "decoder --n 40 --k 31 --m 10 --first-root 3 --root-step 5 --lanes 3 --variable-length --erasures",
    ] {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("gen {flags} --name core")).exits(0);
        run_bus_model(&sandbox).exits(0);
    }
}

#[test]
#[ignore = "needs cocotb, cocotbext-axi, reedsolo and iverilog"]
fn the_bus_model_notices_a_core_of_another_code() {
    let sandbox = Sandbox::new();
    sandbox.run("gen encoder --n 12 --k 8 --name core").exits(0);
    sandbox.write("core.json", sandbox.text("core.json").replace("\"first_root\": 0", "\"first_root\": 1"));
    assert!(run_bus_model(&sandbox).exits(1).text().contains("AssertionError"));
}
