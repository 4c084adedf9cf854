//! The small decoder's instructions, and the fields that they set. No hardware here.

use std::ops::{Add, Mul};

use crate::code::Symbol;

/// What an instruction reads or writes. It may name any registers, and one term that is not a register.
///
/// The loops count in i and j, which are zero outside them. An instruction cannot read a coefficient that the one
/// before it wrote.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    /// The accumulator. An instruction that reads it and does not write it leaves it zero.
    A,
    /// The two factors: every product has one of them on its right.
    X,
    Y,
    /// Syndrome j − i, counted from 1.
    S,
    /// Coefficient i of x·B in step j. It is stored at j − i, so the next step finds it shifted.
    B,
    /// Coefficient i of the locator.
    Lambda,
    /// The same where i is odd, and zero elsewhere.
    OddLambda,
    /// Coefficient i of x·ω.
    Omega,
    /// Coefficient j of x·ω.
    OmegaJ,
    /// The word's symbol, which can only be added.
    Received,
    Constant(Symbol),
}

/// A product, a term, or the two added.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    product: Option<(Term, Term)>,
    addend: Option<Term>,
}

impl From<Term> for Sum {
    fn from(term: Term) -> Self {
        Self::default() + term
    }
}

impl Mul for Term {
    type Output = Sum;

    fn mul(self, factor: Term) -> Sum {
        assert!(matches!(factor, Term::X | Term::Y), "{factor:?} is no factor");
        Sum { product: Some((self, factor)), addend: None }
    }
}

impl Add<Term> for Sum {
    type Output = Sum;

    fn add(self, term: Term) -> Sum {
        Sum { addend: Some(term), ..self }
    }
}

/// What the judge hears of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Begin,
    /// The locator has gained an erasure.
    Erasure,
    /// A is a step's discrepancy, which decides whether the step swaps.
    Discrepancy,
    Root,
    /// A is the error at this symbol.
    Error,
    End,
}

/// When an instruction is followed by its target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Jump {
    Always,
    /// Counts i up to the locator's degree, and jumps until it wraps.
    Terms,
    /// Moves to the word's next symbol, and jumps until that wraps.
    Symbols,
    /// Counts j up. If it is n − k already, clears it and jumps.
    ParitySteps,
    /// The same, up to the locator's degree.
    DegreeSteps,
    /// If A is not zero.
    UnlessRoot,
    UnlessErased,
    /// Moves to the next word and jumps. After the frame's last word, the program stops.
    Words,
}

#[derive(Clone, Debug, Default)]
pub struct Instruction {
    pub to: Vec<Term>,
    pub sum: Sum,
    pub if_swap: bool,
    pub event: Option<Event>,
    pub jump: Option<Jump>,
    pub target: usize,
}

impl Instruction {
    pub fn tell(&mut self, event: Event) {
        self.event = Some(event);
    }

    /// Y is written only if the step swaps. So is a coefficient, and it takes the old A in place of the sum.
    pub fn if_swap(&mut self) {
        self.if_swap = true;
    }

    fn reads(&self) -> impl Iterator<Item = Term> {
        self.sum.product.map(|(left, _)| left).into_iter().chain(self.sum.addend)
    }

    /// The lanes of its [`Operand`](super::records::Operand).
    pub fn operand(&self) -> Vec<u32> {
        let mut terms = self.reads().chain(self.to.iter().copied()).filter(|term| !term.is_register());
        let source = terms.next().unwrap_or(Term::Constant(0));
        // A constant needs no address, so it can be stored anywhere.
        let addressed = terms.last().unwrap_or(source);
        assert!(addressed == source || matches!(source, Term::Constant(_)), "two operands in {self:?}");
        let (polynomial, backwards) = addressed.address().unwrap_or_default();
        let flags =
            [backwards, source.address().is_some(), source == Term::OddLambda, source == Term::Received];
        let constant = if let Term::Constant(value) = source { value.into() } else { 0 };
        [polynomial].into_iter().chain(flags.map(u32::from)).chain([constant]).collect()
    }

    /// The lanes of its [`Operation`](super::records::Operation).
    pub fn operation(&self) -> Vec<u32> {
        let (left, factor) = self.sum.product.unzip();
        let writes = |register| self.to.contains(&register);
        let reads_a = self.reads().any(|term| term == Term::A) || self.event == Some(Event::Error);
        let flags = [
            left.map_or(self.sum.addend != Some(Term::A), |left| left == Term::A),
            factor == Some(Term::X),
            factor == Some(Term::Y),
            self.sum.addend.is_some(),
            writes(Term::A),
            reads_a && !writes(Term::A),
            writes(Term::X),
            writes(Term::Y),
            self.to.iter().any(|term| !term.is_register()),
            self.if_swap,
        ];
        let events =
            [Event::Begin, Event::Erasure, Event::Discrepancy, Event::Root, Event::Error, Event::End];
        flags.into_iter().chain(events.map(|event| self.event == Some(event))).map(u32::from).collect()
    }

    /// The lanes of its [`Flow`](super::records::Flow).
    pub fn flow(&self) -> Vec<u32> {
        let is = |jump| self.jump == Some(jump);
        let flags = [
            is(Jump::Always) || is(Jump::Words),
            is(Jump::Terms),
            is(Jump::Symbols),
            is(Jump::ParitySteps) || is(Jump::DegreeSteps),
            is(Jump::DegreeSteps),
            is(Jump::UnlessRoot),
            is(Jump::UnlessErased),
            is(Jump::Words),
        ];
        [self.target as u32].into_iter().chain(flags.map(u32::from)).collect()
    }
}

impl Term {
    fn is_register(self) -> bool {
        matches!(self, Self::A | Self::X | Self::Y)
    }

    /// A coefficient's polynomial in the RAM, and whether it lies at j − i.
    fn address(self) -> Option<(u32, bool)> {
        match self {
            Self::S => Some((0, true)),
            Self::B => Some((1, true)),
            Self::Lambda | Self::OddLambda => Some((2, false)),
            Self::Omega => Some((3, false)),
            Self::OmegaJ => Some((3, true)),
            _ => None,
        }
    }
}
