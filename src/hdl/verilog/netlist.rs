//! One module as nets, each lane of which has an expression, and the passes that tidy it.

use std::collections::{HashMap, HashSet};

use super::expr::{Expr, NetId};
use super::names;
use crate::hdl::kernel::scope::Scope;

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Input,
    Output,
    /// A signal that its block named. It stays unless it is only wiring.
    Local,
    /// A link between blocks, or a step in an update. It goes if one expression alone reads it.
    Plumbing,
    /// Its lanes are the next values, taken at the edges of this clock.
    Register(Expr),
    InstanceInput,
    InstanceOutput,
}

/// What synthesis is told of a net.
pub enum Mark {
    Kept,
    /// Its input is asynchronous, so its flip-flops have to lie side by side.
    Synchroniser,
    /// It is a flip-flop at this site, and stays even if nothing reads it.
    Anchor(String),
}

pub struct Net {
    pub name: String,
    pub role: Role,
    pub mark: Option<Mark>,
    /// Where each lane starts, and last, the width of the net.
    pub offsets: Vec<usize>,
    pub drivers: Vec<Option<Expr>>,
    pub live: bool,
}

impl Net {
    pub fn is_port(&self) -> bool {
        self.live && matches!(self.role, Role::Input | Role::Output)
    }

    pub fn width(&self) -> usize {
        self.offsets[self.offsets.len() - 1]
    }

    pub fn lane_width(&self, lane: usize) -> usize {
        self.offsets[lane + 1] - self.offsets[lane]
    }

    /// The lanes that hold these bits.
    fn lanes_at(&self, low: usize, width: usize) -> std::ops::Range<usize> {
        self.offsets.partition_point(|&start| start <= low) - 1
            ..self.offsets.partition_point(|&start| start < low + width)
    }

    /// The drivers, joined where they can be.
    pub fn runs(&self) -> Vec<Expr> {
        let driver = |(lane, driver): (usize, &Option<Expr>)| match driver {
            Some(driver) => driver.clone(),
            None if self.lane_width(lane) == 0 => Expr::literal(0, 0),
            None => panic!("lane {lane} of {} is not assigned on every path", self.name),
        };
        Expr::runs(self.drivers.iter().enumerate().map(driver))
    }
}

/// The first nets of every module: the clock, reset and stall that its parent hands down, if it needs them.
pub const CONTROLS: [&str; 3] = ["clk", "rst", "advance"];

/// A port of an instance, with its net in the module and its net in the parent.
pub struct Port {
    pub name: String,
    pub inner: NetId,
    pub outer: NetId,
}

pub struct Instance<'a> {
    pub name: String,
    pub module: String,
    pub scope: &'a Scope,
    pub stalls: bool,
    pub ports: Vec<Port>,
    /// Its own netlist, from when that is tidied until it is written.
    pub inside: Option<Netlist<'a>>,
}

pub struct Netlist<'a> {
    pub scope: &'a Scope,
    /// The body of a leaf, which has no nets but its ports.
    pub text: Option<String>,
    pub nets: Vec<Net>,
    pub instances: Vec<Instance<'a>>,
    keeps_declared_inputs: bool,
}

impl<'a> Netlist<'a> {
    pub fn new(scope: &'a Scope, text: Option<String>) -> Self {
        Self { scope, text, nets: Vec::new(), instances: Vec::new(), keeps_declared_inputs: false }
    }

    pub fn add(&mut self, name: String, role: Role, widths: &[usize]) -> NetId {
        let ends = widths.iter().scan(0, |end, width| {
            *end += width;
            Some(*end)
        });
        let offsets = std::iter::once(0).chain(ends).collect();
        self.nets.push(Net {
            name,
            role,
            mark: None,
            offsets,
            drivers: vec![None; widths.len()],
            live: true,
        });
        self.nets.len() - 1
    }

    pub fn lane(&self, net: NetId, lane: usize) -> Expr {
        Expr::bits(net, self.nets[net].offsets[lane], self.nets[net].lane_width(lane))
    }

    /// Gives each lane of `net` the driver `driver(lane, width)`.
    pub fn drive(&mut self, net: NetId, driver: impl Fn(usize, usize) -> Expr) {
        let net = &mut self.nets[net];
        net.drivers = (0..net.drivers.len()).map(|lane| Some(driver(lane, net.lane_width(lane)))).collect();
    }

    /// For a top module, whose ports are its interface even if nothing reads them.
    pub fn keep_declared_inputs(&mut self) {
        self.keeps_declared_inputs = true;
    }

    /// Removes wiring and dead logic.
    pub fn simplify(&mut self) {
        // The first round folds constants and wiring, so that the others count true readers.
        self.inline(&HashMap::new());
        for _ in 0..2 {
            self.mark_live();
            self.inline(&self.readers());
        }
        self.mark_live();
    }

    /// Removes what the instances turned out not to need, and gives the rest distinct names, none `reserved`.
    pub fn name_what_is_left(&mut self, reserved: &str) {
        self.mark_live();
        let mut taken = HashSet::from(["unused".to_owned()]);
        // A leaf's text spells its ports as they are declared.
        taken.extend(self.text.is_none().then(|| reserved.to_owned()));
        // A block's own ports come first, so that they keep their names.
        let (controls, declared) = self.nets.split_at_mut(CONTROLS.len());
        let (ports, inner): (Vec<_>, Vec<_>) =
            declared.iter_mut().chain(controls).filter(|net| net.live).partition(|net| net.is_port());
        for net in ports.into_iter().chain(inner) {
            net.name = names::unique(&net.name, &mut taken);
        }
        for instance in &mut self.instances {
            instance.name = names::unique(&format!("u_{}", instance.name), &mut taken);
        }
    }

    pub fn read_nets(&self) -> HashSet<NetId> {
        let mut read = HashSet::new();
        self.reads(&mut |net, _, _| read.extend([net]));
        read
    }

    /// Calls `visit(net, low, width)` for each read by live logic.
    fn reads(&self, visit: &mut dyn FnMut(NetId, usize, usize)) {
        self.nets.iter().filter(|net| net.live).for_each(|net| reads_of(net, visit));
    }

    fn readers(&self) -> HashMap<(NetId, usize), usize> {
        let mut readers = HashMap::new();
        self.reads(&mut |net, low, width| {
            self.nets[net]
                .lanes_at(low, width)
                .for_each(|lane| *readers.entry((net, lane)).or_default() += 1);
        });
        readers
    }

    fn mark_live(&mut self) {
        let mut owner: HashMap<NetId, &Instance> = HashMap::new();
        for instance in &self.instances {
            owner.extend(instance.ports.iter().map(|port| (port.outer, instance)));
        }
        let words = self.text.iter().flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
        let mentioned: HashSet<&str> = words.collect();
        let is_needed = |&net: &NetId| match self.nets[net].role {
            Role::Input if self.keeps_declared_inputs && net >= CONTROLS.len() => true,
            Role::Input => mentioned.contains(&self.nets[net].name[..]),
            ref role => *role == Role::Output || matches!(self.nets[net].mark, Some(Mark::Anchor(_))),
        };
        let mut pending: Vec<NetId> = (0..self.nets.len()).filter(is_needed).collect();
        let mut live = vec![false; self.nets.len()];
        while let Some(net) = pending.pop() {
            if self.nets[net].width() > 0 && !std::mem::replace(&mut live[net], true) {
                reads_of(&self.nets[net], &mut |read, _, _| pending.push(read));
                if self.nets[net].role == Role::InstanceOutput {
                    pending.extend(owner[&net].ports.iter().map(|port| port.outer));
                }
            }
        }
        self.nets.iter_mut().zip(live).for_each(|(net, live)| net.live = live);
        let is_read =
            |port: &Port| self.nets[port.outer].live && self.nets[port.outer].role == Role::InstanceOutput;
        self.instances.retain(|instance| instance.ports.iter().any(is_read));
    }

    fn inline(&mut self, readers: &HashMap<(NetId, usize), usize>) {
        let mut inliner = Inliner { nets: &self.nets, readers, done: HashMap::new() };
        let mut nets = Vec::new();
        for (id, net) in self.nets.iter().enumerate().filter(|(_, net)| net.live) {
            let drivers: Vec<Option<Expr>> =
                (0..net.drivers.len()).map(|lane| inliner.driver(id, lane)).collect();
            let role = match &net.role {
                Role::Register(clock) => Role::Register(inliner.rewritten(clock)),
                role => role.clone(),
            };
            nets.push((id, drivers, role));
        }
        for (id, drivers, role) in nets {
            (self.nets[id].drivers, self.nets[id].role) = (drivers, role);
        }
    }
}

fn reads_of(net: &Net, visit: &mut dyn FnMut(NetId, usize, usize)) {
    net.drivers.iter().flatten().for_each(|driver| driver.reads(visit));
    if let Role::Register(clock) = &net.role {
        clock.reads(visit);
    }
}

/// Puts drivers in the place of the nets that need not stay.
struct Inliner<'a> {
    nets: &'a [Net],
    readers: &'a HashMap<(NetId, usize), usize>,
    done: HashMap<(NetId, usize), Option<Expr>>,
}

impl Inliner<'_> {
    fn driver(&mut self, net: NetId, lane: usize) -> Option<Expr> {
        if let Some(done) = self.done.get(&(net, lane)) {
            return done.clone();
        }
        // While it is under way it has no driver, so that a loop in the logic ends the descent.
        self.done.insert((net, lane), None);
        let driver = self.nets[net].drivers[lane].as_ref().map(|driver| self.rewritten(driver));
        self.done.insert((net, lane), driver.clone());
        driver
    }

    fn rewritten(&mut self, expr: &Expr) -> Expr {
        expr.substituted(&mut |net, low, width| {
            let lanes = self.nets[net].lanes_at(low, width);
            Expr::concat(lanes.map(|lane| self.piece(net, lane, low..low + width)).collect::<Vec<_>>())
        })
    }

    /// What stands for the part of `bits` that is in this lane.
    fn piece(&mut self, id: NetId, lane: usize, bits: std::ops::Range<usize>) -> Expr {
        let net = &self.nets[id];
        let (start, end) = (net.offsets[lane], net.offsets[lane + 1]);
        let (low, width) = (bits.start.max(start), bits.end.min(end) - bits.start.max(start));
        let read_once = net.role == Role::Plumbing && self.readers.get(&(id, lane)) == Some(&1);
        let is_wire = matches!(net.role, Role::Output | Role::Local | Role::Plumbing | Role::InstanceInput);
        let driver = if is_wire { self.driver(id, lane) } else { None };
        let inlined = driver.filter(|driver| read_once || driver.is_trivial());
        inlined
            .and_then(|driver| driver.slice(low - start, width))
            .unwrap_or_else(|| Expr::bits(id, low, width))
    }
}
