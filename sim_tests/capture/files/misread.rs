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
fn text_that_may_be_meant_another_way_keeps_its_reading_and_gets_a_warning() {
    for (text, symbols, warning) in [
        ("[1, 2, 9, 10, 11]", &[1, 2, 9, 0x10, 0x11][..], "--format dec"),
        ("0b00000001\n0b00000010\n", &[0x0b, 0, 0, 0, 1, 0x0b, 0, 0, 0, 0x10], "look binary"),
        ("10000010\n10110111\n", &[0x10, 0, 0, 0x10, 0x10, 0x11, 1, 0x11], "look binary"),
        (
            "D0,D1,D2\n82,b7,0e\n",
            &[0xd0, 0xd1, 0xd2, 0x82, 0xb7, 0x0e],
            "line 1 counts up and looks like a header",
        ),
        ("64'h0807060504030201", &[8, 7, 6, 5, 4, 3, 2, 1], "this order is backwards"),
        ("0000\n0000\n", &[0, 0], "one padded symbol"),
    ] {
        let (run, read) = read(text, "");
        run.exits(0).warns(warning).notes(warning);
        assert_eq!(read, symbols, "{text:?}");
    }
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
