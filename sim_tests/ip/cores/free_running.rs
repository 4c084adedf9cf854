//! Cores without back-pressure.

use proptest::prelude::proptest;
use rand::Rng;
use rsfec::internals::{Pace, Sent};

use crate::support::bench::Bench;
use crate::support::strategy::{cases, Cores};
use crate::support::traffic::{plan, random_frame};
use crate::support::words::{random_symbols, seeded};

proptest! {
    #![proptest_config(cases(60))]

    /// Without gaps, full frames among bursts of short ones fill the ring and the engines' memories the most.
    #[test]
    fn any_mix_of_frames_comes_through(plan in Cores::default().such_that(|plan| plan.options().free_running), seed: u64) {
        let random = &mut seeded(seed);
        let mut frames: Vec<Sent> = Vec::new();
        for _ in 0..8 {
            frames.extend((0..3).map(|_| random_frame(&plan, false, random)));
            frames.push(random_frame(&plan, true, random));
            let aborts = random.gen_range(0..12);
            frames.extend((0..aborts).map(|_| random_symbols(1, plan.code().m(), random).into()));
        }
        Bench::new(&plan).run(&frames, || Pace::FULL);
    }
}

#[test]
fn an_abort_changes_no_later_word_and_no_latency() {
    let (plan, random) = (plan("decoder --code kr4 --lanes 8 --free-running"), &mut seeded(1));
    let ports: Vec<String> = plan.ports().values().into_iter().map(|port| port.name).collect();
    assert!(!ports.iter().any(|port| port.ends_with("tready")), "{ports:?}");
    let mut frames: Vec<Sent> = (0..10).map(|_| random_frame(&plan, false, random)).collect();
    frames.insert(5, vec![1; 8].into());
    let received = Bench::new(&plan).run(&frames, || Pace::FULL);
    let whole = received.iter().filter(|frame| !frame.verdict.misframed);
    assert_eq!(whole.map(|frame| frame.latency as usize).collect::<Vec<_>>(), [plan.latency(); 10]);
}

#[test]
fn the_least_length_keeps_the_full_rate_and_a_shorter_frame_is_misframed() {
    let flags = "decoder --code xgpon-down --lanes 8 --variable-length --min-length 64 --free-running";
    let (plan, random) = (plan(flags), &mut seeded(2));
    assert_eq!(plan.shortest_full_rate_frame(), 57);
    let mut bench = Bench::new(&plan);
    bench.run_at_full_rate(&(0..20).map(|_| random_frame(&plan, false, random)).collect::<Vec<_>>());
    let received = bench.run(&[vec![0; 57].into(), vec![0; 56].into()], || Pace::FULL);
    assert_eq!([received[0].verdict.failed, received[1].verdict.misframed], [false, true]);
}

#[test]
fn with_back_pressure_the_input_stalls_when_the_slots_are_taken() {
    let plan = plan("decoder --n 15 --k 11 --m 4");
    let (mut bench, slots) = (Bench::new(&plan), plan.frame_slots().unwrap());
    (0..20 * slots).for_each(|_| bench.driver.push(vec![0; 15]));
    (0..60 * slots).for_each(|_| bench.step(Pace { offer: true, take: false }));
    assert_eq!(20 * slots - bench.driver.queued(), slots);
}
