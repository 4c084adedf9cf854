use rsfec::internals::PRESETS;
use rsfec::Code;

use crate::support::vectors;

#[test]
fn generators_are_the_published_ones() {
    for vector in vectors::generators() {
        let highest_first: Vec<_> = vector.code.generator().into_iter().rev().collect();
        assert_eq!(highest_first, vector.symbols, "{}", vector.preset);
    }
}

#[test]
fn a_preset_claims_published_vectors_only_if_it_has_some() {
    let vectors = vectors::codewords();
    for preset in PRESETS {
        let has_vectors = vectors.iter().any(|vector| vector.preset == preset.name);
        assert_eq!(preset.confirmed_by == "published vectors", has_vectors, "{}", preset.name);
    }
}

#[test]
fn names_ignore_case_and_punctuation() {
    for preset in PRESETS {
        assert_eq!(Code::preset(&preset.name.to_uppercase().replace('-', "_")).unwrap(), preset.code());
    }
    assert_eq!(Code::preset("G.709").unwrap(), Code::preset("g709").unwrap());
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    for (typed, meant) in [("dvb-t", "dvb"), ("cssds", "ccsds"), ("1000baset", "1000base-t1")] {
        let message = Code::preset(typed).unwrap_err().to_string();
        assert!(message.contains(&format!("did you mean '{meant}'")), "{message}");
    }
    assert!(!Code::preset("zzzzzz").unwrap_err().to_string().contains("did you mean"));
}

#[test]
fn the_manual_says_what_each_preset_leaves_to_the_user() {
    let manual = include_str!("../../docs/codes.md");
    for preset in PRESETS {
        let row = manual.lines().find(|line| line.starts_with(&format!("| `{}` ", preset.name)));
        let expected = format!("| {} | {} |", preset.confirmed_by, preset.left_to_user);
        assert!(row.is_some_and(|row| row.replace('`', "").ends_with(&expected)), "{}", preset.name);
    }
}
