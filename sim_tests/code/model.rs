use rand::Rng;
use rsfec::internals::{Codec, FrameCodec};
use rsfec::{Code, Symbol};

use crate::support::vectors::{self, symbols};
use crate::support::words::{add_errors, random_code, random_symbols, seeded};

fn codec(n: usize, k: usize, poly: u32, first_root: usize) -> Codec {
    Codec::new(&Code::new(n, k, poly, first_root, 1).unwrap())
}

fn decoded(codec: &Codec, word: &[Symbol], erasures: &[usize]) -> (Option<usize>, Vec<Symbol>) {
    let mut word = word.to_vec();
    (codec.decode(&mut word, erasures), word)
}

#[test]
fn published_codewords_are_made_and_restored() {
    for vector in vectors::codewords() {
        let (code, codec) = (&vector.code, Codec::new(&vector.code));
        assert_eq!(codec.encode(&vector.symbols[..code.k()]), vector.symbols, "{}", vector.preset);
        let mut word = vector.symbols.clone();
        add_errors(&mut word, code.t(), code.m(), &mut seeded(1));
        assert_eq!(decoded(&codec, &word, &[]), (Some(code.t()), vector.symbols), "{}", vector.preset);
    }
}

#[test]
fn a_root_in_a_shortened_position_is_no_correction() {
    let word = [vec![0; 56], symbols("ee a7 62 e3 17 b0 66 f1 26 9e 92 a0 27 80")].concat();
    assert_eq!(decoded(&codec(70, 56, 0x187, 120), &word, &[]), (None, word.clone()));
    assert_eq!(decoded(&codec(255, 241, 0x187, 120), &word, &[]), (None, word));
}

#[test]
fn never_more_than_t_symbols_are_changed() {
    let word = symbols("0 0 0 0 7 2 5");
    assert_eq!(decoded(&codec(7, 3, 0xb, 0), &word, &[]), (None, word));
}

#[test]
fn erasure_positions_count_from_the_shortened_start() {
    let result = decoded(&codec(10, 6, 0x13, 0), &symbols("0 0 0 0 5 6 b 0 c 0"), &[3, 0, 1, 2, 0]);
    assert_eq!(result, (Some(4), symbols("1 2 3 4 5 6 b 0 c 0")));
}

#[test]
fn too_many_errors_may_reach_another_codeword() {
    assert_eq!(
        decoded(&codec(7, 5, 0xb, 1), &symbols("1 1 0 0 0 0 0"), &[]),
        (Some(1), symbols("1 1 0 0 0 1 0"))
    );
}

fn all_words(length: usize) -> impl Iterator<Item = Vec<Symbol>> {
    (0..1usize << (3 * length))
        .map(move |bits| (0..length).map(|i| (bits >> (3 * i) & 7) as Symbol).collect())
}

/// Every syndrome of each code, without erasures and with random ones, against a search of all codewords.
#[test]
fn tiny_codes_decode_exactly_to_the_bound() {
    let random = &mut seeded(2);
    for (n, k) in [(2, 1), (4, 3), (5, 3), (5, 2), (6, 2), (7, 3), (6, 1)] {
        let codec = Codec::new(&random_code(n, k, 3, random));
        let codewords: Vec<_> = all_words(k).map(|message| codec.encode(&message)).collect();
        for parity in all_words(n - k) {
            let word = [vec![5; k], parity].concat();
            for erasures in [vec![], (0..n).filter(|_| random.gen_bool(0.35)).collect()] {
                let differences = |other: &[Symbol]| (0..n).filter(|&i| other[i] != word[i]).count();
                let errors = |other: &[Symbol]| {
                    (0..n).filter(|i| other[*i] != word[*i] && !erasures.contains(i)).count()
                };
                let near = codewords.iter().find(|codeword| 2 * errors(codeword) + erasures.len() <= n - k);
                let expected = (near.map(|near| differences(near)), near.unwrap_or(&word).clone());
                assert_eq!(
                    decoded(&codec, &word, &erasures),
                    expected,
                    "{} {word:?} {erasures:?}",
                    codec.code()
                );
            }
        }
    }
}

#[test]
fn random_codes_correct_errors_and_erasures_up_to_the_bound() {
    let random = &mut seeded(3);
    for m in (3..=12).cycle().take(120) {
        let n = random.gen_range(2..1usize << m);
        let parity = random.gen_range(1..n.min(257));
        let code = random_code(n, n - parity, m, random);
        let codec = Codec::new(&code);
        let sent = codec.encode(&random_symbols(random.gen_range(1..=code.k()), m, random));
        for erased in [0, random.gen_range(0..=parity), parity] {
            let mut word = sent.clone();
            let wrong = add_errors(&mut word, erased + (parity - erased) / 2, m, random);
            let root = |i: usize| code.beta_pow((code.first_root() + i) as i64);
            assert!(codec
                .syndromes(&word)
                .into_iter()
                .eq((0..parity).map(|i| code.field().evaluate(&word, root(i)))));
            assert_eq!(decoded(&codec, &word, &wrong[..erased]), (Some(wrong.len()), sent.clone()), "{code}");
        }
    }
}

#[test]
fn symbol_j_of_a_frame_belongs_to_word_j_mod_depth() {
    let code = Code::preset("cd-c1").unwrap();
    for length in [1, 40, 84] {
        let messages = random_symbols(length, 8, &mut seeded(4));
        let frame = FrameCodec::new(&code, 3, false).encode(&messages);
        for index in 0..3 {
            let word = |frame: &[Symbol]| frame.iter().copied().skip(index).step_by(3).collect::<Vec<_>>();
            assert_eq!(word(&frame), Codec::new(&code).encode(&word(&messages)));
        }
    }
}
