//! Linear maps over GF(2): every multiplication by a constant is one of these.

use std::fmt::Write;

use rust_hdl::prelude::{Verilog, Wrapper};

use super::prelude::*;
use super::sharing::{self, Network};
use crate::code::{Field, Symbol};

/// What one input bit adds to the output lanes from `first` on.
struct Column {
    first: usize,
    lanes: Vec<u32>,
}

/// `y` is a fixed GF(2) matrix times `x`. Combinational.
///
/// The same columns drive the simulation and the Verilog, in which rows share their common sums.
#[derive(LogicBlock)]
pub struct Matrix {
    pub x: Bus<In>,
    pub y: Bus<Out>,
    _columns: Vec<Vec<Column>>,
    _sums: Vec<u32>,
}

impl Matrix {
    /// The map under which `value` in input lane `i` adds `image(o, i, value)` to output lane `o`.
    pub fn linear(y: &Shape<Lanes>, x: &Shape<Lanes>, image: impl Fn(usize, usize, u32) -> u32) -> Self {
        let outputs = y.masks.len();
        let column = |input: usize, bit: usize| {
            let lanes: Vec<u32> = (0..outputs).map(|output| image(output, input, 1 << bit)).collect();
            let first = lanes.iter().position(|&lane| lane != 0).unwrap_or(0);
            let end = lanes.iter().rposition(|&lane| lane != 0).map_or(0, |last| last + 1);
            Column { first, lanes: lanes[first..end].to_vec() }
        };
        let columns = |(input, bits): (usize, usize)| (0..bits).map(|bit| column(input, bit)).collect();
        Self {
            x: x.wire(),
            y: y.wire(),
            _columns: x.widths().enumerate().map(columns).collect(),
            _sums: vec![0; outputs],
        }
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

    /// For each input bit, the output bits that it feeds.
    fn bit_columns(&self) -> Vec<Vec<usize>> {
        let offsets: Vec<usize> =
            self.y.shape().widths().scan(0, |low, bits| Some(std::mem::replace(low, *low + bits))).collect();
        let rows = |column: &Column| {
            let lane_rows = |(&lane, &low): (&u32, &usize)| {
                (0..bits_for(lane as usize)).filter(move |bit| lane >> bit & 1 == 1).map(move |bit| low + bit)
            };
            column.lanes.iter().zip(&offsets[column.first..]).flat_map(lane_rows).collect()
        };
        self._columns.iter().flatten().map(rows).collect()
    }
}

impl Logic for Matrix {
    fn update(&mut self) {
        if !self.x.has_changed() {
            return;
        }
        self._sums.fill(0);
        for (mut value, columns) in self.x.next.iter().zip(&self._columns) {
            while value != 0 {
                let column = &columns[value.trailing_zeros() as usize];
                self._sums[column.first..].iter_mut().zip(&column.lanes).for_each(|(sum, lane)| *sum ^= lane);
                value &= value - 1;
            }
        }
        self.y.next.0.iter_mut().zip(&self._sums).for_each(|(lane, &sum)| lane.next = Word(sum));
    }

    fn hdl(&self) -> Verilog {
        let (columns, outputs) = (self.bit_columns(), self.y.shape().bits());
        let Network { shared, rows } = sharing::share(&columns, outputs);
        let inputs = columns.len();
        let name = |&term: &usize| match term.checked_sub(inputs) {
            Some(sum) => format!("s{sum}"),
            None if inputs == 1 => "x".to_owned(),
            None => format!("x[{term}]"),
        };
        let list = |terms: &[usize]| {
            let lines = terms.chunks(12).map(|line| line.iter().map(name).collect::<Vec<_>>().join(", "));
            lines.collect::<Vec<_>>().join(",\n    ")
        };
        let sum = |terms: &[usize]| match terms {
            [] => "1'b0".to_owned(),
            [term] => name(term),
            _ => format!("^{{{}}}", list(terms)),
        };
        let mut code = String::new();
        for (index, terms) in shared.iter().enumerate() {
            let _ = writeln!(code, "wire s{index} = {};", sum(terms));
        }
        for (index, terms) in rows.iter().enumerate() {
            let bit = if outputs == 1 { String::new() } else { format!("[{index}]") };
            let _ = writeln!(code, "assign y{bit} = {};", sum(terms));
        }
        let unused: Vec<usize> = (0..inputs).filter(|&input| columns[input].is_empty()).collect();
        if !unused.is_empty() {
            let _ = writeln!(code, "wire unused = &{{1'b0, {}}};", list(&unused));
        }
        Verilog::Wrapper(Wrapper { code, cores: String::new() })
    }
}
