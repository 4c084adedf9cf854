//! The two ways to give a block an edge.

use rand::Rng;
use rsfec::internals::hdl::{tick, Bus};
use rsfec::internals::{clock_cycle, settle, Ports};
use rust_hdl::prelude::In;

use crate::support::traffic::random_plan;
use crate::support::words::seeded;

fn drive(ports: &mut Ports, cycle: usize, seed: u64) {
    let random = &mut seeded(seed);
    ports.rst.next = cycle == 0;
    ports.s_axis_tvalid.next = random.gen_ratio(7, 8);
    ports.m_axis_tready.next = random.gen_ratio(7, 8);
    // Zeros are a codeword, so sparse noise gives words that are corrected and words that fail.
    let mut noise = |bus: &mut Bus<In>| {
        let lane =
            |bits: usize| random.gen_range(0..1u32 << bits.min(3)) * u32::from(random.gen_ratio(1, 10));
        bus.next = bus.shape().widths().map(lane).collect();
    };
    noise(&mut ports.s_axis_tdata);
    noise(&mut ports.s_axis_tuser);
    noise(&mut ports.s_axis_tid);
    ports.s_axis_tkeep.next = vec![1u32; ports.s_axis_tkeep.len()].into_iter().collect();
}

#[test]
fn a_tick_equals_an_edge_on_the_clocks_wire() {
    let random = &mut seeded(1);
    let shown = |ports: &Ports| ports.values().into_iter().map(|port| port.bits).collect::<Vec<_>>();
    for _ in 0..40 {
        let plan = random_plan(40, random);
        let (mut ticked, mut clocked, mut beats) = (plan.build(), plan.build(), 0);
        for cycle in 0..plan.latency() + 4 * plan.cycles_per_frame() + 20 {
            let seed = random.gen();
            drive(&mut ticked, cycle, seed);
            drive(&mut clocked, cycle, seed);
            settle(&mut ticked);
            tick(&mut ticked);
            settle(&mut ticked);
            clock_cycle(&mut clocked, |core| &mut core.clk, |_| {});
            assert_eq!(shown(&ticked), shown(&clocked), "{:?} in cycle {cycle}", plan.flags());
            beats += usize::from(ticked.m_axis_tvalid.val());
        }
        assert!(beats > 0, "{:?}", plan.flags());
    }
}
