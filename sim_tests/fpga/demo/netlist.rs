//! The demo's Verilog, and the iCEBreaker's bitstream, in Verilog simulators.

use std::process::Command;

use rsfec::internals::code_flags;
use rsfec::internals::protocol::{self, Status, DECODE, END, STATUS};
use rsfec::internals::Codec;
use rsfec::Code;

use super::rig::small_code;
use crate::support::sandbox::Sandbox;
use crate::support::words::{add_errors, random_symbols, seeded};

/// What the testbench saw of a demo that was asked to decode a word with t errors, and then for its status.
struct Session {
    leds: String,
    corrected_the_word: bool,
    status: Status,
}

/// `simulate` runs `testbench.v`.
fn session(sandbox: &Sandbox, code: &Code, simulate: impl FnOnce() -> String) -> Session {
    let mut random = seeded(3);
    let sent = Codec::new(code).encode(&random_symbols(code.k(), code.m(), &mut random));
    let mut received = sent.clone();
    add_errors(&mut received, code.t(), code.m(), &mut random);
    let requests = [protocol::request(DECODE, &received), protocol::request(STATUS, &[])];
    sandbox.write("requests.bin", requests.concat());
    sandbox.write("testbench.v", include_str!("testbench.v"));

    let log = simulate();
    let bytes: Vec<u8> =
        log.lines().filter_map(|line| Some(line.strip_prefix("byte ")?.parse().unwrap())).collect();
    let replies = bytes.split_inclusive(|&byte| byte == END).zip(&requests);
    let values: Vec<_> =
        replies.map(|(reply, request)| protocol::reply_values(request, reply).unwrap()).collect();
    assert_eq!(values.len(), 2, "{log}");
    Session {
        leds: log.lines().find(|line| line.starts_with("leds")).unwrap().into(),
        corrected_the_word: values[0].starts_with(&sent) && values[0].ends_with(&[(code.t() << 2) as u16]),
        status: Status::from_values(&values[1]).unwrap(),
    }
}

/// `icebox_vlog` declares each port again as a wire, which Verilog allows only in the older style of header.
fn with_ports_declared_in_the_body(netlist: &str) -> String {
    let (ports, body) = netlist.split_once("module demo (").unwrap().1.split_once(");").unwrap();
    let names = ports.replace("input ", "").replace("output ", "");
    format!("module demo ({names}); {};{body}", ports.replace(',', ";"))
}

/// The iCEBreaker's LEDs light when their pins are low.
const PASS: &str = "leds pass=0 fail=1";
const FAIL: &str = "leds pass=1 fail=0";

#[test]
#[ignore = "needs yosys, nextpnr, IceStorm and Verilator"]
fn the_icebreaker_bitstream_passes_its_self_test_and_corrects_a_word() {
    let (sandbox, code) = (Sandbox::new(), Code::preset("rs255-223").unwrap());
    sandbox.run(&format!("build --board icebreaker --out out {}", code_flags(&code))).exits(0);
    sandbox.run_tool("iceunpack out/demo.bin back.asc").exits(0);
    let pins: String = sandbox
        .text("out/demo.pcf")
        .lines()
        .filter(|line| line.starts_with("set_io"))
        .map(|line| format!("{line}\n"))
        .collect();
    sandbox.write("pins.pcf", pins);
    let netlist = sandbox.run_tool("icebox_vlog -s -n demo -d sg48 -p pins.pcf back.asc").exits(0).text();
    sandbox.write("back.v", with_ports_declared_in_the_body(&netlist));
    sandbox.run_tool("yosys -p 'write_file cells.v +/ice40/cells_sim.v'").exits(0);

    let session = session(&sandbox, &code, || {
        let flags =
            "--binary -MAKEFLAGS OPT_FAST=-O1 -Wno-fatal -Wno-lint -Wno-style -DNO_ICE40_DEFAULT_ASSIGNMENTS --top-module testbench";
        sandbox.run_tool(&format!("verilator {flags} -GDIVISOR=104 cells.v back.v testbench.v")).exits(0);
        sandbox.tool(Command::new(sandbox.path("obj_dir/Vtestbench"))).exits(0).text()
    });
    let Session { leds, corrected_the_word, status } = session;
    assert_eq!((&*leds, corrected_the_word, status.failed()), (PASS, true, false));
    assert!(status.frames >= 10 && status.corrected_symbols == 16 * status.frames, "{status:?}");
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn the_verilog_passes_its_self_test_until_the_decoder_is_broken() {
    let (sandbox, code) = (Sandbox::new(), small_code());
    sandbox.write(
        "fast.toml",
        include_str!("../../../boards/icebreaker.toml").replace("[uart]", "[uart]\nbaud = 3_000_000"),
    );
    sandbox
        .run(&format!("build --board fast.toml --out . --sources-only --lanes 4 {}", code_flags(&code)))
        .exits(0);
    let with_fault = |fault: &str| {
        sandbox.write("fault.v", format!("module fault;\ninitial begin {fault} end\nendmodule\n"));
        session(&sandbox, &code, || {
            sandbox.run_tool("iverilog -o run -P testbench.DIVISOR=4 demo.v testbench.v fault.v").exits(0);
            sandbox.run_tool("vvp -n run").exits(0).text()
        })
    };

    let sound = with_fault("");
    assert_eq!((&*sound.leds, sound.corrected_the_word, sound.status.failed()), (PASS, true, false));
    // The decoder still reports success, so only the comparison can tell.
    let broken = with_fault("force testbench.board.u_system.u_decoder.m_axis_tdata[5] = 0;");
    assert_eq!((&*broken.leds, broken.status.flagged_frames), (FAIL, 0));
    assert!(broken.status.wrong_frames > 0);
}
