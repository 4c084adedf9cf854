//! Expressions in which every operand has its exact width, so that Verilog's width rules never apply.
//!
//! The constructors fold constants, which is how an option that is off leaves no trace.

use std::rc::Rc;

use crate::hdl::bits_for;

pub type NetId = usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    And,
    Or,
    Xor,
    Add,
    Sub,
    Equal,
    Unequal,
    Less,
}

impl Op {
    fn is_bitwise(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }

    fn is_arithmetic(self) -> bool {
        matches!(self, Self::Add | Self::Sub)
    }
}

#[derive(Debug, PartialEq)]
pub enum Node {
    Literal(u64),
    /// Bits of a net, from this one up.
    Bits(NetId, usize),
    Not(Expr),
    Any(Expr),
    Binary(Op, Expr, Expr),
    /// The second operand if the first is set, else zero.
    Gate(Expr, Expr),
    Mux(Expr, Expr, Expr),
    /// Lowest part first.
    Concat(Vec<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub width: usize,
    pub node: Rc<Node>,
}

fn ones(width: usize) -> u64 {
    u64::MAX.unbounded_shr(64u32.saturating_sub(width as u32))
}

impl Expr {
    fn new(width: usize, node: Node) -> Self {
        Self { width, node: Rc::new(if width == 0 { Node::Literal(0) } else { node }) }
    }

    pub fn literal(value: u64, width: usize) -> Self {
        Self::new(width, Node::Literal(value & ones(width)))
    }

    /// A literal in the fewest bits.
    pub fn number(value: u64) -> Self {
        Self::literal(value, bits_for(value as usize))
    }

    pub fn bits(net: NetId, low: usize, width: usize) -> Self {
        Self::new(width, Node::Bits(net, low))
    }

    pub fn value(&self) -> Option<u64> {
        match *self.node {
            Node::Literal(value) => Some(value),
            _ => None,
        }
    }

    /// The operands of a chain of `op`s, or else itself.
    pub fn terms(&self, op: Op) -> Vec<&Self> {
        let (mut terms, mut rest) = (Vec::new(), self);
        while let Node::Binary(next, a, b) = &*rest.node {
            if *next != op {
                break;
            }
            terms.push(b);
            rest = a;
        }
        terms.push(rest);
        terms.reverse();
        terms
    }

    /// Whether it is only wiring.
    pub fn is_trivial(&self) -> bool {
        match &*self.node {
            Node::Literal(_) | Node::Bits(..) => true,
            Node::Concat(parts) => parts.iter().all(Self::is_trivial),
            _ => false,
        }
    }

    pub fn not(&self) -> Self {
        match &*self.node {
            Node::Literal(value) => Self::literal(!value, self.width.max(1)),
            Node::Not(inner) => inner.clone(),
            _ => Self::new(self.width, Node::Not(self.clone())),
        }
    }

    pub fn any(&self) -> Self {
        match self.trimmed() {
            inner if inner.value().is_some() => Self::literal((inner.value() != Some(0)).into(), 1),
            inner if inner.width == 1 => inner,
            inner => Self::new(1, Node::Any(inner)),
        }
    }

    pub fn gate(pass: &Self, value: &Self) -> Self {
        match (pass.value(), value.value()) {
            (Some(0), _) | (_, Some(0)) => Self::literal(0, value.width),
            (Some(_), _) => value.clone(),
            _ if value.width == 1 => Self::binary(Op::And, pass, value),
            _ => Self::new(value.width, Node::Gate(pass.clone(), value.clone())),
        }
    }

    pub fn mux(choice: &Self, yes: &Self, no: &Self) -> Self {
        match choice.value() {
            Some(0) => no.clone(),
            Some(_) => yes.clone(),
            None if yes == no => yes.clone(),
            None => Self::new(yes.width, Node::Mux(choice.clone(), yes.clone(), no.clone())),
        }
    }

    /// Arithmetic is exact, but for a difference, which wraps at 32 bits as in the simulator.
    pub fn binary(op: Op, a: &Self, b: &Self) -> Self {
        let (a, b) = (a.trimmed(), b.trimmed());
        let widest = a.width.max(b.width);
        let width = match op {
            Op::Add if a.width.min(b.width) > 0 => widest + 1,
            Op::Sub => 32,
            Op::And => a.width.min(b.width),
            _ => widest,
        };
        Self::of_equals(op, a.resized(width), b.resized(width))
    }

    /// `op` on operands of one width, wrapping at it.
    fn of_equals(op: Op, a: Self, b: Self) -> Self {
        let (width, full) = (a.width, ones(a.width));
        let truth = |holds: bool| Self::literal(holds.into(), 1);
        match (op, a.value(), b.value()) {
            (Op::And, Some(x), Some(y)) => Self::literal(x & y, width),
            (Op::Or, Some(x), Some(y)) => Self::literal(x | y, width),
            (Op::Xor, Some(x), Some(y)) => Self::literal(x ^ y, width),
            (Op::Add, Some(x), Some(y)) => Self::literal(x + y, width),
            (Op::Sub, Some(x), Some(y)) => Self::literal(x.wrapping_sub(y), width),
            (Op::Equal, Some(x), Some(y)) => truth(x == y),
            (Op::Unequal, Some(x), Some(y)) => truth(x != y),
            (Op::Less, Some(x), Some(y)) => truth(x < y),
            (Op::Less, x, y) if y == Some(0) || x == Some(full) => truth(false),
            (_, Some(_), None) if op != Op::Sub && op != Op::Less => Self::of_equals(op, b, a),
            (Op::And, _, Some(0)) => b,
            (Op::Or | Op::Xor | Op::Add | Op::Sub, _, Some(0)) => a,
            (Op::And, _, Some(y)) if y == full && width <= 64 => a,
            (Op::Or, _, Some(y)) if y == full && width <= 64 => b,
            (Op::Equal | Op::Unequal, _, Some(y)) if y > ones(a.trimmed().width) => truth(op == Op::Unequal),
            (Op::Less, _, Some(y)) if y > ones(a.trimmed().width) => truth(true),
            (Op::Less, Some(x), _) if x >= ones(b.trimmed().width) => truth(false),
            _ if op.is_bitwise() || op.is_arithmetic() => Self::new(width, Node::Binary(op, a, b)),
            _ => Self::new(1, Node::Binary(op, a, b)),
        }
    }

    pub fn concat(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| match &*part.node {
            Node::Concat(inner) => inner.clone(),
            _ => vec![part],
        });
        match Self::runs(flat) {
            parts if parts.len() == 1 => parts[0].clone(),
            parts => Self::new(parts.iter().map(|part| part.width).sum(), Node::Concat(parts)),
        }
    }

    /// Joins neighbours that are one operation on neighbouring bits.
    pub fn runs(parts: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        for part in parts.into_iter().filter(|part| part.width > 0) {
            match runs.last_mut().and_then(|last| Some((last.joined(&part)?, last))) {
                Some((joined, last)) => *last = joined,
                None => runs.push(part),
            }
        }
        runs
    }

    fn joined(&self, high: &Self) -> Option<Self> {
        let width = self.width + high.width;
        let node = match (&*self.node, &*high.node) {
            (Node::Literal(low), Node::Literal(0)) => Node::Literal(*low),
            (Node::Literal(a), Node::Literal(b)) if width <= 64 => Node::Literal(a | b << self.width),
            (Node::Bits(a, low), Node::Bits(b, next)) if a == b && low + self.width == *next => {
                Node::Bits(*a, *low)
            }
            (Node::Not(a), Node::Not(b)) => Node::Not(a.joined(b)?),
            (Node::Binary(op, a, b), Node::Binary(other, c, d)) if op == other && op.is_bitwise() => {
                Node::Binary(*op, a.joined(c)?, b.joined(d)?)
            }
            (Node::Gate(pass, a), Node::Gate(other, b)) if pass == other => {
                Node::Gate(pass.clone(), a.joined(b)?)
            }
            (Node::Mux(choice, a, b), Node::Mux(other, c, d)) if choice == other => {
                Node::Mux(choice.clone(), a.joined(c)?, b.joined(d)?)
            }
            _ => return None,
        };
        Some(Self::new(width, node))
    }

    /// Without the high bits that are plainly zero.
    fn trimmed(&self) -> Self {
        match &*self.node {
            Node::Literal(value) => Self::number(*value),
            Node::Concat(parts) if parts[parts.len() - 1].value() == Some(0) => {
                Self::concat(parts[..parts.len() - 1].iter().cloned())
            }
            _ => self.clone(),
        }
    }

    pub fn resized(&self, width: usize) -> Self {
        self.slice(0, width).expect("low bits depend on low bits alone")
    }

    /// `width` bits from `low` up, zero past the end. `None` for the high bits of a sum.
    pub fn slice(&self, low: usize, width: usize) -> Option<Self> {
        let present = self.width.saturating_sub(low).min(width);
        if present == 0 {
            return Some(Self::literal(0, width));
        } else if present < width {
            return Some(Self::concat([self.slice(low, present)?, Self::literal(0, width - present)]));
        } else if width == self.width {
            return Some(self.clone());
        }
        let cut = |operand: &Self| operand.slice(low, width);
        Some(match &*self.node {
            Node::Literal(value) => Self::literal(value.unbounded_shr(low as u32), width),
            Node::Bits(net, first) => Self::bits(*net, first + low, width),
            Node::Not(inner) => cut(inner)?.not(),
            Node::Binary(op, a, b) if op.is_bitwise() || low == 0 => Self::of_equals(*op, cut(a)?, cut(b)?),
            Node::Binary(..) | Node::Any(_) => return None,
            Node::Gate(pass, value) => Self::gate(pass, &cut(value)?),
            Node::Mux(choice, yes, no) => Self::mux(choice, &cut(yes)?, &cut(no)?),
            Node::Concat(parts) => {
                let (mut start, mut pieces) = (0, Vec::new());
                for part in parts {
                    let (from, to) = (low.max(start), (low + width).min(start + part.width));
                    if from < to {
                        pieces.push(part.slice(from - start, to - from)?);
                    }
                    start += part.width;
                }
                Self::concat(pieces)
            }
        })
    }

    /// Rebuilds the expression with `replace(net, low, width)` for each read of a net.
    pub fn substituted(&self, replace: &mut dyn FnMut(NetId, usize, usize) -> Self) -> Self {
        let mut map = |operand: &Self| operand.substituted(replace);
        match &*self.node {
            Node::Literal(_) => self.clone(),
            Node::Bits(net, low) => replace(*net, *low, self.width),
            Node::Not(inner) => map(inner).not(),
            Node::Any(inner) => map(inner).any(),
            Node::Binary(op, a, b) => Self::of_equals(*op, map(a), map(b)),
            Node::Gate(pass, value) => Self::gate(&map(pass), &map(value)),
            Node::Mux(choice, yes, no) => Self::mux(&map(choice), &map(yes), &map(no)),
            Node::Concat(parts) => Self::concat(parts.iter().map(map).collect::<Vec<_>>()),
        }
    }

    /// Calls `visit(net, low, width)` for each read of a net.
    pub fn reads(&self, visit: &mut dyn FnMut(NetId, usize, usize)) {
        match &*self.node {
            Node::Literal(_) => {}
            Node::Bits(net, low) => visit(*net, *low, self.width),
            Node::Not(inner) | Node::Any(inner) => inner.reads(visit),
            Node::Binary(_, a, b) | Node::Gate(a, b) => {
                [a, b].iter().for_each(|operand| operand.reads(visit))
            }
            Node::Mux(choice, yes, no) => [choice, yes, no].iter().for_each(|operand| operand.reads(visit)),
            Node::Concat(parts) => parts.iter().for_each(|part| part.reads(visit)),
        }
    }
}
