//! The one multiplier, with its registers and its RAM.

use super::records::{Command, Events};
use crate::code::Field;
use crate::hdl::prelude::*;

/// Carries out commands on the registers A, X and Y and on the polynomials in a RAM.
///
/// It reads the RAM in the cycle of a `command`. In the next it takes `received` and `swap`, works out the sum, and
/// passes on the `events`. Latency two cycles to `a`, a command every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Datapath {
    pub command: Command<In>,
    pub received: Wire<In>,
    pub swap: Flag<In>,
    pub events: Events<Out>,
    pub a: Wire<Out>,
    polynomials: Sub<Ram>,
    due: Delay<Command>,
    accumulator: Delay<Wire>,
    x: Delay<Wire>,
    y: Delay<Wire>,
    operand: Wire<Local>,
    factor: Element<Local>,
    multiplicand: Wire<Local>,
    addend: Wire<Local>,
    sum: Wire<Local>,
    allowed: Flag<Local>,
}

impl Datapath {
    pub fn new(field: &Field, command: &Command) -> Self {
        let symbol = number(field.m());
        Self {
            command: command.wire(),
            received: symbol.wire(),
            swap: flag().wire(),
            events: command.operation.events.wire(),
            a: symbol.wire(),
            polynomials: Ram::new(&symbol, 1 << command.address.bits(), 0).into(),
            due: command.delay(1),
            accumulator: symbol.delay(1),
            x: symbol.delay(1),
            y: symbol.delay(1),
            operand: symbol.wire(),
            factor: element(field).wire(),
            multiplicand: symbol.wire(),
            addend: symbol.wire(),
            sum: symbol.wire(),
            allowed: flag().wire(),
        }
    }
}

impl Logic for Datapath {
    #[hdl_gen]
    fn update(&mut self) {
        self.polynomials.read_address.next = self.command.address.val();
        Command::join(&self.command, &mut self.due.d);
        Events::join(&self.due.q.operation.events, &mut self.events);
        self.a.next = self.accumulator.q.val();

        self.operand.next = (self.polynomials.q[0].val() * self.due.q.operand.stored.val())
            | self.due.q.operand.constant.val();
        self.factor.next = ((self.x.q.val() * self.due.q.operation.by_x.val())
            | (self.y.q.val() * self.due.q.operation.by_y.val()))
        .into();
        if self.due.q.operation.horner.val() {
            self.multiplicand.next = self.a.val();
            self.addend.next = self.operand.val();
        } else {
            self.multiplicand.next = self.operand.val();
            self.addend.next = self.a.val();
        }
        self.sum.next = (self.factor.val() * self.multiplicand.val())
            ^ (self.addend.val() * self.due.q.operation.adds.val())
            ^ (self.received.val() * self.due.q.operand.received.val());

        self.allowed.next = self.swap.val() | !self.due.q.operation.if_swap.val();
        self.accumulator.clear.next = self.due.q.operation.clears_a.val();
        self.accumulator.enable.next = self.due.q.operation.to_a.val();
        self.accumulator.d.next = self.sum.val();
        self.x.enable.next = self.due.q.operation.to_x.val();
        self.x.d.next = self.sum.val();
        self.y.enable.next = self.due.q.operation.to_y.val() & self.allowed.val();
        self.y.d.next = self.sum.val();
        self.polynomials.write[0].next = (self.due.q.operation.stores.val() & self.allowed.val()).into();
        self.polynomials.write_address.next = self.due.q.address.val();
        self.polynomials.d[0].next = self.sum.val();
        if self.due.q.operation.if_swap.val() {
            self.polynomials.d[0].next = self.a.val();
        }
    }
}
