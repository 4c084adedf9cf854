//! A core inside a user's own RustHDL design.

use rsfec::internals::Codec;
use rsfec::{Code, Core, Kind};
use rust_hdl::prelude::*;

use crate::support::exported::Exported;
use crate::support::traffic::{options, plan};
use crate::support::words::{add_errors, random_symbols, seeded};

#[allow(dead_code)]
#[path = "../../examples/embedded_decoder.rs"]
mod example;

#[test]
fn the_example_corrects_one_packet_and_counts_the_other_as_lost() {
    let (codec, random) = (Codec::new(&Code::preset("dvb").unwrap()), &mut seeded(1));
    let message = random_symbols(188, 8, random);
    let mut damaged = |errors: usize| {
        let mut word = codec.encode(&message);
        add_errors(&mut word, errors, 8, random);
        word.into_iter().map(|symbol| symbol as u8).collect::<Vec<_>>()
    };
    let bytes = [damaged(8), damaged(9)].concat();
    let mut receiver = example::Receiver::new().unwrap();
    receiver.connect_all();
    assert_eq!(check_all(&receiver), Ok(()));
    let (output, lost) = example::receive(&mut receiver, &bytes);
    assert!(output[..188].iter().map(|&byte| u16::from(byte)).eq(message));
    assert_eq!((&output[188..], lost), (&bytes[204..392], 1));
}

#[test]
fn a_core_runs_under_rusthdls_own_testbench() {
    let code = Code::new(7, 3, 0xb, 0, 1).unwrap();
    let mut encoder =
        Core::new(Kind::Encoder, &code, &options(7, |options| options.sideband = Some(40))).unwrap();
    encoder.connect_all();
    let mut simulation = Simulation::new();
    simulation.add_clock(5, |core: &mut Box<Core>| core.clk.next = !core.clk.val());
    let wanted = Codec::new(&code).encode(&[1, 2, 3]);
    simulation.add_testbench(move |mut sim: Sim<Core>| {
        let mut core = sim.init()?;
        core.rst.next = true;
        wait_clock_true!(sim, clk, core);
        (core.rst.next, core.s_axis_tvalid.next, core.s_axis_tid[1].next) = (false, true, 0xab.into());
        core.s_axis_tdata.iter_mut().zip(1..).for_each(|(lane, symbol)| lane.next = bits(symbol));
        wait_clock_cycles!(sim, clk, core, core.latency());
        sim_assert!(sim, core.m_axis_tvalid.val() && core.m_axis_tid[1].val() == 0xab, core);
        sim_assert!(sim, core.m_axis_tdata.iter().map(|lane| lane.val().to_u16()).eq(wanted.clone()), core);
        sim.done(core)
    });
    assert_eq!(simulation.run(Box::new(encoder), 1000), Ok(()));
}

#[test]
fn a_free_running_core_takes_its_parity_and_bypass_and_needs_no_ready() {
    let code = Code::new(7, 3, 0xb, 0, 1).unwrap();
    let options = options(7, |options| {
        (options.free_running, options.variable_parity, options.bypass) = (true, true, true)
    });
    let mut core = Core::new(Kind::Decoder, &code, &options).unwrap();
    core.connect_all();
    let mut word = Codec::new(&code.with_parity(2)).encode(&[1, 2, 3, 4, 5]);
    word[0] = 0;
    core.s_axis_tdata.iter_mut().zip(&word).for_each(|(lane, &symbol)| lane.next = bits(symbol.into()));
    core.parity[0].next = bits(2);
    let mut seen = Vec::new();
    for cycle in 0..core.latency() + 4 {
        (core.rst.next, core.s_axis_tvalid.next, core.bypass[0].next) = (cycle == 0, cycle < 3, cycle == 2);
        for level in [false, true] {
            core.clk.next = level.into();
            assert!(simulate(&mut core, 100));
        }
        assert_eq!(core.s_axis_tready.val(), cycle > 0);
        if core.m_axis_tvalid.val() {
            seen.push((core.m_axis_tdata[0].val().to_u32(), core.m_axis_tuser.val().to_u32()));
        }
    }
    assert_eq!(seen, [(1, 1 << 2), (0, 1 << 2)]);
    let Verilog::Wrapper(wrapper) = core.hdl() else { panic!("a core is a wrapper") };
    assert!(wrapper.code.contains("assign s_axis_tready = !rst;") && !wrapper.code.contains("_tready("));
}

#[test]
#[ignore = "needs Icarus"]
fn the_examples_verilog_holds_a_working_decoder() {
    let mut receiver = example::Receiver::new().unwrap();
    receiver.connect_all();
    let exported = Exported::new(&plan("encoder --n 3 --k 1"));
    exported.sandbox.write("design.v", generate_verilog(&receiver));
    exported.sandbox.write("bench.v", include_str!("block_bench.v"));
    exported.tool("iverilog", &["-o", "bench", "bench.v", "design.v"]).exits(0);
    assert!(exported.tool("vvp", &["-n", "bench"]).text().contains("376 bytes, 9 wrong, 1 lost"));
}
