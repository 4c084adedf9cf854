//! Files as a slip of the hand or a bad copy leaves them.

use rand::seq::SliceRandom;
use rand::Rng;

/// `file` with a few pieces cut out, repeated, replaced or put in.
pub fn damaged(file: &[u8], random: &mut impl Rng) -> Vec<u8> {
    const PIECES: [&str; 16] = [
        "\"",
        "'",
        "[",
        "]",
        ",",
        ".",
        "\n",
        "\r",
        "\0",
        "é",
        "\u{feff}",
        "-",
        "0",
        "e+",
        "/*",
        "99999999999999999999",
    ];
    let mut file = file.to_vec();
    for _ in 0..random.gen_range(1..4) {
        let start = random.gen_range(0..=file.len());
        let end = file.len().min(start + random.gen_range(0..4));
        let (range, piece) = match random.gen_range(0..8) {
            0 => (start..file.len(), Vec::new()),
            1 => (start..end, file[start..end].repeat(3000)),
            2 => (start..end, vec![random.gen()]),
            3 => (start..end, Vec::new()),
            _ => (start..start, PIECES.choose(random).unwrap().as_bytes().to_vec()),
        };
        file.splice(range, piece);
    }
    file
}
