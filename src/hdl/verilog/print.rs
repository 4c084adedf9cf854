//! Writes a tidied netlist as text.

use super::expr::{Expr, NetId, Node, Op};
use super::netlist::{Instance, Mark, Net, Netlist, Port, Role};
use crate::hdl::kernel::scope::{Memory, Part};
use crate::hdl::verilog::target::Family;

const LINE_WIDTH: usize = 110;
pub const KEEP: &str = "(* keep = \"true\" *)\n";

/// How a file is written.
#[derive(Clone, Copy, Default)]
pub struct Spelling {
    pub family: Family,
    /// If set, only a register of so many bits or more may use its flip-flops' own reset. Synthesis makes a reset of
    /// any multiplexer that picks a constant, so all others are then written as gates.
    pub narrowest_reset: Option<usize>,
}

/// Everything after the module's name.
pub fn body(netlist: &Netlist, spelling: Spelling, attributes: &dyn Fn(&str) -> Option<String>) -> String {
    let printer = Printer { netlist, spelling };
    let logic = netlist.text.clone().unwrap_or_else(|| printer.logic());
    let indented =
        |line: &str| if line.is_empty() { "\n".to_owned() } else { wrapped(&format!("    {line}")) };
    format!(
        "(\n{}{}\n);\n{}endmodule\n",
        netlist.scope.module.map_or(String::new(), |module| summary(module.docs)),
        printer.ports(attributes),
        logic.lines().map(indented).collect::<String>()
    )
}

/// The first paragraph of a block's doc comment, in ASCII and without its markup.
fn summary(docs: &str) -> String {
    let line = |line: &str| format!("    // {}\n", line.replace("[`", "").replace("`]", "").replace('`', ""));
    let text: String = docs.lines().take_while(|line| !line.is_empty()).map(line).collect();
    debug_assert!(text.is_ascii() && text.lines().count() <= 2, "a summary is two lines of ASCII: {text}");
    text
}

/// Breaks a long line at spaces. Verilator refuses very long ones.
fn wrapped(line: &str) -> String {
    let indent = line.len() - line.trim_start().len() + 4;
    let (mut text, mut column) = (String::new(), 0);
    for word in line.split_inclusive(' ') {
        if column + word.len() > LINE_WIDTH && column > indent && !line.contains("//") {
            text = format!("{}\n{:indent$}", text.trim_end(), "");
            column = indent;
        }
        text += word;
        column += word.len();
    }
    text + "\n"
}

fn range(width: usize) -> String {
    if width == 1 {
        String::new()
    } else {
        format!("[{}:0] ", width - 1)
    }
}

/// The values that a register takes, each with its condition. Its outer multiplexers become `if`s, so that resets
/// and enables show.
fn branches(target: &Expr, value: &Expr, narrowest_reset: Option<usize>) -> Vec<(Option<Expr>, Expr)> {
    let (mut branches, mut rest) = (Vec::new(), value);
    let may_reset = narrowest_reset.is_none_or(|bits| target.width >= bits);
    while let Node::Mux(choice, yes, no) = &*rest.node {
        let is_reset = may_reset && yes.value() == Some(0);
        if narrowest_reset.is_some() && !is_reset && yes != target && no != target {
            break;
        }
        let (choice, now, later) =
            if yes == target { (choice.not(), no, yes) } else { (choice.clone(), yes, no) };
        branches.push((Some(choice), now.clone()));
        rest = later;
    }
    if let (Node::Gate(pass, value), true) = (&*rest.node, may_reset) {
        branches.push((Some(pass.not()), Expr::literal(0, value.width)));
        rest = value;
    }
    if rest != target || branches.is_empty() {
        branches.push((None, rest.clone()));
    }
    branches
}

struct Printer<'a> {
    netlist: &'a Netlist<'a>,
    spelling: Spelling,
}

impl Printer<'_> {
    fn live(&self) -> impl Iterator<Item = (NetId, &Net)> {
        self.netlist.nets.iter().enumerate().filter(|(_, net)| net.live)
    }

    fn ports(&self, attributes: &dyn Fn(&str) -> Option<String>) -> String {
        let port = |(_, net): (NetId, &Net)| {
            let kind = match net.role {
                Role::Input => "input  wire",
                Role::Output => "output wire",
                _ => return None,
            };
            let above = attributes(&net.name).map_or(String::new(), |line| format!("    {line}\n"));
            Some(format!("{above}    {kind} {}{}", range(net.width()), net.name))
        };
        self.live().filter_map(port).collect::<Vec<_>>().join(",\n")
    }

    /// The expression that goes straight into an instance's port, if the port needs no wire.
    fn direct(&self, net: &Net) -> Option<Expr> {
        (net.role == Role::InstanceInput).then(|| Expr::concat(net.runs())).filter(|value| {
            value.is_trivial() && !matches!(&*value.node, Node::Concat(parts) if parts.len() > 4)
        })
    }

    fn logic(&self) -> String {
        let read = self.read_bits();
        let needs_a_name =
            |&(id, net): &(NetId, &Net)| read[id].contains(&true) || self.direct(net).is_none();
        let nets: Vec<(NetId, &Net)> = self.live().filter(needs_a_name).collect();
        let declarations: String = nets.iter().map(|(_, net)| self.declaration(net)).collect();
        let instances = self.netlist.instances.iter().map(|instance| self.instance(instance, &read));
        let sections = [declarations, self.assignments(&nets), self.registers(&nets)]
            .into_iter()
            .chain(instances)
            .chain([self.sink(&read)]);
        sections.filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
    }

    fn declaration(&self, net: &Net) -> String {
        let attribute = match net.mark {
            Some(Mark::Kept | Mark::Anchor(_)) => KEEP,
            Some(Mark::Synchroniser) if self.spelling.family == Family::Xilinx => {
                "(* ASYNC_REG = \"TRUE\" *)\n"
            }
            _ => "",
        };
        let kind = match net.role {
            Role::Input | Role::Output => return String::new(),
            Role::Register(_) => "reg ",
            _ => "wire",
        };
        format!("{attribute}{kind} {}{};\n", range(net.width()), net.name)
    }

    fn assignments(&self, nets: &[(NetId, &Net)]) -> String {
        nets.iter()
            .filter(|(_, net)| !matches!(net.role, Role::Input | Role::InstanceOutput | Role::Register(_)))
            .flat_map(|&(id, _)| self.parts(id))
            .map(|(target, value)| format!("assign {} = {};\n", self.text(&target), self.text(&value)))
            .collect()
    }

    /// Neighbours whose `always` blocks would open alike share one.
    fn registers(&self, nets: &[(NetId, &Net)]) -> String {
        let registers: Vec<(NetId, String)> =
            nets.iter().filter_map(|&(id, net)| Some((id, self.opening(net)?))).collect();
        let block = |alike: &[(NetId, String)]| {
            let parts = alike.iter().flat_map(|&(id, _)| self.parts(id));
            let updates: String = parts.map(|(target, value)| self.next_value(&target, &value)).collect();
            format!("{}{updates}end\n", alike[0].1)
        };
        registers.chunk_by(|a, b| a.1 == b.1).map(block).collect()
    }

    /// The start of a register's `always` block, from which yosys takes its flip-flops' attributes.
    fn opening(&self, net: &Net) -> Option<String> {
        let Role::Register(clock) = &net.role else { return None };
        let site = match &net.mark {
            Some(Mark::Anchor(site)) => format!("(* BEL = \"{site}\" *)\n"),
            _ => String::new(),
        };
        Some(format!("{site}always @(posedge {}) begin\n", self.text(clock)))
    }

    /// The pieces of a net, each with its driver.
    fn parts(&self, id: NetId) -> impl Iterator<Item = (Expr, Expr)> {
        self.netlist.nets[id].runs().into_iter().scan(0, move |low, value| {
            *low += value.width;
            Some((Expr::bits(id, *low - value.width, value.width), value))
        })
    }

    fn next_value(&self, target: &Expr, value: &Expr) -> String {
        let branch = |(index, (choice, value)): (usize, (Option<Expr>, Expr))| {
            let lead = if index > 0 { "else " } else { "" };
            let test = choice.map_or(String::new(), |choice| format!("if ({}) ", self.text(&choice)));
            format!("    {lead}{test}{} <= {};\n", self.text(target), self.text(&value))
        };
        branches(target, value, self.spelling.narrowest_reset).into_iter().enumerate().map(branch).collect()
    }

    /// Which bits of each net the text reads. That a register keeps its value goes without saying.
    fn read_bits(&self) -> Vec<Vec<bool>> {
        let mut read: Vec<Vec<bool>> = self.netlist.nets.iter().map(|net| vec![false; net.width()]).collect();
        let mut mark =
            |expr: &Expr| expr.reads(&mut |net, low, width| read[net][low..low + width].fill(true));
        for (id, net) in self.live() {
            let Role::Register(clock) = &net.role else {
                net.drivers.iter().flatten().for_each(&mut mark);
                continue;
            };
            mark(clock);
            for (choice, value) in self
                .parts(id)
                .flat_map(|(target, value)| branches(&target, &value, self.spelling.narrowest_reset))
            {
                choice.iter().chain([&value]).for_each(&mut mark);
            }
        }
        read
    }

    fn instance(&self, instance: &Instance, read: &[Vec<bool>]) -> String {
        let connection = |&Port { ref name, outer: id, .. }: &Port| {
            let net = &self.netlist.nets[id];
            let direct = self.direct(net).filter(|_| !read[id].contains(&true));
            let value = direct.map_or_else(|| net.name.clone(), |value| self.text(&value));
            net.live.then(|| format!("    .{name}({value})"))
        };
        let connections: Vec<String> = instance.ports.iter().filter_map(connection).collect();
        let is_apart = instance.scope.module.is_some_and(|module| module.mapped_apart);
        let is_sealed = instance.scope.module.is_some_and(|module| module.is_sealed);
        let is_ram = matches!(instance.scope.part, Part::Memory(Memory { contents: None, .. }));
        let attribute = match self.spelling.family {
            // A macro can then take the module's place.
            Family::Asic if is_ram => "(* keep_hierarchy *)\n",
            Family::Xilinx if is_sealed => "(* keep_hierarchy = \"yes\" *)\n",
            Family::Xilinx => "",
            // Quartus has no such attribute.
            _ if is_apart && self.spelling.family != Family::Intel => "(* keep_hierarchy *)\n",
            _ => "",
        };
        format!("{attribute}{} {} (\n{}\n);\n", instance.module, instance.name, connections.join(",\n"))
    }

    /// Names the bits that this configuration has no use for, as lint tools expect.
    fn sink(&self, read: &[Vec<bool>]) -> String {
        let nets = self.live().filter(|(_, net)| !matches!(net.role, Role::Output | Role::InstanceInput));
        let unread = nets.flat_map(|(id, net)| {
            (0..net.width()).filter(move |&bit| !read[id][bit]).map(move |bit| Expr::bits(id, bit, 1))
        });
        let parts: Vec<String> = Expr::runs(unread).iter().map(|part| self.text(part)).collect();
        if parts.is_empty() {
            return String::new();
        }
        format!("wire unused = &{{1'b0, {}}};\n", parts.join(", "))
    }

    fn text(&self, expr: &Expr) -> String {
        let width = expr.width;
        match &*expr.node {
            Node::Literal(value) if width == 1 => format!("1'b{value}"),
            Node::Literal(value) if *value < 10 => format!("{width}'d{value}"),
            Node::Literal(value) => format!("{width}'h{value:x}"),
            Node::Bits(net, low) => match &self.netlist.nets[*net] {
                net if net.width() == width => net.name.clone(),
                net if width == 1 => format!("{}[{low}]", net.name),
                net => format!("{}[{}:{low}]", net.name, low + width - 1),
            },
            Node::Not(inner) => format!("~{}", self.operand(inner)),
            Node::Any(inner) => format!("|{}", self.operand(inner)),
            Node::Binary(op @ (Op::And | Op::Or | Op::Xor | Op::Add), ..) => {
                let terms: Vec<String> = expr.terms(*op).into_iter().map(|term| self.operand(term)).collect();
                if *op == Op::Xor {
                    balanced_xor(&terms)
                } else {
                    terms.join(&format!(" {} ", symbol(*op)))
                }
            }
            Node::Binary(op, a, b) => format!("{} {} {}", self.operand(a), symbol(*op), self.operand(b)),
            Node::Gate(pass, value) => {
                format!("{{{width}{{{}}}}} & {}", self.text(pass), self.operand(value))
            }
            Node::Mux(choice, yes, no) if self.spelling.narrowest_reset.is_some() => {
                let sides = [Expr::gate(choice, yes), Expr::gate(&choice.not(), no)];
                self.text(&Expr::binary(Op::Or, &sides[0], &sides[1]).resized(width))
            }
            Node::Mux(choice, yes, no) => {
                let no = if matches!(*no.node, Node::Mux(..)) { self.text(no) } else { self.operand(no) };
                format!("{} ? {} : {no}", self.operand(choice), self.operand(yes))
            }
            Node::Concat(parts) => {
                format!(
                    "{{{}}}",
                    parts.iter().rev().map(|part| self.text(part)).collect::<Vec<_>>().join(", ")
                )
            }
        }
    }

    fn operand(&self, expr: &Expr) -> String {
        match *expr.node {
            Node::Literal(_) | Node::Bits(..) | Node::Concat(_) | Node::Not(_) => self.text(expr),
            _ => format!("({})", self.text(expr)),
        }
    }
}

fn symbol(op: Op) -> &'static str {
    match op {
        Op::And => "&",
        Op::Or => "|",
        Op::Xor => "^",
        Op::Add => "+",
        Op::Sub => "-",
        Op::Equal => "==",
        Op::Unequal => "!=",
        Op::Less => "<",
    }
}

/// Synthesis balances chains of AND and OR, but leaves a chain of XORs as deep as it was written.
fn balanced_xor(terms: &[String]) -> String {
    let (low, high) = terms.split_at(terms.len().next_power_of_two() / 2);
    let half =
        |half: &[String]| if half.len() == 1 { half[0].clone() } else { format!("({})", balanced_xor(half)) };
    format!("{} ^ {}", half(low), half(high))
}
