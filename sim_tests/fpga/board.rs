use std::fs;
use std::path::Path;

use rsfec::internals::board::Board;

use crate::support::damage::damaged;
use crate::support::words::seeded;

const ICEBREAKER: &str = include_str!("../../boards/icebreaker.toml");

fn read(contents: impl AsRef<[u8]>) -> rsfec::Result<Board> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("icebreaker.toml");
    fs::write(&path, contents).unwrap();
    Board::find(&path)
}

#[test]
fn every_board_file_is_built_in() {
    let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("boards")).unwrap();
    let mut stems: Vec<String> =
        files.map(|file| file.unwrap().path().file_stem().unwrap().display().to_string()).collect();
    let mut names: Vec<String> = Board::built_in().map(|board| board.name).collect();
    stems.sort();
    names.sort();
    assert_eq!(stems, names);
    assert!(Board::built_in().all(|board| !board.source.is_empty()));
}

#[test]
fn a_file_reads_the_same_however_it_was_saved_or_typed() {
    let clean = format!("{:?}", Board::find("iCEBreaker".as_ref()).unwrap());
    let windows = format!("\u{feff}{}", ICEBREAKER.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let typed = ICEBREAKER.replace("\"35\"", "35").replace("up5k", "UP5K").replace(" = ", "  =\t");
    for contents in [windows.into_bytes(), utf16, typed.into_bytes()] {
        assert_eq!(format!("{:?}", read(contents).unwrap()), clean);
    }
}

#[test]
fn a_mistake_is_reported_with_its_key_and_line() {
    for (right, wrong, problem) in [
        ("rx = \"6\"", "rxd = \"6\"", "unknown field `rxd`"),
        ("rx = \"6\"", "rx = \"6]; exit\"", "letters and digits"),
        ("tx = \"9\"", "tx = \"6\"", "another signal has this pin"),
        ("family = \"ice40\"", "family = \"max10\"", "expected one of `ice40`"),
        ("part = \"up5k\"", "part = \"up6k\"", "up5k"),
        ("mhz = 12", "mhz = 12000000", "from 1 to 500"),
        ("mhz = 12", "mhz = nan", "from 1 to 500"),
        ("pll_pad = true", "pll_pad = \"yes\"", "expected a boolean"),
    ] {
        let line = 1 + ICEBREAKER.lines().position(|line| line == right).unwrap();
        let message = read(ICEBREAKER.replacen(right, wrong, 1)).unwrap_err().to_string();
        assert!(
            message.contains(&format!("line {line} (`{wrong}`)")) && message.contains(problem),
            "{message}"
        );
    }
}

#[test]
fn a_missing_key_is_named() {
    for (line, problem) in [
        ("tx = \"9\"", "(`[uart]`): missing field `tx`"),
        ("package = \"sg48\"", "(`[fpga]`): missing field `package`"),
        (
            "loader = [\"--board\", \"ice40_generic\", \"--write-flash\"]",
            "icebreaker.toml: missing field `loader`",
        ),
    ] {
        let message = read(ICEBREAKER.replace(line, "")).unwrap_err().to_string();
        assert!(message.contains(problem), "{message}");
    }
}

#[test]
fn an_unknown_name_lists_the_boards() {
    let message = Board::find("icebraker".as_ref()).unwrap_err().to_string();
    assert!(message.contains("icebreaker, ice40-hx8k"), "{message}");
}

#[test]
fn a_character_that_editors_do_not_show_is_named() {
    let utf16 = ICEBREAKER.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (contents, cause) in [
        (ICEBREAKER.replace(" = ", "\u{a0}= ").into_bytes(), "no-break space"),
        (ICEBREAKER.replace('\n', "\r").into_bytes(), "carriage return"),
        (utf16, "save it as UTF-8"),
    ] {
        let message = read(contents).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(
        read(format!("note = \"5\u{a0}V\"\n{}", ICEBREAKER.replace("note =", "# "))).unwrap().note.unwrap(),
        "5\u{a0}V"
    );
}

#[test]
fn a_damaged_file_gives_a_board_or_one_line_that_names_it() {
    let results = (0..1000).map(|seed| read(damaged(ICEBREAKER.as_bytes(), &mut seeded(seed))));
    let errors: Vec<String> = results.filter_map(|result| Some(result.err()?.to_string())).collect();
    for error in &errors {
        assert!(error.contains("icebreaker.toml") && !error.contains('\n'), "{error}");
    }
    assert!((100..1000).contains(&errors.len()));
}
