//! One module as nets, each lane of which has an expression, and the passes that tidy it.

use std::collections::{HashMap, HashSet};

use super::expr::{Expr, NetId};
use super::names;
use super::scope::Scope;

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

pub struct Net {
    pub name: String,
    pub role: Role,
    /// Where each lane starts, and last, the width of the net.
    pub offsets: Vec<usize>,
    pub drivers: Vec<Option<Expr>>,
    pub live: bool,
}

impl Net {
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

pub struct Instance<'a> {
    pub name: String,
    pub scope: &'a Scope,
    pub ports: Vec<(&'a str, NetId)>,
}

pub struct Netlist<'a> {
    pub scope: &'a Scope,
    pub nets: Vec<Net>,
    pub instances: Vec<Instance<'a>>,
}

impl Netlist<'_> {
    pub fn add(&mut self, name: String, role: Role, widths: &[usize]) -> NetId {
        let ends = widths.iter().scan(0, |end, width| {
            *end += width;
            Some(*end)
        });
        let offsets = std::iter::once(0).chain(ends).collect();
        self.nets.push(Net { name, role, offsets, drivers: vec![None; widths.len()], live: true });
        self.nets.len() - 1
    }

    pub fn lane(&self, net: NetId, lane: usize) -> Expr {
        Expr::bits(net, self.nets[net].offsets[lane], self.nets[net].lane_width(lane))
    }

    /// Removes wiring and dead logic, and gives what is left distinct names, none of them `reserved`.
    pub fn tidy(&mut self, reserved: &str) {
        // The first round folds constants and wiring, so that the others count true readers.
        self.inline(&HashMap::new());
        for _ in 0..2 {
            self.mark_live();
            self.inline(&self.readers());
        }
        self.mark_live();
        let nets = &self.nets;
        self.instances.retain(|instance| instance.ports.iter().any(|&(_, net)| nets[net].live));

        let is_port = |net: &Net| matches!(net.role, Role::Input | Role::Output);
        let mut taken: HashSet<String> = [reserved.to_owned(), "unused".to_owned()].into();
        for net in self.nets.iter_mut().filter(|net| is_port(net)) {
            net.name = names::identifier(&net.name);
            taken.insert(net.name.clone());
        }
        for net in self.nets.iter_mut().filter(|net| net.live && !is_port(net)) {
            net.name = names::unique(&net.name, &mut taken);
        }
        for instance in &mut self.instances {
            instance.name = names::unique(&format!("u_{}", instance.name), &mut taken);
        }
    }

    /// Calls `visit(net, low, width)` for each read by live logic.
    pub fn reads(&self, visit: &mut dyn FnMut(NetId, usize, usize)) {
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
            owner.extend(instance.ports.iter().map(|&(_, net)| (net, instance)));
        }
        let is_port = |&net: &NetId| matches!(self.nets[net].role, Role::Input | Role::Output);
        let mut pending: Vec<NetId> = (0..self.nets.len()).filter(is_port).collect();
        let mut live = vec![false; self.nets.len()];
        while let Some(net) = pending.pop() {
            if self.nets[net].width() > 0 && !std::mem::replace(&mut live[net], true) {
                reads_of(&self.nets[net], &mut |read, _, _| pending.push(read));
                pending
                    .extend(owner.get(&net).iter().flat_map(|instance| &instance.ports).map(|&(_, net)| net));
            }
        }
        self.nets.iter_mut().zip(live).for_each(|(net, live)| net.live = live);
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
