//! What the generator makes of a request.

use rsfec::internals::manifest;
use serde_json::json;

use crate::support::traffic::plan;

fn keys(flags: &str, keys: &[&str]) -> serde_json::Value {
    let manifest = manifest(&plan(flags), "core");
    keys.iter().map(|&key| manifest[key].clone()).collect()
}

#[test]
fn the_default_is_the_published_design() {
    let wanted = json!([255, 239, 0x11d, 1, 32, 8, "epibma", 2, 17, "parallel", 32]);
    let names = [
        "n",
        "k",
        "poly",
        "first_root",
        "lanes",
        "cycles_per_word",
        "solver",
        "solvers",
        "solver_cells",
        "forney",
        "evaluators",
    ];
    assert_eq!(keys("decoder", &names), wanted);
    assert!(plan("decoder").latency() <= 80);
}

#[test]
fn a_given_code_gets_what_serves_it_best() {
    assert_eq!(keys("decoder --code rs255-239 --lanes 32", &["forney", "evaluators"]), json!(["shared", 1]));
    assert_eq!(keys("decoder --code rs255-239", &["lanes", "forney"]), json!([1, "parallel"]));
    assert_eq!(keys("decoder --code rs255-239 --lanes 8", &["solver", "forney"]), json!(["bm", "shared"]));
    assert_eq!(keys("decoder --erasures", &["solver"]), json!(["bm"]));
}

#[test]
fn wide_cores_have_a_chain_of_arrays_and_the_default_two_solvers() {
    let solvers = |flags: &str| keys(&format!("decoder {flags}"), &["solver", "solvers"]);
    assert_eq!(solvers("--code rs255-239 --lanes 32"), json!(["bm", 2]));
    assert_eq!(solvers("--code kp4 --lanes 37"), json!(["bm", 2]));
    assert_eq!(solvers("--code rs255-239 --lanes 128"), json!(["bm", 8]));
    assert_eq!(solvers(""), json!(["epibma", 2]));
}

#[test]
fn every_solver_folds_for_a_long_word_but_never_for_cut_through() {
    for solver in ["epibma", "ribm", "ibm", "euclid", "bm"] {
        let fold = |more: &str| {
            keys(&format!("decoder --code dvb --solver {solver} {more}"), &["solver_fold"])[0]
                .as_u64()
                .unwrap()
        };
        assert!(fold("") >= 5 && fold("--cut-through") == 1, "{solver}");
    }
}

#[test]
fn cut_through_is_within_the_published_latencies() {
    assert!(plan("decoder --code rs255-239 --lanes 32 --cut-through").latency() <= 27);
    assert!(plan("decoder --code 1000base-t1 --cut-through").latency() < 60);
}

#[test]
fn ports_have_just_the_bits_that_they_need() {
    let width = |flags: &str, name: &str| {
        plan(flags).ports().values().iter().find(|port| port.name == name).map(|port| port.bits.len())
    };
    for (flags, name, bits) in [
        ("decoder", "m_axis_tuser", Some(6)),
        ("decoder --erasures", "m_axis_tuser", Some(7)),
        ("decoder --n 7 --k 6 --m 3", "m_axis_tuser", Some(2)),
        ("checker", "m_axis_tuser", Some(2)),
        ("encoder", "m_axis_tuser", None),
        ("decoder --code ccsds --interleave 5", "m_axis_tuser", Some(9)),
        ("decoder --code ccsds --interleave 5", "m_axis_word_status", Some(35)),
        ("decoder --code kp4 --lanes 3", "s_axis_tdata", Some(30)),
        ("decoder --code kp4 --lanes 3 --byte-aligned --error-values", "m_axis_error", Some(48)),
        ("encoder --code kp4 --lanes 3 --byte-aligned --variable-length", "s_axis_tkeep", Some(6)),
        ("encoder --code dvb --programmable", "generator", Some(128)),
        ("checker --sideband 33", "m_axis_tid", Some(33)),
    ] {
        assert_eq!(width(flags, name), bits, "{flags}: {name}");
    }
}
