//! A FuseSoC description of a core.

use super::xdc;
use crate::ip::cores::Plan;
use crate::ip::export::testbench;

/// It lists the testbench and the constraints only if those are written too.
pub fn fusesoc(plan: &Plan, name: &str, with_testbench: bool, with_xdc: bool) -> (String, String) {
    let mut filesets = format!("  rtl:\n    file_type: verilogSource\n    files: [{name}.v]\n");
    // The name is quoted, since YAML would read `no` or `null` as something else.
    let mut targets = format!(
        "  default:\n    filesets: [rtl]\n    toplevel: \"{name}\"\n\
         \x20 lint:\n    filesets: [rtl]\n    toplevel: \"{name}\"\n    flow: lint\n    flow_options:\n\
         \x20     tool: verilator\n      verilator_options: [-Wall, -Wno-DECLFILENAME]\n"
    );
    if with_testbench {
        let [bench, stimulus, expected] = testbench::file_names(name);
        let vectors = |file: String| format!("      - {file}: {{file_type: user, copyto: {file}}}\n");
        filesets += &format!("  testbench:\n    files:\n      - {bench}: {{file_type: verilogSource}}\n");
        filesets += &(vectors(stimulus) + &vectors(expected));
        targets += &format!(
            "  sim:\n    filesets: [rtl, testbench]\n    toplevel: {name}_tb\n    flow: sim\n\
             \x20   flow_options:\n      tool: icarus\n"
        );
    }
    if with_xdc {
        // In no target: a design that holds the core has a clock of its own.
        filesets +=
            &format!("  out_of_context:\n    file_type: xdc\n    files: [{}]\n", xdc::file_name(name));
    }
    let text = format!(
        "CAPI=2:\nname: \"rsfec:cores:{name}:{}\"\ndescription: \"Reed-Solomon {}: {}\"\n\n\
         filesets:\n{filesets}\ntargets:\n{targets}",
        env!("CARGO_PKG_VERSION"),
        plan.kind(),
        plan.code()
    );
    (format!("{name}.core"), text)
}
