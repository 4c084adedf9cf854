//! The two ways to give a core an edge: directly, and on the clock of the public block.

use rand::Rng;
use rsfec::internals::hdl::{clock_cycle, Bus};
use rsfec::internals::Ports;
use rsfec::Core;
use rust_hdl::prelude::{simulate, Bits, In, Signal, ToBits};

use crate::support::traffic::random_plan;
use crate::support::words::seeded;

fn drive(ports: &mut Ports, cycle: usize, seed: u64) {
    let random = &mut seeded(seed);
    ports.rst.next = cycle == 0;
    ports.s_axis.valid.next = random.gen_ratio(7, 8);
    ports.m_axis.ready.next = random.gen_ratio(7, 8);
    // Zeros are a codeword, so sparse noise gives words that are corrected and words that fail.
    let mut noise = |bus: &mut Bus<In>| {
        let lane =
            |bits: usize| random.gen_range(0..1u32 << bits.min(3)) * u32::from(random.gen_ratio(1, 10));
        bus.next = bus.shape().widths().map(lane).collect();
    };
    noise(&mut ports.s_axis.tdata);
    noise(&mut ports.s_axis.tuser);
    noise(&mut ports.s_axis.tid);
    ports.s_axis.tkeep.next = vec![1u32; ports.s_axis.tkeep.len()].into_iter().collect();
}

/// Gives `core` the inputs of `ports`, and then a rising edge on its wire.
fn clock_alike(core: &mut Core, ports: &Ports) {
    fn copy<const N: usize>(pins: &mut [Signal<In, Bits<N>>], bus: &Bus<In>) {
        pins.iter_mut().zip(bus.val().iter()).for_each(|(pin, lane)| pin.next = lane.to_bits());
    }
    copy(&mut core.s_axis_tdata, &ports.s_axis.tdata);
    copy(&mut core.s_axis_tid, &ports.s_axis.tid);
    core.s_axis_tuser
        .iter_mut()
        .zip(ports.s_axis.tuser.val().iter())
        .for_each(|(pin, lane)| pin.next = lane == 1);
    core.s_axis_tkeep.iter_mut().for_each(|pin| pin.next = true);
    (core.rst.next, core.s_axis_tvalid.next) = (ports.rst.next, ports.s_axis.valid.next);
    core.m_axis_tready.next = ports.m_axis.ready.next;
    for level in [false, true] {
        core.clk.next = level.into();
        assert!(simulate(core, 100));
    }
}

#[test]
fn a_tick_equals_an_edge_on_the_clocks_wire() {
    let random = &mut seeded(1);
    for _ in 0..40 {
        let plan = random_plan(40, random);
        let (mut ticked, mut beats) = (plan.build(), 0);
        let mut clocked = Core::new(plan.kind(), plan.code(), plan.options()).unwrap();
        for cycle in 0..plan.latency() + 4 * plan.cycles_per_frame() + 20 {
            drive(&mut ticked, cycle, random.gen());
            clock_cycle(&mut ticked);
            clock_alike(&mut clocked, &ticked);
            let data: Vec<u32> = clocked.m_axis_tdata.iter().map(|pin| pin.val().to_u32()).collect();
            assert_eq!(
                (ticked.s_axis.ready.val(), ticked.m_axis.valid.val(), ticked.m_axis.tlast.val()),
                (clocked.s_axis_tready.val(), clocked.m_axis_tvalid.val(), clocked.m_axis_tlast.val()),
            );
            assert_eq!(ticked.m_axis.tuser.val().0, clocked.m_axis_tuser.val().to_u32());
            assert_eq!(
                ticked.m_axis.tdata.val().iter().collect::<Vec<_>>(),
                data,
                "{:?} in cycle {cycle}",
                plan.flags()
            );
            beats += usize::from(ticked.m_axis.valid.val());
        }
        assert!(beats > 0, "{:?}", plan.flags());
    }
}
