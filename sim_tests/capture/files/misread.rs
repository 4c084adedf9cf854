//! Text that reads as hex, but was meant another way.

use crate::support::sandbox::{Run, Sandbox};

/// A run, and the symbols that it read, which are the message of one long word.
fn read(text: &str, flags: &str) -> (Run, Vec<u8>) {
    let sandbox = Sandbox::new();
    let run = sandbox
        .pipe(&format!("encode - out --json --format hex --output-format raw --n 255 --k 254 {flags}"), text);
    let words = if run.status == Some(0) { sandbox.read("out") } else { Vec::new() };
    (run, words.chunks(255).flat_map(|word| &word[..word.len() - 1]).copied().collect())
}

#[test]
fn text_that_may_be_meant_another_way_is_refused_with_the_way_to_say_which() {
    for (text, advice) in [
        ("[1, 2, 9, 10, 11]", "use --format dec, and for hexadecimal, write each symbol by itself in 2"),
        ("0b00000001\n0b00000010\n", "drop any 0b"),
        ("0b1 0b0", "drop any 0b"),
        ("0x1f, 0b00000001", "drop any 0b"),
        ("10000010\n10110111\n", "--format bits"),
        ("D0,D1,D2\n82,b7,0e\n", "line 1, column 1: this row counts up"),
        ("D0 D1 D2\n82 b7 0e\n", "start a header with #"),
        ("D0,D1,D2\n01,02,03\n", "start a header with #"),
        ("frame,value\n00,b7\n01,0e\n", "the first column counts up"),
        ("48'h060504030201", "write each by itself"),
        ("0x060504030201", "keep only the digits"),
        ("0000\n0000\n", "unpadded"),
        ("only words\nin this file\n", "no numbers"),
    ] {
        read(text, "").0.refuses(advice);
    }
}

fn read_decimal(text: &str) -> Run {
    Sandbox::new().pipe("encode - - --format dec --n 5 --k 4", text)
}

#[test]
fn decimal_tables_read_as_programs_save_them() {
    for text in [
        "1.000000000000000000e+01 0.000000000000000000e+00\n2.550000000000000000e+02 7.000000000000000000e+00\n",
        "[ 10.   0. 255.   7.]",
        "1E+01,0\n255,7",
        "sep=;\r\n10;0\r\n255;7\r\n",
        "\"sep=,\"\n10,0\n255,7\n",
        "Capture of 2024-05-06,\n,\n# by hand\n\n\"first\",\"second\"\n10,0\n255,7\n",
        "s0\ts1\n10\t0\n255\t7\n",
        "x,y\n10,0\n255,7\n",
        "10,0, 255,7",
    ] {
        assert_eq!(read_decimal(text).exits(0).text(), "10 0 255 7 242\n", "{text:?}");
    }
    for (text, advice) in [
        ("10,0;20,0", "decimal marks"),
        ("10,5\t20,0", "decimal marks"),
        ("\"10,0\",\"20,0\"", "decimal marks"),
        ("10,0\n20,0\n", "decimal marks"),
        ("D0,D1,D2\n10,20,30", "start a header with #"),
        ("0,1,2\n10,20,30", "start a header with #"),
        ("1.05e+01", "whole numbers"),
        ("1.0e+300", "too large"),
        ("NaN\n10\n", "line 1"),
        ("l0\n20\n", "line 1"),
        ("data 10\n20\n", "line 1"),
        ("10\nsecond part\n20\n", "line 2"),
    ] {
        read_decimal(text).refuses(advice);
    }
    Sandbox::new().pipe("encode - out --format dec --m 12", "\"1,200\"\n512\n").refuses("thousands marks");
}

#[test]
fn other_text_is_read_right_and_without_a_word() {
    for (text, symbols) in [
        (r#"b"\x82\xb7""#, &[0x82, 0xb7][..]),
        (r#"bytearray(b'G\x1f1\n\\\' #')"#, b"G\x1f1\n\\' #"),
        ("\"a\",\"b\",\"0b\"\n\"c\",\"b\",\"1\"", &[0xa, 0xb, 0xb, 0xc, 0xb, 1]),
        ("{\n\t0x01, 0x02,\t\t0x03,\n\t0x04, 0x05, 0x06,\n\t0x07\n};", &[1, 2, 3, 4, 5, 6, 7]),
        ("01, 02, 03,\n04, 05, 06,\n07, 08, 09\n", &[1, 2, 3, 4, 5, 6, 7, 8, 9]),
        ("01,02,03\n04,05,06\n07,,\n,,\n", &[1, 2, 3, 4, 5, 6, 7]),
        ("01 10 11 00 #NOTE!\n#NVMe\n#AB,CD\n", &[1, 0x10, 0x11, 0]),
        ("d0 d1 d2\n82 b7 0e", &[0xd0, 0xd1, 0xd2, 0x82, 0xb7, 0x0e]),
        ("Symbols\nfirst;second\n82;b7", &[0x82, 0xb7]),
        ("12 34 56 78", &[0x12, 0x34, 0x56, 0x78]),
    ] {
        let (run, read) = read(text, "");
        assert_eq!((run.exits(0).stderr.as_str(), read.as_slice()), ("", symbols), "{text:?}");
    }
}

#[test]
fn padded_symbols_after_many_zeros_stay_one_each() {
    let symbols: Vec<u8> = [0; 300].into_iter().chain(1..100).collect();
    let text: String = symbols.iter().map(|symbol| format!("{symbol:08x}\n")).collect();
    assert_eq!(read(&text, "").1, symbols);
}

#[test]
fn text_that_would_lose_or_move_symbols_is_refused_with_its_place() {
    for (text, message) in [
        ("1, 2, 130", "0x130 is too large for a symbol of 8 bits, which ends at 0xff; if the numbers are decimal, use --format dec"),
        ("01,02,#N/A,04\n05,06,07,08\n", "line 1, column 7: #N/A is a spreadsheet's error"),
        ("01;#WERT!;03", "#WERT! is"),
        ("01;#DIV/0!;03", "line 1, column 4: #DIV/0!"),
        ("01,02,03,\n,06,07,08\n", "line 2, column 2: the cell before this one is empty"),
        ("01,02,03,\n05,06,07,08\n", "line 1, column 10: this row has an empty cell"),
        ("01,02,03\n04,05,\n07,08,09\n", "line 2, column 7: this row has an empty cell"),
        ("01\t\t03\t04\n", "line 1, column 5: the cell before this one is empty"),
        ("01\t02\t03\n\t05\t06\n", "line 2, column 2: the cell before this one is empty"),
        ("0020   82 b7 0e\n0030   01 02\n", "line 1, column 1: this looks like a dump's column of offsets"),
        ("b'82b7'", "drop the b"),
        (r"b'\x82", "closing quote"),
    ] {
        let run = read(text, "").0;
        assert!(run.json()["error"].as_str().is_some_and(|error| error.contains(message)), "{text:?}: {}", run.text());
        run.refuses(message);
    }
}

#[test]
fn rows_that_are_frames_may_end_in_empty_cells() {
    let run = Sandbox::new().pipe("encode - - --variable-length --n 5 --k 4", "01,,\n01,02,03\n");
    assert_eq!(run.exits(0).text(), "01 01\n01 02 03 00\n");
}

#[test]
fn tokens_are_read_whole_wherever_a_read_of_the_file_ends() {
    let line = "0x1f, 8'h2e /* ü\r\n*/ b'\\x03A' 4dh // ñ\r\n";
    let (_, symbols) = read(&line.repeat(9000), "");
    assert!(symbols == [0x1f, 0x2e, 3, 0x41, 0x4d].repeat(9000));
}
