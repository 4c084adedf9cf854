//! Random decoders with `--cycles-per-symbol`.

use rand::Rng;
use rsfec::internals::Plan;
use rsfec::Kind;

use super::traffic::{options, small_code, turn_on, OPTION_COUNT};

/// A decoder with one multiplier if `is_small`, and else a pipeline that takes more than a cycle for a symbol.
pub fn random_slow_plan(longest: usize, is_small: bool, random: &mut impl Rng) -> Plan {
    loop {
        let mut options = options(1, |_| {});
        for index in 0..OPTION_COUNT {
            if random.gen_ratio(1, 3) {
                turn_on(index, &mut options, random);
            }
        }
        options.lanes = 1;
        options.interleave = options.interleave.map(|depth| depth.min(5));
        options.cycles_per_symbol = Some(if is_small { 1000 } else { random.gen_range(2..20) });
        match Plan::new(Kind::Decoder, &small_code(longest, options.dual_basis, random), &options) {
            Ok(plan) if plan.is_slow() && plan.is_small() == is_small => return plan,
            _ => {}
        }
    }
}
