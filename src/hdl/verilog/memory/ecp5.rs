//! The ECP5's block RAM with its own output register, which yosys does not infer.
//!
//! Without that register, a block RAM takes 4.3 ns from clock to output, and with it 0.7. Port A writes and port B
//! reads. The pins and the layout of the contents are those of yosys's own mapping, and a test holds them to it.

use std::fmt::Write;

use super::ports::{select, MemoryPorts};
use crate::hdl::kernel::scope::Memory;

/// The width of a block for 9 address bits, for 10 and so on. The low pins of the address are then spare.
const WIDTHS: [usize; 6] = [36, 18, 9, 4, 2, 1];
const ADDRESS_PINS: usize = 14;
/// The bits that share a write enable, and the data pins of one port.
const BYTE: usize = 9;
const DATA_PINS: usize = 18;

/// The bits of a row that lie in one byte of a block, or in all of a narrower block.
#[derive(Clone, Copy)]
struct Column {
    part: usize,
    low: usize,
    bits: usize,
}

/// None for a memory that has no output register or is no block RAM, or that is deeper than one block.
pub fn blocks<'a>(memory: &Memory, ports: &'a MemoryPorts) -> Vec<EbrBlock<'a>> {
    let mode = ports.address_bits.saturating_sub(9);
    let Some(&width) = WIDTHS.get(mode).filter(|_| memory.in_block_ram && memory.output_registers > 0) else {
        return Vec::new();
    };
    let (column_bits, part_bits) = (width.min(BYTE), ports.part_bits());
    let columns_of = |part: usize| {
        let column = move |low: usize| Column {
            part,
            low: part * part_bits + low,
            bits: column_bits.min(part_bits - low),
        };
        (0..part_bits).step_by(column_bits).map(column)
    };
    let columns: Vec<Column> = (0..ports.writes.len().max(1)).flat_map(columns_of).collect();
    let spare_pins = WIDTHS.len() - 1 - mode;
    let block = |columns: &[Column]| EbrBlock { ports, width, spare_pins, columns: columns.to_vec() };
    columns.chunks(width / column_bits).map(block).collect()
}

/// The memory as its [`blocks`], if it has any. The first ones are fixed at the `anchors`.
pub fn primitives(memory: &Memory, ports: &MemoryPorts, anchors: &[String]) -> Option<String> {
    let blocks = Some(blocks(memory, ports)).filter(|blocks| !blocks.is_empty())?;
    let mut text = format!("wire [{}:0] row_1;\n", ports.bits - 1);
    for (index, block) in blocks.iter().enumerate() {
        let width = block.width;
        let anchor = anchors.get(index).map_or(String::new(), |site| format!("(* BEL = \"{site}\" *)\n"));
        let contents = memory.contents.as_ref().map_or(String::new(), |rows| block.contents(rows));
        let _ = write!(
            text,
            "{anchor}DP16KD #(\n    .DATA_WIDTH_A({width}), .DATA_WIDTH_B({width}), .REGMODE_A(\"OUTREG\"), \
             .REGMODE_B(\"OUTREG\"),\n    .WRITEMODE_A(\"NORMAL\"), .WRITEMODE_B(\"NORMAL\"), .GSR(\"AUTO\"){contents}\n\
             ) block_{index} (\n    {}\n);\n",
            block.pins().join(", ")
        );
    }
    let enable = ports.read.as_ref().map_or(String::new(), |read| format!("if ({read}) "));
    for register in 2..=memory.output_registers {
        let _ = writeln!(text, "reg [{}:0] row_{register};", ports.bits - 1);
        let _ = writeln!(text, "always @(posedge clk) {enable}row_{register} <= row_{};", register - 1);
    }
    Some(format!("{text}assign q = row_{};\n", memory.output_registers))
}

pub struct EbrBlock<'a> {
    ports: &'a MemoryPorts,
    width: usize,
    spare_pins: usize,
    columns: Vec<Column>,
}

impl EbrBlock<'_> {
    /// The bit of a row on each data pin that is in use.
    fn bits(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let column = |(byte, column): (usize, &Column)| {
            let low = column.low;
            (0..column.bits).map(move |bit| (byte * BYTE + bit, low + bit))
        };
        self.columns.iter().enumerate().flat_map(column)
    }

    fn pins(&self) -> Vec<String> {
        const LOW: &str = "1'b0";
        let (ports, is_ram, is_widest) = (self.ports, !self.ports.writes.is_empty(), self.width == WIDTHS[0]);
        let read = ports.read.as_deref().unwrap_or("1'b1");
        let write = |byte: usize| self.columns.get(byte).and_then(|column| ports.writes.get(column.part));
        // A block of several bytes has their enables on the spare pins of its address.
        let has_byte_enables = is_ram && self.width > BYTE;
        let write_enable = if has_byte_enables { "1'b1" } else { write(0).map_or(LOW, String::as_str) };
        let controls =
            [("CLKA", "clk"), ("CEA", "1'b1"), ("OCEA", read), ("WEA", write_enable), ("RSTA", LOW)];
        let controls = controls.into_iter().chain([
            ("CLKB", "clk"),
            ("CEB", read),
            ("OCEB", read),
            ("WEB", LOW),
            ("RSTB", LOW),
        ]);
        let mut pins: Vec<String> = controls.map(|(pin, signal)| format!(".{pin}({signal})")).collect();
        pins.extend(["A0", "A1", "A2", "B0", "B1", "B2"].map(|pin| format!(".CS{pin}({LOW})")));

        for (port, address) in [('A', is_ram.then_some("write_address")), ('B', Some(ports.read_address))] {
            for pin in 0..ADDRESS_PINS {
                let signal = match pin.checked_sub(self.spare_pins) {
                    Some(bit) => address
                        .filter(|_| bit < ports.address_bits)
                        .map(|name| select(name, ports.address_bits, bit, 1)),
                    None => write(pin).filter(|_| port == 'A' && has_byte_enables).cloned(),
                };
                pins.push(format!(".AD{port}{pin}({})", signal.as_deref().unwrap_or(LOW)));
            }
        }
        // At its widest, a block uses the data pins of both ports, each way.
        for (pin, bit) in self.bits() {
            let (port, number) = (['A', 'B'][pin / DATA_PINS], pin % DATA_PINS);
            pins.extend(is_ram.then(|| format!(".DI{port}{number}({})", select("d", ports.bits, bit, 1))));
            pins.push(format!(".DO{}{number}(row_1[{bit}])", if is_widest { port } else { 'B' }));
        }
        pins
    }

    /// The `INITVAL` parameters. Each holds 16 words of two bytes, with each word filled up to 20 bits.
    fn contents(&self, rows: &[u32]) -> String {
        // The ninth bit of a byte is out of reach of the narrow widths.
        let (rows_in_a_byte, bytes_in_a_row) = ((BYTE / self.width).clamp(1, 8), self.width.div_ceil(BYTE));
        let mut words =
            vec![0u32; (rows.len() * bytes_in_a_row).div_ceil(2 * rows_in_a_byte).next_multiple_of(16)];
        for (address, row) in rows.iter().enumerate() {
            let first =
                address / rows_in_a_byte * bytes_in_a_row * BYTE + address % rows_in_a_byte * self.width;
            for (pin, bit) in self.bits() {
                words[(first + pin) / DATA_PINS] |= (row >> bit & 1) << ((first + pin) % DATA_PINS);
            }
        }
        let parameter = |(index, words): (usize, &[u32])| {
            let digits: String = words.iter().rev().map(|word| format!("{word:05x}")).collect();
            format!(",\n    .INITVAL_{index:02X}(320'h{digits})")
        };
        words.chunks(16).enumerate().map(parameter).collect()
    }
}
