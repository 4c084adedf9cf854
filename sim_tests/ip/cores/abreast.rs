//! Frames whose words each get a whole core.

use rsfec::internals::{core_verilog, Plan};
use rsfec::{Code, Kind};

use crate::support::bench::Bench;
use crate::support::traffic::{options, plan, turn_on, OPTION_COUNT};
use crate::support::words::seeded;

fn runs_abreast(plan: &Plan) -> bool {
    core_verilog(plan, "core").contains(" u_core_1 (")
}

#[test]
fn every_option_works_in_cores_abreast() {
    let (code, random) = (Code::new(37, 33, 0x187, 5, 7).unwrap(), &mut seeded(6));
    let mut abreast = 0;
    for kind in [Kind::Decoder, Kind::Encoder, Kind::Checker] {
        for index in 0..OPTION_COUNT {
            let mut options = options(1, |options| turn_on(index, options, random));
            (options.lanes, options.interleave) = (32, Some(2));
            if let Some(plan) = Plan::new(kind, &code, &options).ok().filter(runs_abreast) {
                Bench::new(&plan).exercise(random);
                abreast += 1;
            }
        }
    }
    assert!(abreast >= 25, "{abreast} run abreast");
}

#[test]
fn the_status_of_many_words_meets_its_beats() {
    let plan = plan("decoder --n 20 --k 16 --m 5 --lanes 80 --interleave 5 --counters --sideband 3 --bypass");
    assert!(runs_abreast(&plan));
    Bench::new(&plan).exercise(&mut seeded(7));
}
