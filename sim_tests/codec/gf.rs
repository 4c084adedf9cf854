//! Arithmetic in the field, against plain Rust.

use rand::Rng;
use rsfec::internals::gf::{sharing, Inverse, Matrix, Multiplier, Scaler};
use rsfec::internals::hdl::{clock_cycle, lanes, number, settle, Layout, Number, Wires};
use rsfec::internals::Field;
use rsfec::Symbol;

use crate::support::blocks::{bus, symbols};
use crate::support::words::{random_symbols, seeded};

fn fields() -> impl Iterator<Item = Field> {
    (3..=12).flat_map(|m| Field::primitive_polys(m).take(2)).map(|poly| Field::new(poly).unwrap())
}

#[test]
fn multipliers_and_the_inverse_equal_the_field_for_every_width() {
    let random = &mut seeded(1);
    for field in fields() {
        let (mut multiplier, mut inverse) = (
            Multiplier::slot(&field),
            Inverse::Table { output_registers: 0 }.build(&field, &number(field.m())),
        );
        let (mut multiples, mut scaler) =
            (Scaler::multiples_of(&field, 1), Scaler::new(&field, &lanes(1, field.m())));
        for a in 0..1 << field.m() {
            let b = random.gen_range(0..1 << field.m());
            (multiplier.a.next, multiplier.b.next, inverse.input.next) =
                (Number(a.into()), Number(b.into()), Number(a.into()));
            multiples.x.next = bus(&[a]);
            settle(&mut multiplier);
            settle(&mut multiples);
            (scaler.multiples.next, scaler.x.next) = (multiples.y.val().into(), bus(&[b]));
            settle(&mut scaler);
            clock_cycle(&mut inverse);
            assert_eq!(multiplier.y.val().0 as Symbol, field.mul(a, b));
            assert_eq!(symbols(scaler.y.val()), [field.mul(a, b)]);
            assert_eq!(field.mul(inverse.output.val().0 as Symbol, a), Symbol::from(a != 0));
        }
    }
}

#[test]
fn the_subfield_inverse_equals_the_field_for_every_even_width() {
    for field in fields().filter(|field| field.m() % 2 == 0 && field.m() >= 6) {
        let mut inverse = Inverse::Subfield.build(&field, &number(field.m()).at(0));
        for x in 0..1 << field.m() {
            inverse.input.next = Number(x.into());
            (0..inverse.output.cycle()).for_each(|_| clock_cycle(&mut inverse));
            assert_eq!(inverse.output.val().0 as Symbol, field.inv(x));
        }
    }
}

#[test]
fn a_matrix_is_its_sum_of_products() {
    let random = &mut seeded(2);
    for field in fields() {
        let rows: Vec<Vec<Symbol>> = (0..5).map(|_| random_symbols(7, field.m(), random)).collect();
        let mut matrix = Matrix::new(&field, 5, 7, |row, column| rows[row][column]);
        for _ in 0..10 {
            let x = random_symbols(7, field.m(), random);
            matrix.x.next = bus(&x);
            settle(&mut matrix);
            let sum = |row: &Vec<Symbol>| row.iter().zip(&x).fold(0, |sum, (&a, &b)| sum ^ field.mul(a, b));
            assert_eq!(symbols(matrix.y.val()), rows.iter().map(sum).collect::<Vec<_>>());
        }
    }
}

#[test]
fn shared_sums_add_up_to_the_matrix_whole_in_bands_and_in_buckets() {
    let random = &mut seeded(4);
    // The last is so large that it gets the short search.
    for (rows, inputs) in
        [(1, 1), (8, 8), (64, 32), (450, 70), (210, 140), (65, 128), (7, 300), (1, 200), (1420, 1420)]
    {
        let columns: Vec<Vec<usize>> =
            (0..inputs).map(|_| (0..rows).filter(|_| random.gen()).collect()).collect();
        let network = sharing::share(&columns, rows);
        // Each input has 128 random values at once.
        let mut terms: Vec<u128> = (0..inputs).map(|_| random.gen()).collect();
        let mut products = vec![0; rows];
        for (fed, value) in columns.iter().zip(&terms) {
            fed.iter().for_each(|&row| products[row] ^= value);
        }
        let sum = |terms: &[u128], of: &[usize]| of.iter().fold(0, |sum, &term| sum ^ terms[term]);
        for shared in &network.shared {
            terms.push(sum(&terms, shared));
        }
        assert!(network.rows.iter().map(|of| sum(&terms, of)).eq(products), "{rows} by {inputs}");
        let xors = |sums: &[Vec<usize>]| sums.iter().map(|sum| sum.len().saturating_sub(1)).sum::<usize>();
        let (shared, plain) = (xors(&network.shared) + xors(&network.rows), columns.concat().len());
        assert!(rows < 64 || 3 * shared < 2 * plain, "{shared} of {plain} XORs for {rows} by {inputs}");
    }
}
