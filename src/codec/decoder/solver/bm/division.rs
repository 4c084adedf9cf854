//! The first cycle of a folded solver's step: q = δ/γ, where γ is the δ of the last swap.

use super::planner::{Quotient, LOOP};
use crate::codec::decoder::solver::algorithm::SolverSpec;
use crate::codec::prelude::*;

/// `start` comes a cycle before the first pass, which sets γ to 1. A pass `begins` with the `discrepancy` of the next
/// step. Its `quotient` stands in the last cycles of the pass, and so does whether it `swaps`.
#[derive(LogicBlock, Default)]
pub struct DivisionPorts {
    pub start: Flag<In>,
    pub begins: Flag<In>,
    pub discrepancy: Wire<In>,
    pub swaps: Flag<In>,
    pub quotient: Quotient<Out>,
}

impl_ports!(DivisionPorts);

impl DivisionPorts {
    fn new(spec: &SolverSpec) -> Self {
        Self {
            discrepancy: number(spec.code.m()).wire(),
            quotient: Quotient::new(spec).wire(),
            ..Self::default()
        }
    }
}

/// The division for passes of so many cycles. It takes a table only if there is no time to do without.
pub fn build(spec: &SolverSpec, fold: usize) -> Slot<DivisionPorts> {
    if fold >= PowerDivision::cycles(spec) {
        Slot::new(PowerDivision::new(spec))
    } else {
        Slot::new(TableDivision::new(spec))
    }
    .inlined_if(true)
}

/// Looks up the inverse of each discrepancy, in case it is the next gamma. Ports: [`DivisionPorts`].
#[derive(LogicBlock, Documented)]
struct TableDivision {
    io: DivisionPorts,
    started: Delay<Flag>,
    swapped: Delay<Flag>,
    discrepancy: Delay<Wire>,
    invert: Slot<Pipe<Wire>>,
    inverse_gamma: Register<Element>,
    quotient: Delay<Quotient>,
}

impl_stage!(TableDivision, DivisionPorts);

impl TableDivision {
    fn new(spec: &SolverSpec) -> Self {
        let symbol = number(spec.code.m());
        Self {
            io: DivisionPorts::new(spec),
            started: flag().delay(1),
            swapped: flag().delay(1),
            discrepancy: symbol.delay(1),
            invert: Inverse::Table { output_registers: LOOP - 2 }.build(spec.field(), &symbol),
            inverse_gamma: element(spec.field()).register(),
            quotient: Quotient::new(spec).delay(1),
        }
    }
}

impl Logic for TableDivision {
    #[hdl_gen]
    fn update(&mut self) {
        self.started.d.next = self.io.start.val();
        self.swapped.d.next = self.io.swaps.val();
        self.discrepancy.enable.next = self.io.begins.val();
        self.discrepancy.d.next = self.io.discrepancy.val();
        self.invert.input.next = self.discrepancy.q.val();
        if self.started.q.val() {
            self.inverse_gamma.d.next = 1.into();
        } else if self.io.begins.val() & self.swapped.q.val() {
            self.inverse_gamma.d.next = self.invert.output.val().into();
        }
        self.quotient.d.value.next = self.inverse_gamma.q.val() * self.discrepancy.q.val();
        self.quotient.d.discrepant.next = self.discrepancy.q.val().any();
        Quotient::join(&self.quotient.q, &mut self.io.quotient);
    }
}

/// Inverts a new gamma on the multiplier that divides, while that is idle, as a product of its squares.
///
/// 1/γ = γ^(2^m − 2) = γ^2·γ^4 ⋯ γ^(2^(m−1)). Ports: [`DivisionPorts`].
#[derive(LogicBlock, Documented)]
struct PowerDivision {
    io: DivisionPorts,
    /// Lane i is set i + 1 cycles after a pass begins.
    phase: Delay<Bus>,
    /// δ, and then one square of it after another.
    power: Reg,
    square: Sub<Matrix>,
    inverting: FlagReg,
    inverse_gamma: Reg,
    product: Slot<Product>,
    quotient: Delay<Quotient>,
}

impl_stage!(PowerDivision, DivisionPorts);

impl PowerDivision {
    /// The cycles of a pass that it needs: δ, its multiples, the quotient, the choice and m − 1 products, of which
    /// the last two may fall into the next pass.
    fn cycles(spec: &SolverSpec) -> usize {
        spec.code.m() + 1
    }

    fn new(spec: &SolverSpec) -> Self {
        let (field, symbol) = (spec.field(), number(spec.code.m()));
        let square = |_, _, x: u32| field.mul(x as u16, x as u16).into();
        Self {
            io: DivisionPorts::new(spec),
            phase: lanes(Self::cycles(spec) + 1, 1).delay(1),
            power: symbol.register(),
            square: Matrix::linear(&spec.symbols(1), &spec.symbols(1), square).into(),
            inverting: flag().register(),
            inverse_gamma: symbol.register(),
            product: HeldFactor::slot(field),
            quotient: Quotient::new(spec).delay(1),
        }
    }
}

impl Logic for PowerDivision {
    #[hdl_gen]
    fn update(&mut self) {
        self.phase.clear.next = self.io.start.val();
        self.phase.d.next = self.phase.q.val() << 1;
        self.phase.d[0].next = self.io.begins.val().into();
        self.square.x[0].next = self.power.q.val();
        if self.io.begins.val() {
            self.power.d.next = self.io.discrepancy.val();
        } else if !self.phase.q[0].val().any() {
            self.power.d.next = self.square.y[0].val();
        }
        self.product.b.next = self.inverse_gamma.q.val();
        self.product.a.next = self.power.q.val();
        self.quotient.enable.next = self.phase.q[1].val().any();
        self.quotient.d.value.next = self.product.y.val();
        self.quotient.d.discrepant.next = self.power.q.val().any();
        Quotient::join(&self.quotient.q, &mut self.io.quotient);

        if self.io.start.val() | self.phase.q[self.phase.q.len() - 1].val().any() {
            self.inverting.d.next = false;
        } else if self.phase.q[2].val().any() {
            self.inverting.d.next = self.io.swaps.val();
        }
        if self.io.start.val() | (self.phase.q[2].val().any() & self.io.swaps.val()) {
            self.inverse_gamma.d.next = 1.into();
        } else if self.inverting.q.val() {
            self.inverse_gamma.d.next = self.product.y.val();
        }
    }
}
