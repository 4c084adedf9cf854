//! What the first release offered, which every later one must. The files in `data/release` are its own output.

use rsfec::{Code, Core, Error, Forney, Kind, Options, Result, Solver, Symbol};
use rust_hdl::prelude::*;
use serde_json::Value;

use crate::support::sandbox::Sandbox;

/// What the generator picks, and what follows from that.
const MAY_CHANGE: [&str; 8] =
    ["generator", "latency", "solver", "forney", "solvers", "solver_cells", "solver_fold", "evaluators"];

fn lines(text: &str) -> impl Iterator<Item = Value> + '_ {
    text.lines().map(|line| serde_json::from_str(line).unwrap())
}

/// The top module's ports, as `direction width name`.
fn declared_ports(verilog: &str) -> Vec<String> {
    let header = verilog.split_once("module core (").unwrap().1.split_once("\n);").unwrap().0;
    let port = |line: &str| match line.trim_end_matches(',').split_whitespace().collect::<Vec<_>>()[..] {
        [direction, "wire", name] => Some(format!("{direction} 1 {name}")),
        [direction, "wire", range, name] => {
            let top: usize = range.strip_prefix('[')?.strip_suffix(":0]")?.parse().ok()?;
            Some(format!("{direction} {} {name}", top + 1))
        }
        _ => None,
    };
    header.lines().filter_map(port).collect()
}

#[test]
fn cores_keep_their_ports_and_their_manifests_keys() {
    for pinned in lines(include_str!("data/release/manifests.jsonl")) {
        let (flags, old, sandbox) = (pinned["gen"].as_str().unwrap(), &pinned["manifest"], Sandbox::new());
        sandbox.run(&format!("gen {flags} --name core --out .")).exits(0);
        let mut new: Value = serde_json::from_str(&sandbox.text("core.json")).unwrap();
        let port = |port: &Value| {
            format!("{} {} {}", port["direction"], port["width"], port["name"]).replace('"', "")
        };
        new["ports"] = new["ports"].as_array().unwrap().iter().map(port).collect();
        assert_eq!(Value::from(declared_ports(&sandbox.text("core.v"))), old["ports"], "{flags}");
        for (key, value) in old.as_object().unwrap() {
            let now = new.get(key).unwrap_or_else(|| panic!("{flags}: no {key}"));
            if MAY_CHANGE.contains(&&key[..]) && !flags.contains(&format!("--{key} ")) {
                assert_eq!(std::mem::discriminant(now), std::mem::discriminant(value), "{flags}: {key}");
            } else {
                assert_eq!(now, value, "{flags}: {key}");
            }
        }
        if !flags.contains("--") || flags.contains("--cut-through") {
            assert!(new["latency"].as_u64() <= old["latency"].as_u64(), "{flags}: {}", new["latency"]);
        }
    }
}

#[test]
fn encode_writes_the_same_bytes_and_decode_reads_them() {
    for pinned in lines(include_str!("data/release/encoded.jsonl")) {
        let flags = pinned["encode"].as_str().unwrap();
        let [input, output] =
            ["input", "output"].map(|key| serde_json::from_value::<Vec<u8>>(pinned[key].clone()).unwrap());
        let sandbox = Sandbox::new();
        sandbox.write("message", &input);
        sandbox.write("old", &output);
        sandbox.run(&format!("encode message new {flags}")).exits(0);
        assert_eq!(sandbox.read("new"), output, "{flags}");
        let flags = flags.replace("--output-format hex", "--format hex --output-format raw");
        sandbox.run(&format!("decode old back {flags}")).exits(0);
        assert_eq!(sandbox.read("back"), input, "{flags}");
    }
}

#[test]
fn a_board_file_still_builds() {
    let sandbox = Sandbox::new();
    sandbox.write("board.toml", include_str!("data/release/board.toml"));
    sandbox.run("build --board board.toml --out demo --sources-only").exits(0);
    let files = std::fs::read_dir(sandbox.path("demo")).unwrap().map(|entry| entry.unwrap().path());
    let pins =
        files.filter(|path| path.extension().is_some_and(|end| end == "pcf")).map(std::fs::read_to_string);
    let pins: String = pins.map(std::io::Result::unwrap).collect();
    assert!(pins.contains("clk_in 35") && pins.contains("uart_tx 9"), "{pins}");
}

/// It names every public item, field and port.
#[test]
fn a_program_against_the_library_still_runs() -> Result<()> {
    let refusal: Error = Code::preset("nosuch").unwrap_err();
    assert!((&refusal as &dyn std::error::Error).to_string().contains("nosuch"));
    let code = Code::new(7, 3, 0xb, 0, 1)?;
    let generator: Vec<Symbol> = code.generator();
    assert_eq!([code.n(), code.k(), code.m(), code.t(), code.parity()], [7, 3, 3, 2, 4]);
    assert_eq!((code.poly(), code.first_root(), code.root_step(), generator.len()), (0xb, 0, 1, 5));

    let mut options = Options::default();
    (options.lanes, options.interleave, options.sideband) = (7, Some(1), Some(3));
    (options.erasures, options.error_values, options.counters, options.variable_length) =
        (true, true, true, true);
    (options.cut_through, options.strip_parity, options.programmable) = (false, false, false);
    (options.dual_basis, options.byte_aligned) = (false, false);
    (options.solver, options.forney) = (Some(Solver::Ribm), Some(Forney::Parallel));
    assert!(![Solver::Epibma, Solver::Ibm, Solver::Euclid].map(Some).contains(&options.solver));
    assert_ne!(options.forney, Some(Forney::Shared));
    assert!([Kind::Encoder, Kind::Checker].iter().all(|&kind| Core::new(kind, &code, &options).is_err()));

    let mut core = Core::new(Kind::Decoder, &code, &options)?;
    core.connect_all();
    let cycle = |core: &mut Core| {
        for level in [false, true] {
            core.clk.next = level.into();
            assert!(simulate(core, 100));
        }
    };
    core.rst.next = true;
    cycle(&mut core);
    assert!(core.generator.is_empty());
    for (lane, symbol) in [1, 0, 3, 7, 6, 0, 5].into_iter().enumerate() {
        (core.s_axis_tdata[lane].next, core.s_axis_tkeep[lane].next) = (bits(symbol), true);
        core.s_axis_tuser[lane].next = lane == 5;
    }
    (core.rst.next, core.s_axis_tvalid.next, core.s_axis_tlast.next) = (false, true, true);
    (core.s_axis_tid[0].next, core.m_axis_tready.next) = (bits(6), true);
    (core.counters_snapshot[0].next, core.counters_clear[0].next) = (true, false);
    for _ in 0..core.latency() {
        assert!(!core.m_axis_tvalid.val());
        cycle(&mut core);
        core.s_axis_tvalid.next = false;
    }
    fn values<const N: usize>(lanes: &[Signal<Out, Bits<N>>]) -> Vec<u32> {
        lanes.iter().map(|lane| lane.val().to_u32()).collect()
    }
    assert!(core.m_axis_tvalid.val() && core.m_axis_tlast.val() && core.s_axis_tready.val());
    assert!(core.m_axis_tkeep.iter().all(|keep| keep.val()));
    assert_eq!(values(&core.m_axis_tdata), [1, 2, 3, 7, 6, 4, 5]);
    assert_eq!(values(&core.m_axis_error), [0, 2, 0, 0, 0, 4, 0]);
    assert_eq!((core.m_axis_tuser.val().to_u32(), values(&core.m_axis_word_status)), (2 << 2, vec![2 << 2]));
    assert_eq!(values(&core.m_axis_tid), [6]);
    (0..5).for_each(|_| cycle(&mut core));
    let totals = [
        &core.counters_words,
        &core.counters_failed_words,
        &core.counters_corrected_words,
        &core.counters_corrected_symbols,
        &core.counters_corrected_bits,
    ];
    assert_eq!(totals.map(|total| values(total)[0]), [1, 0, 1, 2, 2]);
    assert_eq!(values(&core.counters_histogram), [0, 0, 1, 0, 0]);
    Ok(())
}
