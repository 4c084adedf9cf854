//! Scripts for Xilinx's tools, since no open tool that is packaged routes for those parts.

/// A Vivado batch script that writes `NAME.bit`, unless timing is not met.
pub fn vivado_tcl(name: &str, part: &str) -> String {
    format!(
        "read_verilog {name}.v
read_xdc {name}.xdc
synth_design -top {name} -part {part}
opt_design
place_design
route_design
report_utilization -file utilization.txt
report_timing_summary -file timing.txt
if {{[get_property SLACK [get_timing_paths -setup]] < 0}} {{
    error \"timing is not met: see timing.txt\"
}}
write_bitstream -force {name}.bit
"
    )
}

/// Shell commands that run ISE's programs and write `NAME.bit`, unless timing is not met.
pub fn ise_commands(name: &str, part: &str) -> String {
    format!(
        "echo 'run -ifn {name}.v -ifmt Verilog -top {name} -p {part} -ofn {name}.ngc -use_new_parser yes' | xst
ngdbuild -p {part} -uc {name}.ucf {name}.ngc {name}.ngd
map -w -p {part} -o mapped.ncd {name}.ngd mapped.pcf
par -w mapped.ncd routed.ncd mapped.pcf
grep 'All constraints were met' routed.par
bitgen -w -g StartUpClk:JtagClk routed.ncd {name}.bit mapped.pcf
"
    )
}
