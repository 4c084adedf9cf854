//! `--max-latency`.

use proptest::prelude::proptest;
use rsfec::internals::decoder::values::Evaluators;
use rsfec::internals::Plan;
use rsfec::{Forney, Kind};

use crate::support::bench::Bench;
use crate::support::latency::{least_latency, limited, with_random_limit};
use crate::support::sandbox::Sandbox;
use crate::support::strategy::{cases, Cores};
use crate::support::traffic::{assert_right, plan};
use crate::support::words::{random_symbols, seeded};

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn any_decoder_with_a_limit_keeps_it_and_equals_the_model(
        plan in Cores { kinds: &[Kind::Decoder], longest: 120, forney: Some(Forney::Shared), ..Cores::default() }.any(),
        seed: u64,
    ) {
        let random = &mut seeded(seed);
        Bench::new(&with_random_limit(&plan, random)).exercise(random);
    }
}

/// Words with as many errors as the code corrects, back to back, where they keep a queue of roots busiest.
fn assert_corrects_bursts(plan: &Plan) {
    let (code, random) = (plan.code(), &mut seeded(5));
    let (n, t, width) = (code.n(), code.t(), plan.decoder().unwrap().searched().lanes);
    let (first, last) = ((0..t).collect::<Vec<_>>(), (n - t..n).collect::<Vec<_>>());
    let one_a_beat: Vec<usize> = (0..n).rev().step_by(width).take(t).collect();
    let model = rsfec::Model::new(code, &Default::default()).unwrap();
    let frame = |places: &Vec<usize>| {
        let mut word = model.encode(&random_symbols(code.k(), code.m(), random)).unwrap();
        places.iter().for_each(|&at| word[at] ^= 1 + at as u16 % 7);
        word.into()
    };
    let frames = [&last, &first, &last, &last, &first, &first, &one_a_beat, &one_a_beat, &first].map(frame);
    let received = Bench::new(plan).run_at_full_rate(&frames);
    frames.iter().zip(&received).for_each(|(sent, got)| assert_right(plan, sent, got));
}

#[test]
fn evaluators_keep_up_with_a_search_of_any_width_wherever_the_errors_lie() {
    let mut seen = Vec::new();
    for flags in ["--n 60 --k 52 --m 6 --lanes 2", "--n 50 --k 40 --m 6 --lanes 9 --counters"] {
        let smallest = plan(&format!("decoder {flags} --solver ribm --forney shared"));
        let (code, options) = (smallest.code(), smallest.options());
        let (least, mut limit) = (least_latency(code, options), smallest.latency());
        while limit >= least {
            let plan = limited(code, options, limit).unwrap();
            let evaluators = plan.decoder().unwrap().values.evaluators;
            if !seen.contains(&evaluators) {
                seen.push(evaluators);
                assert_corrects_bursts(&plan);
                Bench::new(&plan).exercise(&mut seeded(4));
            }
            limit = plan.latency() - 1;
        }
        assert!(limited(code, options, least - 1).is_err());
    }
    let has = |wanted: fn(&Evaluators) -> bool| seen.iter().any(wanted);
    assert!(has(|kind| matches!(kind, Evaluators::Queued { group: 3, .. })), "{seen:?}");
    assert!(has(|kind| matches!(kind, Evaluators::Queued { count: 2.., .. })), "{seen:?}");
    assert!(has(|kind| matches!(kind, Evaluators::Queued { pace: 2.., .. })), "{seen:?}");
}

#[test]
fn ethernet_decoders_keep_their_limits_and_their_flags_give_them_again() {
    for (flags, limit) in
        [("kr4 --lanes 8", 60), ("kr4 --lanes 11 --error-values", 64), ("kp4 --lanes 32", 80)]
    {
        let chosen = plan(&format!("decoder --code {flags} --max-latency {limit}"));
        assert!(chosen.latency() <= limit, "{flags}");
        assert_corrects_bursts(&chosen);
        let again = plan(&format!("{chosen:?}"));
        assert_eq!(format!("{:?}", again.decoder()), format!("{:?}", chosen.decoder()));
    }
}

#[test]
fn a_limit_is_cycles_or_a_time_and_one_out_of_reach_is_refused() {
    let (sandbox, code) = (Sandbox::new(), "--n 60 --k 52 --m 6 --lanes 2");
    for (flags, reason) in [
        ("decoder --max-latency 5", "the least is"),
        ("decoder --max-latency 200ns", "as in --mhz 100"),
        ("decoder --max-latency 200ns --mhz nan", "out of range"),
        ("decoder --max-latency 1.5", "such as 60"),
        ("decoder --max-latency 60 --cut-through", "drop one of them"),
        ("encoder --max-latency 60", "does not apply"),
    ] {
        sandbox.run(&format!("gen {flags} {code}")).refuses(reason);
    }
    assert!(sandbox.names().is_empty());
    for limit in ["57", "570ns --mhz 100", "0.57us --mhz 100", "579ns --mhz 100"] {
        sandbox.run(&format!("gen decoder {code} --max-latency {limit}")).exits(0);
        let manifest: serde_json::Value = serde_json::from_str(&sandbox.text("rs_decoder.json")).unwrap();
        assert!(manifest["max_latency"] == 57 && manifest["latency"].as_u64().unwrap() <= 57, "{manifest}");
    }
}

#[test]
fn a_slow_decoder_is_as_slow_as_its_limit_allows() {
    let slow =
        |limit: usize| plan(&format!("decoder --n 40 --k 34 --rate 9600 --mhz 12 --max-latency {limit}"));
    assert!(slow(100_000).is_small());
    for limit in [200, 50] {
        assert!(!slow(limit).is_small() && slow(limit).latency() <= limit);
        Bench::new(&slow(limit)).exercise(&mut seeded(6));
    }
}
