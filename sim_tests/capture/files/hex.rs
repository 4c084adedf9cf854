use crate::support::sandbox::{Run, Sandbox};

fn encode(text: impl Into<Vec<u8>>, m: usize) -> Run {
    Sandbox::new().pipe(&format!("encode - - --format hex --n 7 --k 4 --m {m}"), text)
}

#[track_caller]
fn assert_all_read_as(clean: &str, m: usize, variants: &[&str]) {
    let expected = encode(clean, m).exits(0).text();
    assert!(expected.starts_with(clean));
    for variant in variants {
        assert_eq!(encode(*variant, m).exits(0).text(), expected, "{variant:?}");
    }
}

#[test]
fn bytes_read_the_same_however_they_are_written() {
    let variants = [
        "47 1F Ff 0A",
        "47 1f ff a",
        "0x47, 0X1F, 0xff, 0xa,",
        "{ 47;1f\tff }\n[0a]",
        "{{47, 1f,}, {ff}},,\n0a,,,",
        "471fff0a",
        "471f ff0a",
        "471f_ff0a",
        "0047 0x_1f 0xff 0x0a",
        "0047 001f 00ff 000a",
        "00000047\n0000001f\n000000ff\n0000000a\n",
        "47:1f:ff:0a",
        "47-1F-FF-0A",
        r#""\x47\x1f\xff\x0a""#,
        "['0x47', '0x1f', '0xff', '0xa']",
        "8'h47, 'h1f, 0FFh, 0ah",
        "# título\n\n47 1f // 00\n/* 11\n22 **/ ff 0a # 33",
        "\u{feff}47\u{a0}1f\r\nff\r0a\r\n\u{1a}",
        "// memory\n@0000\n47\n1f\n@2 ff\n0a\n",
    ];
    assert_all_read_as("47 1f ff 0a", 8, &variants);
}

#[test]
fn other_widths_take_their_own_number_of_digits() {
    assert_all_read_as("3ff 001 020 000", 10, &["3ff001020000", "3FF 1 20 0", "03ff 0001 0020 0000"]);
    assert_all_read_as("1 0 a f", 4, &["10af", "01 00 0a 0f", "0x01,0x00,0x0a,0x0f"]);
}

#[test]
fn a_run_of_digits_may_be_any_length() {
    for length in [11, 12, 13, 24, 5000] {
        let bytes: Vec<_> = (0..length).map(|i| format!("{:02x}", (i * 37 + 5) % 256)).collect();
        assert_eq!(encode(bytes.concat(), 8).exits(0).stdout, encode(bytes.join(" "), 8).stdout);
    }
}

#[test]
fn utf16_and_legacy_comments_are_read() {
    let expected = encode("47 1f ff 0a", 8).stdout;
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let utf16 = |text: &str| encode(text.encode_utf16().flat_map(order).collect::<Vec<_>>(), 8);
        assert_eq!(utf16("\u{feff}47 1f # µ\r\nff 0a\r\n").exits(0).stdout, expected);
        utf16("47 1f ff 0a").refuses("save it as UTF-8");
    }
    assert_eq!(encode(b"# 5 \xb5s \xe9\n47 1f ff 0a", 8).exits(0).stdout, expected);
}

#[test]
fn mistakes_are_reported_with_their_place() {
    for (text, m, message) in [
        ("47 1f\r\n ff 100", 8, "line 2, column 5: 0x100 is too large"),
        ("47 1000 1f 0a", 8, "line 1, column 4: 0x1000 is too large"),
        ("0x471f", 8, "0x471f is too large"),
        ("3ff001400000", 10, "line 1, column 7: 0x400 is too large"),
        ("1 2 10 3", 4, "column 5: 0x10 is too large"),
        ("471fff0a471fff0", 8, "column 15: this run of digits ends in the middle"),
        ("47 1g", 8, "column 5: 'g' is not a hexadecimal digit"),
        ("47,,1f", 8, "column 5: the cell before this one is empty"),
        ("47 -1", 8, "column 4: '-'"),
        ("47 0x", 8, "no digits"),
        ("8'd12", 8, "only hexadecimal"),
        ("00000000: 471f ff0a  G...", 8, "xxd -p"),
        ("000000 47 1f ff 0a\n000004", 8, "offsets"),
        ("47 1f @5 ff", 8, "@2 is next"),
        ("47 /* 1f", 8, "never closed"),
        ("\u{1}\u{2}", 8, "--format raw"),
        ("47 ?? ff 0a", 8, "only a received word"),
    ] {
        encode(text, m).refuses(message);
    }
}

#[test]
fn numbers_are_read_as_raw_bytes_only_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("words", "47 1f ff 0a\n".repeat(50));
    sandbox.run("decode words out").refuses("--format hex");
    sandbox.run("encode words out").refuses("--format raw");
    assert_eq!(sandbox.run("encode words out --format raw").exits(0).stderr, "");
    sandbox.run("decode words out --code kp4").refuses("--format hex");
    assert_eq!(sandbox.pipe("encode - out", "Plain words are fine to encode.").exits(0).stderr, "");
}

#[test]
fn numbers_that_were_encoded_as_bytes_decode_without_a_format() {
    let (sandbox, text) = (Sandbox::new(), "12 34 56 78\n".repeat(200));
    let words = sandbox.pipe("encode - - --format raw --interleave 8", text.clone()).stdout;
    assert_eq!(sandbox.pipe("decode - - --interleave 8", words).exits(0).text(), text);
}

#[test]
fn the_zero_bytes_of_utf16_are_not_taken_for_bits() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let text: Vec<u8> = "01001000".encode_utf16().flat_map(order).collect();
        Sandbox::new().pipe("encode - out --format bits", text).refuses("UTF-8");
    }
}
