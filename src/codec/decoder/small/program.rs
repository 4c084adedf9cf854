//! The small decoder's program. [`Term`](super::instruction::Term) says what it can read and write.
//!
//! Horner's rule from coefficient 0 upwards evaluates a polynomial at 1/X, times a power of X. So X holds a
//! symbol's locator itself.

use super::assembler::Program;
use super::instruction::Term::{Constant, Lambda, OddLambda, Omega, OmegaJ, Received, A, B, S, X, Y};
use super::instruction::{Event, Jump};
use crate::code::Code;
use crate::codec::beats::WordFormat;

pub fn program(word: &WordFormat) -> Program {
    let (code, r) = (&word.code, word.code.parity());
    let degree = if word.erasures { r } else { code.t().max(1) };
    let beta = |exponent: i64| Constant(code.beta_pow(exponent));
    Program::new(code.n(), r, degree, |p| {
        // Λ = B = 1, and Y is the last discrepancy that swapped.
        p.for_terms(|p| [S, B, Lambda, Omega].into_iter().for_each(|all| _ = p.set([all], Constant(0))));
        p.set([Lambda, Y], Constant(1));
        p.set([B], Constant(1));

        // The syndromes.
        p.set([X], beta(code.first_root() as i64 - 1));
        p.for_steps(Jump::ParitySteps, |p| {
            p.set([X], beta(1) * X);
            p.set([B], Constant(0));
            p.for_symbols(|p| _ = p.set([A], A * X + Received));
            p.set([S], A);
        });

        // An erasure multiplies Λ and B by 1 + X·x. It needs no time of its own: it saves a longer step below.
        if word.erasures {
            locate_first_symbol(p, word);
            p.for_symbols(|p| {
                p.branch(Jump::UnlessErased, 0, |p| {
                    p.step_or_give_up();
                    p.for_terms(|p| {
                        p.set([A], B * X);
                        p.set([A, Lambda], A * Y + Lambda);
                        p.set([B], A);
                    });
                    p.pass().tell(Event::Erasure);
                });
                p.set([X], beta(-1) * X);
            });
        }

        // Berlekamp-Massey without inversions: Λ becomes Y·Λ + X·x·B, and a swap keeps the old Λ as B.
        p.for_steps(Jump::ParitySteps, |p| {
            convolve(p);
            p.set([X], A).tell(Event::Discrepancy);
            p.for_terms(|p| {
                p.set([A], Lambda);
                p.set([A, B], B * X).if_swap();
                p.set([Lambda], Lambda * Y + A);
            });
            p.set([Y], Constant(1) * X).if_swap();
        });

        // The evaluator, ω = S·Λ.
        p.for_steps(Jump::DegreeSteps, |p| {
            convolve(p);
            p.set([OmegaJ], A);
        });

        // Chien's search, and at each root Forney's formula.
        locate_first_symbol(p, word);
        p.for_symbols(|p| {
            p.for_terms(|p| _ = p.set([A], A * X + Lambda));
            p.branch(Jump::UnlessRoot, degree, |p| {
                p.for_terms(|p| _ = p.set([A], A * X + OddLambda));
                p.set([A, Y, B], A).tell(Event::Root);
                invert_and_scale(p, code);
                p.set([A], Constant(0));
                p.for_terms(|p| _ = p.set([A], A * X + Omega));
                p.set([A], A * Y);
            });
            p.set([X], beta(-1) * X).tell(Event::Error);
        });
    })
}

/// A becomes coefficient j of S·Λ.
fn convolve(p: &mut Program) {
    p.for_terms(|p| {
        p.set([X], S);
        p.set([A], Lambda * X + A);
    });
}

/// X becomes the locator of the word's first symbol.
fn locate_first_symbol(p: &mut Program, word: &WordFormat) {
    let beta = |exponent: i64| Constant(word.code.beta_pow(exponent));
    if word.variable_length {
        p.set([X], beta(-1));
        p.for_symbols(|p| _ = p.set([X], beta(1) * X));
    } else {
        p.set([X], beta(word.code.n() as i64 - 1));
    }
}

/// With D in A, Y and B, Y becomes X^(1 − first root) / D. It squares and multiplies, since 1/D is D^(2^m − 2).
fn invert_and_scale(p: &mut Program, code: &Code) {
    let exponent = (1 - code.first_root() as i64).rem_euclid(code.field().order() as i64);
    for bit in (0..code.m()).rev() {
        let is_top = bit == code.m() - 1;
        let products = [(A * Y, !is_top), (B * Y, !is_top && bit > 0), (A * X, exponent >> bit & 1 == 1)];
        products
            .into_iter()
            .filter(|(_, is_due)| *is_due)
            .for_each(|(product, _)| _ = p.set([A, Y], product));
    }
}
