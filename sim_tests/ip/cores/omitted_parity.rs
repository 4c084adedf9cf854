//! Words that lack some of their code's parity.

use proptest::prelude::proptest;
use rsfec::internals::{Pace, Sent};

use crate::support::bench::Bench;
use crate::support::strategy::{cases, Cores};
use crate::support::traffic::plan;
use crate::support::words::seeded;

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn any_core_with_variable_parity_equals_the_model(
        plan in Cores::default().such_that(|plan| plan.options().variable_parity),
        seed: u64,
    ) {
        Bench::new(&plan).exercise(&mut seeded(seed));
    }

    #[test]
    fn any_punctured_core_equals_the_model(plan in Cores::default().such_that(|plan| plan.options().puncture > 0), seed: u64) {
        Bench::new(&plan).exercise(&mut seeded(seed));
    }
}

#[test]
fn every_syndrome_of_a_tiny_code_decodes_as_in_the_model() {
    for (flags, parities) in [("--variable-parity", 1..=4), ("--puncture 1", 4..=4), ("--puncture 2", 4..=4)]
    {
        let plan = plan(&format!("decoder --n 7 --k 3 --m 3 --first-root 2 --lanes 7 {flags}"));
        for parity in parities {
            let (length, sent) = (plan.input_length(), parity - plan.options().puncture);
            let word =
                |value: u32| (0..length).rev().map(|at| (value >> (3 * at) & 7) as u16).collect::<Vec<_>>();
            let frames: Vec<Sent> = (0..1 << (3 * sent))
                .map(|value| Sent { parity: Some(parity), ..word(value).into() })
                .collect();
            Bench::new(&plan).run(&frames, || Pace::FULL);
        }
    }
}

#[test]
fn the_status_has_room_only_for_what_can_be_changed() {
    for (flags, most) in [("--variable-parity", 8), ("--puncture 12", 2), ("--puncture 12 --erasures", 4)] {
        assert_eq!(plan(&format!("decoder --n 52 --k 36 --m 8 {flags}")).most_changes().symbols, most);
    }
}

#[test]
fn options_that_make_no_sense_are_refused_with_the_reason() {
    for (flags, reason) in [
        ("decoder --puncture 16", "use at most 15"),
        ("decoder --puncture 2 --solver bm", "only the RiBM"),
        ("encoder --variable-parity --lanes 2", "use --lanes 1"),
        ("encoder --variable-parity --programmable", "drop one of them"),
        ("checker --bypass", "does not apply"),
        ("decoder --min-length 100", "add --variable-length"),
        ("decoder --variable-length --min-length 16", "17 to 204"),
        ("decoder --no-histogram", "add --counters"),
        ("decoder --counters --counter-bits 33", "use 1 to 32"),
    ] {
        let refusal = rsfec::cli::plan_from_flags(&format!("{flags} --code dvb")).unwrap_err().to_string();
        assert!(refusal.contains(reason), "{flags}: {refusal}");
    }
}
