use rsfec::internals::{dual_basis, Field};
use rsfec::Symbol;

use crate::support::words::{random_symbols, seeded};

fn shift_and_add(a: Symbol, b: Symbol, poly: u32) -> Symbol {
    let m = poly.ilog2();
    (0..m).rev().fold(0, |product, bit| {
        let doubled = u32::from(product) << 1;
        (if doubled >> m == 1 { doubled ^ poly } else { doubled }) as Symbol ^ (a * (b >> bit & 1))
    })
}

#[test]
fn arithmetic_follows_the_definition_at_every_width() {
    for m in 3..=12 {
        let field = Field::new(Field::usual_poly(m).unwrap()).unwrap();
        for (a, b) in (0..1 << m).zip(random_symbols(1 << m, m, &mut seeded(1))) {
            assert_eq!(field.mul(a, b), shift_and_add(a, b, field.poly()));
            assert_eq!(field.mul(a, field.inv(a)), Symbol::from(a != 0));
            assert_eq!(field.log(a).map_or(0, |log| field.alpha_pow(-(log as i64))), field.inv(a));
        }
        assert_eq!(field.mul(0, 0), 0);
    }
}

#[test]
fn each_width_has_the_known_number_of_primitive_polynomials() {
    let counts: Vec<_> = (3..=12).map(|m| Field::primitive_polys(m).count()).collect();
    assert_eq!(counts, [2, 2, 6, 6, 18, 16, 48, 60, 176, 144]);
}

/// CCSDS 131.0-B defines bit i of a symbol z, from the top, as the trace of z·α^(117·i).
#[test]
fn the_dual_basis_follows_its_definition() {
    let field = Field::new(0x187).unwrap();
    let trace = |x: Symbol| (0..8).fold((0, x), |(sum, power), _| (sum ^ power, field.mul(power, power))).0;
    for symbol in 0..=0xff {
        let dual = (0..8).fold(0, |bits, i| bits << 1 | trace(field.mul(symbol, field.alpha_pow(117 * i))));
        assert_eq!(dual_basis::to_dual(symbol), dual);
        assert_eq!(dual_basis::from_dual(dual), symbol);
    }
}
