//! Turns loops and branches into jumps, and counts their cycles. No hardware here.

use super::instruction::{Event, Instruction, Jump, Sum, Term};

/// The instructions for one word. Each takes a cycle.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) instructions: Vec<Instruction>,
    /// Symbols in a full word.
    symbols: usize,
    pub(super) parity: usize,
    /// The highest degree of a locator.
    pub(super) degree: usize,
    /// How often the next instruction runs, at most.
    runs: usize,
    cycles: usize,
    /// The instructions that jump to the end.
    exits: Vec<usize>,
}

impl Program {
    /// The most cycles that a word takes.
    pub fn cycles(&self) -> usize {
        self.cycles
    }

    pub(super) fn new(symbols: usize, parity: usize, degree: usize, body: impl FnOnce(&mut Self)) -> Self {
        let mut program =
            Self { instructions: Vec::new(), symbols, parity, degree, runs: 1, cycles: 0, exits: Vec::new() };
        // The sequencer rests on this one, so it has to be harmless.
        program.set([Term::A], Term::Constant(0)).tell(Event::Begin);
        body(&mut program);
        std::mem::take(&mut program.exits).into_iter().for_each(|exit| program.land(exit));
        program.pass().tell(Event::End);
        program.jump(Jump::Words, 0);
        program
    }

    /// Writes `sum` to each of `to`.
    pub(super) fn set(&mut self, to: impl Into<Vec<Term>>, sum: impl Into<Sum>) -> &mut Instruction {
        self.cycles += self.runs;
        self.instructions.push(Instruction { to: to.into(), sum: sum.into(), ..Instruction::default() });
        self.instructions.last_mut().expect("one was just added")
    }

    /// An instruction that writes nothing.
    pub(super) fn pass(&mut self) -> &mut Instruction {
        self.set([], Sum::default())
    }

    /// For i from 0 to the degree.
    pub(super) fn for_terms(&mut self, body: impl FnOnce(&mut Self)) {
        let top = self.repeat(self.degree + 1, body);
        self.jump(Jump::Terms, top);
    }

    /// For each symbol of the word, from the first.
    pub(super) fn for_symbols(&mut self, body: impl FnOnce(&mut Self)) {
        let top = self.repeat(self.symbols, body);
        self.jump(Jump::Symbols, top);
    }

    /// For each j after the present one, up to the limit of these `steps`.
    pub(super) fn for_steps(&mut self, steps: Jump, body: impl FnOnce(&mut Self)) {
        let limit = if steps == Jump::ParitySteps { self.parity } else { self.degree };
        let top = self.repeat(limit + 1, |program| _ = program.pass());
        self.jump(steps, 0);
        self.repeat(limit, body);
        self.jump(Jump::Always, top);
        self.land(top);
    }

    /// Counts j up. If it is n − k already, the word ends here.
    pub(super) fn step_or_give_up(&mut self) {
        self.exits.push(self.instructions.len());
        self.pass();
        self.jump(Jump::ParitySteps, 0);
    }

    /// Clears A, and runs `body` unless it is `skipped`. It is given the time to run `times` in a word.
    pub(super) fn branch(&mut self, skipped: Jump, times: usize, body: impl FnOnce(&mut Self)) {
        // A condition is known a cycle after the instruction that sets it.
        self.pass();
        self.set([Term::A], Term::Constant(0));
        self.jump(skipped, 0);
        let (branch, runs) = (self.instructions.len() - 1, std::mem::replace(&mut self.runs, times));
        body(self);
        self.runs = runs;
        self.land(branch);
    }

    /// Returns the address of `body`.
    fn repeat(&mut self, times: usize, body: impl FnOnce(&mut Self)) -> usize {
        let (top, runs) = (self.instructions.len(), self.runs);
        self.runs *= times;
        body(self);
        self.runs = runs;
        top
    }

    /// Gives the latest instruction a jump.
    fn jump(&mut self, jump: Jump, target: usize) {
        let last = self.instructions.last_mut().expect("a program starts with an instruction");
        assert_eq!(last.jump.replace(jump), None, "two loops end on one instruction");
        last.target = target;
    }

    /// Makes the next instruction the target of the one at `address`.
    fn land(&mut self, address: usize) {
        self.instructions[address].target = self.instructions.len();
    }
}
