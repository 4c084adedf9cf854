//! Steps through the program.

use super::assembler::Program;
use super::dictionary::Dictionary;
use super::instruction::Instruction;
use super::records::{Command, Flow, Moves, Operand, Operation};
use crate::hdl::prelude::*;

record! {
    /// What a jump can depend on, besides the sequencer's own counters.
    pub struct Conditions {
        nonzero: Flag,
        erased: Flag,
        last_symbol: Flag,
        last_word: Flag,
    }
}

/// Runs the program once for each word of a frame, and counts its loops.
///
/// The first `command` comes in the cycle after `start`. A command every cycle: a jump takes no time.
#[derive(LogicBlock, Default, Documented)]
pub struct Sequencer {
    pub start: Flag<In>,
    pub conditions: Conditions<In>,
    pub command: Command<Out>,
    pub moves: Moves<Out>,
    program: Sub<Rom>,
    operands: Sub<Dictionary<Operand>>,
    operations: Sub<Dictionary<Operation>>,
    flows: Sub<Dictionary<Flow>>,
    running: Register<Strobe>,
    address: Delay<Wire>,
    i: Counter,
    j: Delay<Wire>,
    last_step: Flag<Local>,
    coefficient: Wire<Local>,
    operation_offset: Const<Number>,
    flow_offset: Const<Number>,
    coefficient_bits: Const<Number>,
    parity: Const<Number>,
    degree: Const<Number>,
}

impl Sequencer {
    pub fn new(program: &Program, m: usize) -> Self {
        let (instructions, address) =
            (program.instructions.iter(), number(index_bits(program.instructions.len())));
        let (operand, operation) = (Operand::new(m), <Operation>::default());
        let (operands, operand_at) = Dictionary::of(&operand, instructions.clone().map(Instruction::operand));
        let (operations, operation_at) =
            Dictionary::of(&operation, instructions.clone().map(Instruction::operation));
        let (flows, flow_at) = Dictionary::of(
            &Flow { target: address.clone(), ..Default::default() },
            instructions.map(Instruction::flow),
        );
        let operation_offset = operands.index.shape().bits();
        let flow_offset = operation_offset + operations.index.shape().bits();
        let row = |at: usize| {
            flow_at
                .get(at)
                .map_or(0, |flow| flow << flow_offset | operation_at[at] << operation_offset | operand_at[at])
        };
        // Even a short program takes a fifth of the decoder's LUTs, so it goes into a block RAM.
        let rows = number(address.bits().max(Rom::FEWEST_BLOCK_RAM_BITS));
        // j − i runs from minus the degree to n − k.
        let coefficient = number(bits_for(program.parity + program.degree));
        let command =
            Command { operand, operation, address: number(Operand::POLYNOMIAL_BITS + coefficient.bits()) };
        Self {
            command: command.wire(),
            program: Rom::new(&rows, flow_offset + flows.index.shape().bits(), 0, row).into(),
            operands: operands.into(),
            operations: operations.into(),
            flows: flows.into(),
            address: address.delay(1),
            i: Counter::new(program.degree + 1).without_reset(),
            j: number(bits_for(program.parity)).delay(1),
            coefficient_bits: coefficient.bits().into(),
            coefficient: coefficient.wire(),
            operation_offset: operation_offset.into(),
            flow_offset: flow_offset.into(),
            parity: program.parity.into(),
            degree: program.degree.into(),
            ..Self::default()
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        self.operands.index.next = self.program.q.val();
        self.operations.index.next = self.program.q.val() >> self.operation_offset.val();
        self.flows.index.next = self.program.q.val() >> self.flow_offset.val();

        self.coefficient.next = self.i.value.val();
        if self.operands.q.backwards.val() {
            self.coefficient.next = self.j.q.val() - self.i.value.val();
        }
        Operand::join(&self.operands.q, &mut self.command.operand);
        Operation::join(&self.operations.q, &mut self.command.operation);
        self.command.operand.stored.next =
            self.operands.q.stored.val() & (self.i.value.val().get_bit(0) | !self.operands.q.odd_only.val());
        self.command.address.next =
            (self.operands.q.polynomial.val() << self.coefficient_bits.val()) | self.coefficient.val();

        self.last_step.next = self.j.q.val() == self.parity.val();
        if self.flows.q.to_degree.val() {
            self.last_step.next = self.j.q.val() == self.degree.val();
        }
        self.i.clear.next = !self.running.q.val();
        self.i.step.next = self.flows.q.terms.val();
        self.j.clear.next = !self.running.q.val() | (self.flows.q.steps.val() & self.last_step.val());
        self.j.enable.next = self.flows.q.steps.val();
        self.j.d.next = self.j.q.val() + 1;
        self.moves.symbol.next = self.flows.q.symbols.val();
        self.moves.word.next = self.flows.q.words.val();

        self.running.d.next = self.start.val()
            | (self.running.q.val() & !(self.flows.q.words.val() & self.conditions.last_word.val()));
        if !self.running.q.val() {
            self.address.d.next = 0.into();
        } else if self.flows.q.always.val()
            | (self.flows.q.terms.val() & !self.i.last.val())
            | (self.flows.q.symbols.val() & !self.conditions.last_symbol.val())
            | (self.flows.q.steps.val() & self.last_step.val())
            | (self.flows.q.unless_root.val() & self.conditions.nonzero.val())
            | (self.flows.q.unless_erased.val() & !self.conditions.erased.val())
        {
            self.address.d.next = self.flows.q.target.val();
        } else {
            self.address.d.next = self.address.q.val() + 1;
        }
        self.program.address.next = self.address.d.val();
    }
}
