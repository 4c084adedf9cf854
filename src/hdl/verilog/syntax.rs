//! Gives the statements and expressions of an `#[hdl_gen]` update the meaning that they have in the simulator.
//!
//! A panic here is a mistake in a block, which any export of that block shows; no input can cause one.

use std::collections::{BTreeMap, HashMap};

use evalexpr::{Context, EvalexprError, EvalexprResult};
use rust_hdl::prelude::ast::{VerilogBlockOrConditional as Else, VerilogExpression as Syntax};
use rust_hdl::prelude::ast::{VerilogLink, VerilogOp, VerilogOpUnary, VerilogStatement as Statement};
use rust_hdl::prelude::AtomKind;

use super::expr::{Expr, NetId, Node, Op};
use super::netlist::{Netlist, Role};
use super::products;
use crate::hdl::kernel::scope::Declared;
use crate::hdl::value::Algebra;

/// What a name in an update stands for.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub declared: &'a Declared,
    pub net: NetId,
    pub assignable: bool,
}

/// The names that an update can use.
#[derive(Default)]
pub struct Bindings<'a> {
    signals: HashMap<String, Binding<'a>>,
    /// The fields of each record, in order. A signal is a record of one.
    records: HashMap<String, Vec<Binding<'a>>>,
}

impl<'a> Bindings<'a> {
    pub fn add(&mut self, path: String, binding: Binding<'a>) {
        // A stream's fields have a second, shorter name.
        if path.contains("$payload$") {
            self.add(path.replace("$payload$", "$"), binding);
        }
        for end in path.match_indices('$').map(|(at, _)| at).chain([path.len()]) {
            self.records.entry(path[..end].to_owned()).or_default().push(binding);
        }
        self.signals.insert(path, binding);
    }
}

/// The latest value of each lane that has been assigned.
type Assigned = BTreeMap<(NetId, usize), Expr>;

enum Operand {
    Scalar(Expr),
    Bus(Vec<Expr>),
    /// An element of the field with this polynomial.
    Element(Expr, u32),
    Multiples(Vec<Expr>),
    /// The terms of a product in a field, or of a sum of such products.
    Product(Vec<Expr>),
}

impl Operand {
    fn scalar(self) -> Expr {
        match self {
            Self::Scalar(value) | Self::Element(value, _) => value,
            Self::Bus(lanes) | Self::Multiples(lanes) => Expr::concat(lanes),
            Self::Product(_) => self.lane(0),
        }
    }

    /// A scalar that stands for a bus is zero.
    fn lane(&self, index: usize) -> Expr {
        match self {
            Self::Scalar(value) | Self::Element(value, _) => value.clone(),
            Self::Product(terms) => products::sum(terms.iter().cloned(), terms[0].width),
            Self::Bus(lanes) | Self::Multiples(lanes) => {
                lanes.get(index).cloned().unwrap_or_else(|| Expr::number(0))
            }
        }
    }
}

/// The numbers that an index can use: loop variables, constants and the lengths of buses.
#[derive(Default)]
struct Numbers(HashMap<String, evalexpr::Value>);

impl Numbers {
    fn set(&mut self, name: &str, value: usize) {
        self.0.insert(name.to_owned(), evalexpr::Value::Int(value as i64));
    }
}

impl Context for Numbers {
    fn get_value(&self, name: &str) -> Option<&evalexpr::Value> {
        self.0.get(name)
    }

    fn call_function(&self, name: &str, _: &evalexpr::Value) -> EvalexprResult<evalexpr::Value> {
        Err(EvalexprError::FunctionIdentifierNotFound(name.to_owned()))
    }
}

pub struct Update<'a, 'n> {
    netlist: &'a mut Netlist<'n>,
    bindings: &'a Bindings<'n>,
    numbers: Numbers,
    indices: HashMap<String, evalexpr::Node>,
    /// What is assigned outside any `if`, then in each open branch.
    layers: Vec<Assigned>,
    /// The lane whose value, at the time of some read, each extra net holds.
    versions: HashMap<NetId, (NetId, usize)>,
}

impl<'a, 'n> Update<'a, 'n> {
    pub fn run(netlist: &'a mut Netlist<'n>, bindings: &'a Bindings<'n>, code: &[Statement]) {
        let mut numbers = Numbers::default();
        for (name, Binding { declared, .. }) in &bindings.signals {
            match &declared.value {
                _ if declared.is_bus => numbers.set(&format!("{name}$len"), declared.widths.len()),
                Some(value) => numbers.set(&format!("{name}$index"), value[0] as usize),
                None => {}
            }
        }
        // A register's own value, or that of an open input, stands wherever the update assigns no other.
        let mut defaults = Assigned::new();
        for &Binding { net, .. } in bindings.signals.values().filter(|binding| binding.assignable) {
            let drivers = netlist.nets[net].drivers.iter().enumerate();
            defaults.extend(drivers.filter_map(|(lane, driver)| Some(((net, lane), driver.clone()?))));
        }
        let (indices, versions) = (HashMap::new(), HashMap::new());
        let mut update = Self { netlist, bindings, numbers, indices, layers: vec![defaults], versions };
        for ((net, lane), mut value) in update.branch(code) {
            // A value that was read and never replaced needs no net but its own.
            if let Node::Bits(version, _) = *value.node {
                if update.versions.get(&version) == Some(&(net, lane))
                    && value == update.netlist.lane(version, 0)
                {
                    let alias = update.netlist.lane(net, lane);
                    value =
                        update.netlist.nets[version].drivers[0].replace(alias).expect("a version is driven");
                }
            }
            update.netlist.nets[net].drivers[lane] = Some(value);
        }
    }

    fn branch(&mut self, code: &[Statement]) -> Assigned {
        self.layers.push(Assigned::new());
        self.block(code);
        self.layers.pop().expect("the layer that was pushed")
    }

    fn block(&mut self, code: &[Statement]) {
        for statement in code {
            match statement {
                Statement::Assignment(Syntax::Signal(target), value) => self.assign(target, value),
                Statement::If(choice) => {
                    let otherwise = match &choice.otherwise {
                        Else::Block(code) => &code[..],
                        Else::Conditional(statement) => std::slice::from_ref(&**statement),
                        Else::None => &[],
                    };
                    self.choose(&choice.test, &choice.then, otherwise);
                }
                Statement::Loop(repeat) => {
                    for index in repeat.from.as_usize()..repeat.to.as_usize() {
                        self.numbers.set(&repeat.index, index);
                        self.block(&repeat.block);
                    }
                    self.numbers.0.remove(&repeat.index);
                }
                Statement::Link(links) => links.iter().for_each(|link| self.link(link)),
                other => panic!("this statement is not exported: {other:?}"),
            }
        }
    }

    fn choose(&mut self, test: &Syntax, then: &[Statement], otherwise: &[Statement]) {
        let choice = self.evaluate(test).scalar().resized(1);
        if let Some(known) = choice.value() {
            return self.block(if known == 1 { then } else { otherwise });
        }
        let branches = [self.branch(then), self.branch(otherwise)];
        let mut merged = Assigned::new();
        for key in branches.iter().flat_map(Assigned::keys) {
            let before = self.layers.iter().rev().find_map(|layer| layer.get(key));
            if let [Some(yes), Some(no)] = [0, 1].map(|branch| branches[branch].get(key).or(before)) {
                merged.insert(*key, Expr::mux(&choice, yes, no));
            }
        }
        self.layers.last_mut().expect("a layer is open").extend(merged);
    }

    fn assign(&mut self, target: &str, value: &Syntax) {
        let value = self.evaluate(value);
        let (binding, lane) = self.resolve(target);
        let is_port = self.netlist.nets[binding.net].role == Role::Output;
        let value = if is_port { value } else { self.summed(value) };
        self.store(binding, lane, &value);
    }

    fn link(&mut self, link: &VerilogLink) {
        match link {
            VerilogLink::Forward(ends) => self.join(&ends.owner_name, &ends.other_name),
            // A stream's `ready`. A sink that has none is always ready.
            VerilogLink::Backward(ends) => {
                let ((source, _), (sink, _)) =
                    (self.resolve(&ends.owner_name), self.resolve(&ends.other_name));
                let ready =
                    if sink.declared.widths == [0] { Expr::number(1) } else { self.read_lane(sink, 0) };
                self.store(source, None, &Operand::Scalar(ready));
            }
            VerilogLink::Bidirectional(_) => panic!("a join runs one way for each signal"),
        }
    }

    /// Field by field between records of one kind, and lane by lane between a record and a bus.
    fn join(&mut self, from: &str, to: &str) {
        let [from, to] = [from, to].map(|path| &self.bindings.records[&self.name_and_lane(path).0]);
        let values: Vec<Vec<Expr>> = from.iter().map(|field| self.read_lanes(*field)).collect();
        let mut packed = values.concat().into_iter();
        for (index, field) in to.iter().enumerate() {
            let lanes = field.declared.widths.len();
            let value = if from.len() == to.len() {
                values[index].clone()
            } else {
                packed.by_ref().take(lanes).collect()
            };
            self.store(*field, None, &Operand::Bus(value));
        }
    }

    fn store(&mut self, binding: Binding, lane: Option<usize>, value: &Operand) {
        assert!(binding.assignable, "{} is not this block's to drive", binding.declared.name);
        let widths = &binding.declared.widths;
        let layer = self.layers.last_mut().expect("a layer is open");
        for lane in lane.map_or(0..widths.len(), |lane| lane..lane + 1) {
            layer.insert((binding.net, lane), value.lane(lane).resized(widths[lane]));
        }
    }

    /// The signal that a path such as `cells[i+1]$x[j]` names, and its lane if the last index is one.
    fn resolve(&mut self, path: &str) -> (Binding<'n>, Option<usize>) {
        let (name, lane) = self.name_and_lane(path);
        (*self.bindings.signals.get(&name).unwrap_or_else(|| panic!("{path} names no signal")), lane)
    }

    fn name_and_lane(&mut self, path: &str) -> (String, Option<usize>) {
        // The macro breaks long paths into lines.
        let path = path.replace('\n', "");
        let path = path.trim_end_matches("$next");
        let (mut name, mut rest) = (String::new(), path);
        while let Some((head, tail)) = rest.split_once('[') {
            let (index, tail) = tail.split_once(']').expect("brackets come in pairs");
            name += head;
            let index = self.index(index);
            if self.bindings.signals.contains_key(&name) {
                return (name, Some(index));
            }
            name += &format!("${index}");
            rest = tail;
        }
        (name + rest, None)
    }

    fn index(&mut self, text: &str) -> usize {
        let parse = || evalexpr::build_operator_tree(&text.replace("()", ""));
        let tree =
            self.indices.entry(text.to_owned()).or_insert_with(|| parse().expect("an index is arithmetic"));
        tree.eval_int_with_context(&self.numbers).unwrap_or_else(|error| panic!("index {text}: {error}"))
            as usize
    }

    fn read(&mut self, path: &str) -> Operand {
        if let Some(evalexpr::Value::Int(index)) = self.numbers.get_value(path) {
            // RustHDL drops the `self.`, so the two could not be told apart.
            let is_wire = |signal: &Binding| !signal.declared.is_bus && signal.declared.value.is_none();
            let is_hidden = self.bindings.signals.get(path).is_some_and(is_wire);
            assert!(!is_hidden, "the loop variable {path} has the name of a signal");
            return Operand::Scalar(Expr::number(*index as u64));
        }
        let (signal, lane) = self.resolve(path);
        match (signal.declared.algebra, lane) {
            (Algebra::Element { poly }, _) => Operand::Element(self.read_lane(signal, 0), poly),
            (Algebra::Multiples, None) => Operand::Multiples(self.read_lanes(signal)),
            (_, None) if signal.declared.is_bus => Operand::Bus(self.read_lanes(signal)),
            _ => Operand::Scalar(self.read_lane(signal, lane.unwrap_or(0))),
        }
    }

    fn read_lanes(&mut self, signal: Binding) -> Vec<Expr> {
        (0..signal.declared.widths.len()).map(|lane| self.read_lane(signal, lane)).collect()
    }

    fn read_lane(&mut self, Binding { declared, net, assignable }: Binding, lane: usize) -> Expr {
        if declared.widths.get(lane).is_none_or(|&width| width == 0) {
            return Expr::number(0);
        } else if let (AtomKind::Constant, Some(values)) = (declared.kind, &declared.value) {
            return Expr::number(values[lane]);
        } else if !assignable {
            return self.netlist.lane(net, lane);
        }
        let name = &self.netlist.nets[net].name;
        let latest = self.layers.iter_mut().rev().find_map(|layer| layer.get_mut(&(net, lane)));
        let value = latest.unwrap_or_else(|| panic!("{name} is read before it is assigned"));
        if !value.is_trivial() {
            let version = self.netlist.add(format!("{name}_part"), Role::Plumbing, &[value.width]);
            let driver = std::mem::replace(value, self.netlist.lane(version, 0));
            self.netlist.nets[version].drivers[0] = Some(driver);
            self.versions.insert(version, (net, lane));
        }
        value.clone()
    }

    /// A product on a net of its own, where [`products::group`] finds it. Any other operand stays as it is.
    fn summed(&mut self, operand: Operand) -> Operand {
        match operand {
            Operand::Product(_) => {
                Operand::Scalar(products::named(self.netlist, "product", operand.scalar()))
            }
            _ => operand,
        }
    }

    fn combine(&mut self, a: Operand, op: &VerilogOp, b: Operand) -> Operand {
        Operand::Product(match (a, op, b) {
            (Operand::Multiples(multiples), VerilogOp::Mul, x) => products::terms(&multiples, &x.scalar()),
            (a @ Operand::Element(_, poly), VerilogOp::Mul, b)
            | (a, VerilogOp::Mul, b @ Operand::Element(_, poly)) => {
                products::terms(&products::multiples(self.netlist, a.scalar(), poly), &b.scalar())
            }
            (Operand::Product(a), VerilogOp::BitXor, Operand::Product(b)) if a.len() == b.len() => {
                a.into_iter().zip(b).flat_map(<[Expr; 2]>::from).collect()
            }
            (a, _, b) => return binary(self.summed(a), op, self.summed(b)),
        })
    }

    fn evaluate(&mut self, syntax: &Syntax) -> Operand {
        Operand::Scalar(match syntax {
            Syntax::Signal(path) => return self.read(path),
            Syntax::Paren(inner) => return self.evaluate(inner),
            Syntax::Binary(a, op, b) => {
                let (a, b) = (self.evaluate(a), self.evaluate(b));
                return self.combine(a, op, b);
            }
            Syntax::Literal(literal) => Expr::number(literal.as_usize() as u64),
            Syntax::Unary(VerilogOpUnary::Any, inner) => self.evaluate(inner).scalar().any(),
            Syntax::Unary(VerilogOpUnary::Not, inner) => self.evaluate(inner).scalar().resized(1).not(),
            Syntax::Index(value, bit) => {
                shifted_down(&self.evaluate(value).scalar(), constant(self.evaluate(bit))).resized(1)
            }
            other => panic!("this expression is not exported: {other:?}"),
        })
    }
}

fn constant(operand: Operand) -> usize {
    operand.scalar().value().expect("a shift or a bit's index is a constant") as usize
}

fn shifted_down(value: &Expr, bits: usize) -> Expr {
    value.slice(bits, value.width.saturating_sub(bits)).expect("a sum is assigned before it is shifted")
}

fn binary(a: Operand, op: &VerilogOp, b: Operand) -> Operand {
    match (a, op) {
        (Operand::Bus(lanes), VerilogOp::Shl) => {
            Operand::Bus([vec![Expr::number(0); constant(b)], lanes].concat())
        }
        (Operand::Bus(lanes), VerilogOp::Shr) => Operand::Bus(lanes.into_iter().skip(constant(b)).collect()),
        (Operand::Bus(lanes), _) => {
            let count = if let Operand::Bus(other) = &b { other.len().max(lanes.len()) } else { lanes.len() };
            let a = Operand::Bus(lanes);
            Operand::Bus((0..count).map(|lane| scalar_binary(&a.lane(lane), op, b.lane(lane))).collect())
        }
        (a, _) => Operand::Scalar(scalar_binary(&a.scalar(), op, b.scalar())),
    }
}

fn scalar_binary(a: &Expr, op: &VerilogOp, b: Expr) -> Expr {
    match op {
        VerilogOp::Add => Expr::binary(Op::Add, a, &b),
        VerilogOp::Sub => Expr::binary(Op::Sub, a, &b),
        VerilogOp::Mul => {
            assert!(b.width <= 1, "only a flag can be a factor");
            Expr::gate(&b, a)
        }
        VerilogOp::BitAnd | VerilogOp::LogicalAnd => Expr::binary(Op::And, a, &b),
        VerilogOp::BitOr | VerilogOp::LogicalOr => Expr::binary(Op::Or, a, &b),
        VerilogOp::BitXor => Expr::binary(Op::Xor, a, &b),
        VerilogOp::Shl => Expr::concat([Expr::literal(0, constant(Operand::Scalar(b))), a.clone()]),
        VerilogOp::Shr => shifted_down(a, constant(Operand::Scalar(b))),
        VerilogOp::Eq => Expr::binary(Op::Equal, a, &b),
        VerilogOp::Ne => Expr::binary(Op::Unequal, a, &b),
        VerilogOp::Lt => Expr::binary(Op::Less, a, &b),
        VerilogOp::Gt => Expr::binary(Op::Less, &b, a),
        VerilogOp::Le => Expr::binary(Op::Less, &b, a).not(),
        VerilogOp::Ge => Expr::binary(Op::Less, a, &b).not(),
    }
}
