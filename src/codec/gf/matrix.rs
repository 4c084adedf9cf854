//! Linear maps over GF(2): every multiplication by a constant is one of these.

use std::fmt::Write;

use rust_hdl::prelude::{Verilog, Wrapper};

use super::packed::PackedMatrix;
use super::sharing::{self, Network};
use crate::code::{Field, Symbol};
use crate::hdl::prelude::*;

/// `y` is a fixed GF(2) matrix times `x`. Combinational.
///
/// The same tables drive the simulation and the Verilog, in which rows share their common sums.
#[derive(LogicBlock, Default, Documented)]
pub struct Matrix {
    pub x: Bus<In>,
    pub y: Bus<Out>,
    _tables: PackedMatrix,
}

impl Matrix {
    /// The map under which `value` in input lane `i` adds `image(o, i, value)` to output lane `o`.
    pub fn linear(y: &Bus, x: &Bus, image: impl Fn(usize, usize, u32) -> u32) -> Self {
        Self { x: x.untimed().wire(), y: y.untimed().wire(), _tables: PackedMatrix::new(y, x, image) }
    }

    /// `y[o]` is the sum over `i` of `coefficient(o, i)` times `x[i]`, in the field.
    pub fn new(
        field: &Field,
        outputs: usize,
        inputs: usize,
        coefficient: impl Fn(usize, usize) -> Symbol,
    ) -> Self {
        let image = |o: usize, i: usize, value: u32| field.mul(coefficient(o, i), value as Symbol).into();
        Self::linear(&lanes(outputs, field.m()), &lanes(inputs, field.m()), image)
    }

    /// `y[i]` is `factor(i)` times `x[i]`.
    pub fn diagonal(field: &Field, size: usize, factor: impl Fn(usize) -> Symbol) -> Self {
        Self::new(field, size, size, |o, i| if o == i { factor(i) } else { 0 })
    }
}

impl Logic for Matrix {
    fn update(&mut self) {
        self._tables.apply(&self.x.next, &mut self.y.next.0);
    }

    fn connect(&mut self) {
        self.y.connect();
    }

    fn hdl(&self) -> Verilog {
        let (columns, outputs) = (self._tables.columns(), self.y.shape().bits());
        let Network { shared, rows, .. } = sharing::share(&columns, outputs);
        let inputs = columns.len();
        let bit = |vector: &str, index: usize, width: usize| match width {
            1 => vector.to_owned(),
            _ => format!("{vector}[{index}]"),
        };
        let name = |&term: &usize| match term.checked_sub(inputs) {
            Some(sum) => format!("s{sum}"),
            None => bit("v", term, inputs),
        };
        let list = |terms: &[usize]| {
            let lines = terms.chunks(12).map(|line| line.iter().map(name).collect::<Vec<_>>().join(", "));
            lines.collect::<Vec<_>>().join(",\n        ")
        };
        let sum = |terms: &[usize]| match terms {
            [] => "1'b0".to_owned(),
            [term] => name(term),
            _ => format!("^{{{}}}", list(terms)),
        };
        // As a function, `y` changes once. Assigned bit by bit, an event simulator sends all of it to every reader
        // for each bit that changes.
        let mut code =
            format!("function [{}:0] sums(input [{}:0] v);\n", outputs.max(1) - 1, inputs.max(1) - 1);
        if !shared.is_empty() {
            let _ = writeln!(code, "    reg {};", list(&(inputs..inputs + shared.len()).collect::<Vec<_>>()));
        }
        let unused: Vec<usize> = (0..inputs).filter(|&input| columns[input].is_empty()).collect();
        code += if unused.is_empty() { "begin\n" } else { "    reg unused;\nbegin\n" };
        for (index, terms) in shared.iter().enumerate() {
            let _ = writeln!(code, "    s{index} = {};", sum(terms));
        }
        for (index, terms) in rows.iter().enumerate() {
            let _ = writeln!(code, "    {} = {};", bit("sums", index, outputs), sum(terms));
        }
        if !unused.is_empty() {
            let _ = writeln!(code, "    unused = &{{1'b0, {}}};", list(&unused));
        }
        let _ =
            writeln!(code, "end\nendfunction\n\nassign y = sums({});", if inputs > 0 { "x" } else { "1'b0" });
        Verilog::Wrapper(Wrapper { code, cores: String::new() })
    }
}

/// A [`Matrix`] and a register, as a [`Pipe`]. Latency one cycle, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct MatrixStage {
    io: Pipe<Bus>,
    matrix: Sub<Matrix>,
    held: Delay<Bus>,
}

impl_stage!(MatrixStage, Pipe<Bus>);

impl MatrixStage {
    pub fn slot(input: &Bus, matrix: Sub<Matrix>) -> Slot<Pipe<Bus>> {
        let held = matrix.y.shape().beside(input).delay(1);
        Slot::new(Self { io: Pipe::new(input, held.q.shape()), matrix, held }).inlined_if(true)
    }
}

impl Logic for MatrixStage {
    #[hdl_gen]
    fn update(&mut self) {
        self.matrix.x.next = self.io.input.val();
        self.held.d.next = self.matrix.y.val();
        self.io.output.next = self.held.q.val();
    }
}
