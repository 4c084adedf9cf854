use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use rsfec::internals::board::Board;
use rsfec::internals::constraints;

#[test]
fn the_constraints_folder_is_what_the_boards_generate() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("constraints");
    let mut generated = BTreeMap::new();
    for board in Board::built_in() {
        for (extension, text) in constraints::files(&board) {
            generated.insert(folder.join(format!("{}.{extension}", board.name)), text);
        }
    }
    if std::env::var_os("RSFEC_UPDATE_CONSTRAINTS").is_some() {
        generated.iter().for_each(|(path, text)| fs::write(path, text).unwrap());
    }
    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let stored: BTreeMap<_, _> =
        paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect();
    assert_eq!(stored, generated, "stale: run `RSFEC_UPDATE_CONSTRAINTS=1 cargo test constraints`");
}

#[test]
fn every_format_places_each_pin_and_states_the_clock() {
    for (name, pin, clock) in [
        ("icebreaker", "set_io uart_rx 6", "set_frequency clk_in 12"),
        ("ecp5-evn", "IOBUF PORT \"led_pass\" IO_TYPE=LVCMOS25;", "FREQUENCY PORT \"clk_in\" 12 MHz;"),
        ("tang-nano-20k", "IO_LOC \"uart_tx\" 69;", "-period 37.037037 "),
        ("arty-a7-100t", "PACKAGE_PIN T9 [get_ports { led_fail }]", "-period 10 "),
        ("spartan3e-starter", "NET led_fail IOSTANDARD=LVTTL;", "PERIOD clk_in 20 ns"),
    ] {
        let files = constraints::files(&Board::find(name.as_ref()).unwrap());
        let text: String = files.into_iter().map(|(_, text)| text).collect();
        assert!(text.contains(pin) && text.contains(clock), "{text}");
    }
}
