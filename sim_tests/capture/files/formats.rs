//! Decimal text, bits and packed symbols.

use crate::support::sandbox::Sandbox;
use crate::support::words::{hex_lines, random_symbols, seeded};

#[test]
fn each_format_has_its_own_bytes() {
    // The word is 3ff 001 3fe: its parity is the sum of its message.
    let code = "--n 3 --k 2 --m 10";
    let bits: Vec<u8> = "111111111100000000011111111110".bytes().map(|bit| bit - b'0').collect();
    for (format, bytes) in
        [("dec", &b"1023 1 1022\n"[..]), ("bits", &bits), ("packed", &[0xff, 0x07, 0xe0, 0x3f])]
    {
        let run =
            Sandbox::new().pipe(&format!("encode - - {code} --format hex --output-format {format}"), "3ff 1");
        assert_eq!(run.exits(0).stdout, bytes, "{format}");
        let run =
            Sandbox::new().pipe(&format!("decode - - {code} --format {format} --output-format hex"), bytes);
        assert_eq!(run.exits(0).text(), "3ff 001\n", "{format}");
    }
}

#[test]
fn whole_frames_of_any_width_come_back_in_every_format() {
    let sandbox = Sandbox::new();
    for m in 3..=12 {
        let messages: Vec<_> = (0..3).map(|seed| random_symbols(3, m, &mut seeded(seed))).collect();
        for format in ["dec", "bits", "packed"] {
            let code = format!("--n 7 --k 3 --m {m}");
            let words = sandbox.pipe(
                &format!("encode - - {code} --format hex --output-format {format}"),
                hex_lines(&messages, m),
            );
            let run = sandbox
                .pipe(&format!("decode - - {code} --format {format} --output-format hex"), words.stdout);
            assert_eq!(run.exits(0).text(), hex_lines(&messages, m), "{format}, {m} bits");
        }
    }
}

#[test]
fn decimal_has_the_separators_comments_and_erasures_of_hex() {
    let decode = |text: &str| Sandbox::new().pipe("decode - - --n 10 --k 6 --m 4 --format dec", text);
    for text in ["1 2 3 4 5 6 11 0 12 0", "[??, 002, 3.00; 4'd4] # 7\r\n5\t6 /* 8 */ 11 0 \"12\" ??"] {
        assert_eq!(decode(text).exits(0).text(), "1 2 3 4 5 6\n");
    }
    for (text, message) in [
        ("1 2 16", "column 5: 16 is too large for a symbol of 4 bits, which ends at 15"),
        ("1 99999999999999999999999", "too large"),
        ("1 b", "--format hex"),
        ("1 0x10", "--format hex"),
        ("1 2.5", "whole numbers"),
        ("1 2.05", "column 3"),
        ("1 2.0e1", "20 is too large"),
        ("1 -2", "column 3"),
    ] {
        decode(text).refuses(message);
    }
}

#[test]
fn bits_may_be_characters_and_none_is_lost_in_silence() {
    let run = |command: &str, bits: &str| {
        Sandbox::new().pipe(&format!("{command} --n 3 --k 2 --m 3 --format bits"), bits)
    };
    assert_eq!(run("encode - - --output-format dec", "\u{feff}100 001\r\n").exits(0).text(), "4 1 5\n");
    run("encode - -", "100 00").refuses("2 bits that make no whole symbol");
    run("encode - -", "100 2").refuses("byte 4: 0x32 is no bit");
    run("decode - out --json", "100 001 101 1").exits(0).warns("the last 1 bits");
}

#[test]
fn a_zero_that_may_be_fill_is_never_written_and_is_pointed_out_when_read() {
    let sandbox = Sandbox::new();
    for (flags, message) in
        [("--m 3 --n 7 --k 3", "5 7"), ("--code uwb", "1 2 3"), ("--m 3 --n 2 --k 1", "1 2 3")]
    {
        sandbox
            .pipe(&format!("encode - out {flags} --format dec --output-format packed"), message)
            .refuses("--output-format bits");
    }
    assert!(sandbox.names().is_empty());
    sandbox
        .pipe("decode - out --json --n 15 --k 11 --m 4 --format packed", [0, 0, 0, 0])
        .warns("may only fill the last byte");
}

#[test]
fn bits_given_as_raw_get_a_warning() {
    Sandbox::new().pipe("decode - out --json", [0, 1, 1].repeat(85)).warns("--format bits");
}

#[test]
fn skip_counts_symbols_in_any_format() {
    let run = |flags: &str, text: &str| {
        Sandbox::new().pipe(&format!("decode - - --n 3 --k 2 --m 3 --output-format dec {flags}"), text)
    };
    for (format, text) in
        [("raw", "\x07\x07\x04\x01\x05"), ("hex", "7\n7 4 1 5"), ("bits", "111111100001101")]
    {
        assert_eq!(run(&format!("--format {format} --skip 2"), text).exits(0).text(), "4 1\n");
        run(&format!("--format {format} --skip 6"), text)
            .refuses("past the end of standard input, which has 5 symbols");
    }
}
