//! Decoders with a limit on their latency.

use rand::Rng;
use rsfec::internals::Plan;
use rsfec::{Code, Kind, Options};

pub fn limited(code: &Code, options: &Options, limit: usize) -> rsfec::Result<Plan> {
    let mut options = options.clone();
    options.max_latency = Some(limit);
    Plan::new(Kind::Decoder, code, &options)
}

/// The latency that a refusal offers.
pub fn least_latency(code: &Code, options: &Options) -> usize {
    let refusal = limited(code, options, 0).unwrap_err().to_string();
    let (_, offer) = refusal.split_once("use --max-latency ").expect(&refusal);
    offer.split(' ').next().unwrap().parse().unwrap()
}

/// The same core with a limit from the least latency to its own, if it is one that takes a limit.
pub fn with_random_limit(plan: &Plan, random: &mut impl Rng) -> Plan {
    let (code, mut options) = (plan.code(), plan.options().clone());
    if plan.kind() != Kind::Decoder || options.cut_through {
        return plan.clone();
    }
    options.forney = options.forney.filter(|_| random.gen());
    let limit = random.gen_range(least_latency(code, &options)..=plan.latency());
    let plan = limited(code, &options, limit).unwrap();
    assert!(plan.latency() <= limit, "{plan:?} takes {}", plan.latency());
    plan
}
