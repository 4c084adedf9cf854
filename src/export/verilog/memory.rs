//! RAMs and ROMs, in the form that synthesis tools infer.

use std::fmt::Write;

use crate::hdl::kernel::scope::{Memory, Scope};

/// The body of the module for `memory`, whose ports are those of `scope`.
pub fn text(memory: &Memory, scope: &Scope, stalls: bool) -> String {
    let port = |name: &str| scope.signals.iter().find(|signal| signal.name == name).expect("a memory's port");
    let bits: usize = port("q").widths.iter().sum();
    let (range, last) = (format!("[{}:0]", bits - 1), memory.rows - 1);
    let paced =
        |condition: &str| if stalls { format!("advance && {condition}") } else { condition.to_owned() };
    let mut text = String::new();
    let (mut writes, address, read);
    if let Some(contents) = &memory.contents {
        let style = if memory.in_block_ram { "(* rom_style = \"block\" *)\n" } else { "" };
        let _ = write!(text, "{style}reg {range} rows [0:{last}];\ninitial begin");
        for (address, row) in contents.iter().enumerate() {
            let gap = if address % 4 == 0 { "\n    " } else { " " };
            let _ = write!(text, "{gap}rows[{address}] = {bits}'h{row:x};");
        }
        text += "\nend\n";
        (writes, address, read) = (String::new(), "address", stalls.then(|| "advance".to_owned()));
    } else {
        let style = if memory.in_block_ram { ", ram_style = \"block\"" } else { "" };
        let _ = writeln!(text, "(* no_rw_check{style} *)\nreg {range} rows [0:{last}];");
        let parts = port("write").widths.len();
        writes = String::new();
        for part in 0..parts {
            let bits = format!("[{}:{}]", (part + 1) * bits / parts - 1, part * bits / parts);
            let (flag, bits) =
                if parts == 1 { (String::new(), "") } else { (format!("[{part}]"), &bits[..]) };
            let write = paced(&format!("write{flag}"));
            let _ = writeln!(writes, "    if ({write}) rows[write_address]{bits} <= d{bits};");
        }
        (address, read) =
            ("read_address", Some(if memory.reads_stall { "advance".into() } else { paced("read") }));
    }

    let read = read.map_or(String::new(), |condition| format!("if ({condition}) "));
    let (mut reads, mut source) = (String::new(), format!("rows[{address}]"));
    for register in 0..=memory.output_registers {
        let name = if register == 0 { "row".to_owned() } else { format!("row_{register}") };
        let _ = writeln!(text, "reg {range} {name};");
        let _ = writeln!(reads, "    {read}{name} <= {source};");
        source = name;
    }
    format!("{text}always @(posedge clk) begin\n{writes}{reads}end\nassign q = {source};\n")
}
