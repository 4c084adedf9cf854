//! Frames whose words wait in RAM.

use rand::Rng;
use rsfec::internals::Plan;
use rsfec::{Code, Kind};

use crate::support::bench::Bench;
use crate::support::traffic::{options, plan, turn_on, OPTION_COUNT};
use crate::support::words::seeded;

#[test]
fn every_option_works_in_a_deep_frame() {
    let (code, random) = (Code::new(12, 4, 0x187, 5, 7).unwrap(), &mut seeded(3));
    let (mut deinterleaved, mut others) = (0, 0);
    for kind in [Kind::Decoder, Kind::Encoder, Kind::Checker] {
        for index in 0..OPTION_COUNT {
            let mut options = options(1, |options| turn_on(index, options, random));
            let (lanes, turns) =
                (random.gen_range(1..=2), if kind == Kind::Decoder && index % 2 == 0 { 8 } else { 17 });
            (options.lanes, options.interleave) = (lanes, Some(lanes * turns));
            options.min_length = options.min_length.map(|_| 10 * lanes * turns);
            if let Ok(plan) = Plan::new(kind, &code, &options) {
                Bench::new(&plan).exercise(random);
                *(if plan.deinterleaves() { &mut deinterleaved } else { &mut others }) += 1;
            }
        }
    }
    assert!(deinterleaved >= 14 && others >= 20, "{deinterleaved} and {others} work");
}

#[test]
fn the_deepest_frames_and_the_most_options_work() {
    for flags in [
        "decoder --n 7 --k 5 --m 3 --interleave 256",
        "encoder --n 7 --k 5 --m 3 --interleave 256 --lanes 2",
        "decoder --n 6 --k 4 --m 3 --interleave 24 --lanes 24",
        "decoder --n 14 --k 6 --m 8 --interleave 16 --lanes 2 --erasures --puncture 2 --variable-parity --bypass \
         --strip-parity --error-values --sideband 33 --counters --byte-aligned",
    ] {
        Bench::new(&plan(flags)).exercise(&mut seeded(4));
    }
}

#[test]
fn a_queue_of_several_rows_a_word_keeps_the_rate() {
    for flags in ["", "--lanes 2 --erasures", "--puncture 3", "--lanes 3 --min-length 30 --free-running"] {
        let plan = plan(&format!("decoder --n 60 --k 48 --m 8 --variable-length {flags}"));
        assert!(plan.decoder().unwrap().queue_rows > 1, "{plan:?}");
        Bench::new(&plan).exercise(&mut seeded(5));
    }
}
