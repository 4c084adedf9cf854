//! `rsfec sim`.

use rand::Rng;

use crate::support::sandbox::Sandbox;
use crate::support::words::seeded;

fn with_file(bytes: usize) -> (Sandbox, Vec<u8>) {
    let (sandbox, mut contents) = (Sandbox::new(), vec![0; bytes]);
    seeded(1).fill(&mut contents[..]);
    sandbox.write("in", &contents);
    (sandbox, contents)
}

#[test]
fn a_file_comes_back_exact_with_t_errors_and_is_flagged_with_one_more() {
    let (sandbox, contents) = with_file(5000);
    let report = sandbox.run("sim in --errors 8 --output out --json").exits(0).json();
    assert_eq!(sandbox.read("out"), contents);
    let counts = ["words", "errors_added", "corrected_symbols", "failed_words", "wrongly_accepted_words"];
    assert_eq!(counts.map(|key| report[key].as_u64().unwrap()), [21, 168, 168, 0, 0]);
    assert_eq!(report["symbols_per_clock"], 255.0 / 8.0);
    assert_eq!(report["latency"], sandbox.run("gen decoder --json").json()["latency"]);
    assert_eq!(sandbox.run("sim in --errors 9 --json").exits(1).json()["failed_words"], 21);
}

#[test]
fn any_length_comes_back_through_any_symbol_width_and_option() {
    for (bytes, flags) in [
        (0, "--code dvb"),
        (1, "--n 7 --k 3 --m 3"),
        (301, "--n 40 --k 29 --m 11 --lanes 6 --byte-aligned --sideband 128 --counters --programmable --interleave 6"),
        (400, "--code ccsds-e8 --variable-length --erase 4 --lanes 8 --strip-parity"),
        (77, "--n 31 --k 25 --m 5 --variable-length --interleave 2 --cut-through"),
    ] {
        let (sandbox, contents) = with_file(bytes);
        let run = sandbox.run(&format!("sim in --output out {flags}"));
        if flags.ends_with("--cut-through") {
            run.refuses("drop one of them");
            assert_eq!(sandbox.names(), ["in"]);
        } else {
            run.exits(0);
            assert_eq!(sandbox.read("out"), contents, "{flags}");
        }
    }
}

#[test]
fn it_works_as_a_filter() {
    assert_eq!(
        Sandbox::new().pipe("sim - --output - --code uwb", "a pipe").exits(0).notes("words").text(),
        "a pipe"
    );
}

#[test]
fn interleaving_survives_a_burst_that_one_word_does_not() {
    let (sandbox, _) = with_file(800);
    sandbox.run("sim in --code dvb --lanes 4 --burst 32 --interleave 4").exits(0);
    sandbox.run("sim in --code dvb --lanes 4 --burst 32").exits(1);
}

#[test]
fn a_miscorrection_is_reported() {
    let (sandbox, _) = with_file(50);
    let report = sandbox.run("sim in --n 7 --k 5 --m 3 --errors 2 --json").exits(1).json();
    assert!(report["wrongly_accepted_words"].as_u64().unwrap() > 0);
}

#[test]
fn the_trace_has_both_cores_ports_and_every_beat() {
    let (sandbox, _) = with_file(500);
    sandbox.run("sim in --vcd trace.vcd").exits(0);
    let text = sandbox.read("trace.vcd");
    let mut parser = vcd::Parser::new(&text[..]);
    let header = parser.parse_header().unwrap();
    assert_eq!(header.find_var(&["rsfec", "encoder", "s_axis_tdata"]).unwrap().size, 256);
    let last = header.find_var(&["rsfec", "decoder", "m_axis_tlast"]).unwrap().code;
    let rises = parser
        .filter(|command| *command.as_ref().unwrap() == vcd::Command::ChangeScalar(last, vcd::Value::V1));
    assert_eq!(rises.count(), 3);
}

#[test]
fn bad_input_is_refused_in_one_line_and_leaves_nothing() {
    let (sandbox, contents) = with_file(10);
    for (arguments, reason) in [
        ("missing --output out", "missing"),
        (". --output out", "."),
        ("in --errors 256", "a word has 255"),
        ("in --burst 256", "at most 255"),
        ("in --output in", "is the input"),
        ("in --output out --vcd ./out", "the same file"),
        ("in --output nowhere/out", "nowhere"),
        ("in --erase 2 --solver ibm", "--solver ribm"),
    ] {
        sandbox.run(&format!("sim {arguments}")).refuses(reason);
    }
    assert_eq!((sandbox.names(), sandbox.read("in")), (vec!["in".to_owned()], contents));
}
