//! Memories in plain Verilog, in the forms that synthesis tools infer.

use std::fmt::Write;

use super::ports::{select, MemoryPorts};
use crate::hdl::kernel::scope::Memory;
use crate::hdl::verilog::print::KEEP;
use crate::hdl::verilog::target::Family;

/// Vivado keeps a RAM with several write enables in one piece only if its columns are whole bytes: UG901.
const XILINX_BYTE: usize = 9;
/// A column of a table with so many rows is one slice, which is far less than a block RAM: UG474.
const XILINX_SLICE_ROWS: usize = 256;

/// The arrays of a memory, the statements that write them, and those that read a row into `row`.
#[derive(Default)]
struct Storage {
    declarations: String,
    writes: String,
    reads: Vec<String>,
    /// What `row` holds, without any padding.
    unpadded: Option<String>,
}

pub fn text(memory: &Memory, ports: &MemoryPorts, family: Family) -> String {
    let storage = match (&memory.contents, family) {
        (Some(rows), Family::Asic) => case_table(rows, ports),
        (Some(rows), _) => initialised(memory, rows, ports, family),
        // Quartus infers write enables for parts of a row only from SystemVerilog.
        (None, Family::Intel) if ports.writes.len() > 1 => array_for_each_part(memory, ports, family),
        (None, _) => one_array(memory, ports, family),
    };
    let Storage { mut declarations, writes, mut reads, unpadded } = storage;
    let mut source = unpadded.unwrap_or_else(|| "row".to_owned());
    for register in 1..=memory.output_registers {
        let _ = writeln!(declarations, "reg [{}:0] row_{register};", ports.bits - 1);
        reads.push(format!("row_{register} <= {source};"));
        source = format!("row_{register}");
    }
    let enable = ports.read.as_ref().map_or(String::new(), |read| format!("if ({read}) "));
    let reads: String = reads.iter().map(|read| format!("    {enable}{read}\n")).collect();
    format!("{declarations}always @(posedge clk) begin\n{writes}{reads}end\nassign q = {source};\n")
}

fn is_in_slices(table: &Memory, family: Family) -> bool {
    family == Family::Xilinx && table.rows <= XILINX_SLICE_ROWS
}

/// The line of attributes above an array. No row is read as it is written, so no tool need add logic for that.
fn attributes(memory: &Memory, family: Family) -> &'static str {
    match (family, memory.contents.is_some(), memory.in_block_ram) {
        (Family::Asic, ..) | (Family::Intel, true, _) | (_, true, false) => "",
        (_, true, _) if is_in_slices(memory, family) => "",
        (_, true, true) => "(* rom_style = \"block\" *)\n",
        (Family::Intel, false, _) => "(* ramstyle = \"no_rw_check\" *)\n",
        (_, false, true) => "(* no_rw_check, ram_style = \"block\" *)\n",
        (_, false, false) => "(* no_rw_check *)\n",
    }
}

fn array(memory: &Memory, family: Family, name: &str, bits: usize) -> String {
    // Synplify and LSE, in Lattice's Diamond, read this comment and not yosys's attributes.
    let is_lattice_ram = family == Family::Ecp5 && memory.in_block_ram && memory.contents.is_none();
    let style = if is_lattice_ram { " /* synthesis syn_ramstyle = \"block_ram,no_rw_check\" */" } else { "" };
    format!("{}reg [{}:0] {name} [0:{}]{style};\n", attributes(memory, family), bits - 1, memory.rows - 1)
}

fn one_array(memory: &Memory, ports: &MemoryPorts, family: Family) -> Storage {
    let (parts, bits) = (ports.writes.len(), ports.part_bits());
    let column =
        if family == Family::Xilinx && parts > 1 { bits.next_multiple_of(XILINX_BYTE) } else { bits };
    let mut storage = Storage {
        declarations: array(memory, family, "rows", parts * column)
            + &format!("reg [{}:0] row;\n", parts * column - 1),
        reads: vec!["row <= rows[read_address];".to_owned()],
        ..Storage::default()
    };
    for (part, write) in ports.writes.iter().enumerate() {
        let target = select("rows[write_address]", parts * column, part * column, column);
        let value = select("d", ports.bits, part * bits, bits);
        let value = if column > bits { format!("{{{}'d0, {value}}}", column - bits) } else { value };
        let _ = writeln!(storage.writes, "    if ({write}) {target} <= {value};");
    }
    if column > bits {
        let pieces = |low: usize, bits: usize| {
            (0..parts)
                .rev()
                .map(|part| select("row", parts * column, part * column + low, bits))
                .collect::<Vec<_>>()
        };
        let _ = writeln!(
            storage.declarations,
            "wire unused = &{{1'b0, {}}};",
            pieces(bits, column - bits).join(", ")
        );
        storage.unpadded = Some(format!("{{{}}}", pieces(0, bits).join(", ")));
    }
    storage
}

fn array_for_each_part(memory: &Memory, ports: &MemoryPorts, family: Family) -> Storage {
    let (mut storage, bits) = (Storage::default(), ports.part_bits());
    for (part, write) in ports.writes.iter().enumerate() {
        let [value, row] = ["d", "row"].map(|name| select(name, ports.bits, part * bits, bits));
        storage.declarations += &array(memory, family, &format!("rows_{part}"), bits);
        let _ = writeln!(storage.writes, "    if ({write}) rows_{part}[write_address] <= {value};");
        storage.reads.push(format!("{row} <= rows_{part}[read_address];"));
    }
    let _ = writeln!(storage.declarations, "reg [{}:0] row;", ports.bits - 1);
    storage
}

/// Four rows to a line, each written by `row` from its address and its value.
fn listed(rows: &[u32], bits: usize, row: impl Fn(usize, String) -> String) -> String {
    let entry = |(address, value): (usize, &u32)| {
        (if address % 4 == 0 { "\n    " } else { " " }).to_owned()
            + &row(address, format!("{bits}'h{value:x}"))
    };
    rows.iter().enumerate().map(entry).collect()
}

fn initialised(memory: &Memory, rows: &[u32], ports: &MemoryPorts, family: Family) -> Storage {
    let contents = listed(rows, ports.bits, |address, value| format!("rows[{address}] = {value};"));
    let array = array(memory, family, "rows", ports.bits);
    // With those behind it, this register would become a shift-register LUT, which is slower than flip-flops.
    let kept = if is_in_slices(memory, family) && memory.output_registers > 1 { KEEP } else { "" };
    Storage {
        declarations: format!("{array}initial begin{contents}\nend\n{kept}reg [{}:0] row;\n", ports.bits - 1),
        reads: vec!["row <= rows[address];".to_owned()],
        ..Storage::default()
    }
}

/// An ASIC has no power-up values, so its tables are logic.
fn case_table(rows: &[u32], ports: &MemoryPorts) -> Storage {
    let (range, address_bits) = (format!("[{}:0]", ports.bits - 1), ports.address_bits);
    let cases =
        listed(rows, ports.bits, |address, value| format!("{address_bits}'d{address}: entry = {value};"));
    let function = format!(
        "function {range} entry(input [{}:0] index);\ncase (index){cases}\nendcase\nendfunction",
        address_bits - 1
    );
    Storage {
        declarations: format!("{function}\nreg {range} row;\n"),
        reads: vec!["row <= entry(address);".to_owned()],
        ..Storage::default()
    }
}
