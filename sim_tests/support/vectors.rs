//! The published generators and codewords in `data/vectors.txt`.

use rsfec::{Code, Symbol};

/// Symbols of a preset, highest degree first and in the conventional basis.
pub struct Vector {
    pub preset: &'static str,
    pub code: Code,
    pub symbols: Vec<Symbol>,
}

/// Generator polynomials.
pub fn generators() -> Vec<Vector> {
    of_kind("generator")
}

/// Whole codewords. A generator is one too, with zeros before it: that of the message 0 … 0 1.
pub fn codewords() -> Vec<Vector> {
    let as_codeword = |generator: Vector| Vector {
        symbols: [vec![0; generator.code.k() - 1], generator.symbols].concat(),
        ..generator
    };
    of_kind("codeword").into_iter().chain(generators().into_iter().map(as_codeword)).collect()
}

/// Hexadecimal symbols with spaces between them.
pub fn symbols(text: &str) -> Vec<Symbol> {
    text.split_whitespace().map(|symbol| Symbol::from_str_radix(symbol, 16).unwrap()).collect()
}

fn of_kind(wanted: &str) -> Vec<Vector> {
    let parse = |line: &'static str| {
        let (preset, rest) = line.split_once(' ')?;
        let text = rest.strip_prefix(wanted)?;
        Some(Vector { preset, code: Code::preset(preset).unwrap(), symbols: symbols(text) })
    };
    let lines = include_str!("../data/vectors.txt").lines();
    let vectors: Vec<_> = lines.filter(|line| !line.starts_with('#')).filter_map(parse).collect();
    assert!(!vectors.is_empty());
    vectors
}
