//! The facts about a core that a script needs.

use serde_json::{json, Value};

use crate::ip::cores::{Plan, PortValue};
use crate::link::{ethernet, Line, Scrambler};

/// The contents of `NAME.json`. Keys are only ever added.
pub fn manifest(plan: &Plan, name: &str) -> Value {
    let (code, options) = (plan.code(), plan.options());
    let ports = plan.ports().values();
    let port = |port: &PortValue| {
        let direction = if port.is_input { "input" } else { "output" };
        json!({"name": port.name, "direction": direction, "width": port.bits.len()})
    };
    let mut manifest = json!({
        "format": 1,
        "generator": concat!("rsfec ", env!("CARGO_PKG_VERSION")),
        "name": name,
        "kind": plan.kind(),
        "n": code.n(),
        "k": code.k(),
        "m": code.m(),
        "poly": code.poly(),
        "first_root": code.first_root(),
        "root_step": code.root_step(),
        "dual_basis": options.dual_basis,
        "rate": options.rate,
        "mhz": options.mhz,
        "carried_rate": plan.carried_rate(),
        "one_multiplier": plan.is_small(),
        "cycles_per_word": plan.cycles_per_frame(),
        "latency": plan.latency(),
        "min_full_rate_length": plan.shortest_full_rate_frame(),
        "frame_slots": plan.frame_slots(),
    });
    options.settings().into_iter().for_each(|setting| manifest[setting.key] = setting.value);
    // These are numbers even where they were left out.
    manifest["interleave"] = plan.depth().into();
    manifest["sideband"] = plan.frame().sideband.into();
    manifest["counter_bits"] = plan.ports().counters.words.shape().bits().into();
    let marking = plan.line().and_then(|line| line.format.protocol.marking());
    manifest["link"] = json!(plan.line().map(|line| line.format.protocol.name()));
    manifest["marker"] = json!(marking.map(|(marker, _)| marker.to_string()));
    manifest["scrambler"] = json!(marking.map(|(_, scrambler)| Scrambler::name(scrambler)));
    let placement = plan.line().map(|line| line.format.protocol.placement());
    manifest["marker_inside"] = placement.is_some_and(|placement| placement.inside).into();
    manifest["marker_every"] = json!(placement.map(|placement| placement.every));
    manifest["line_bits"] =
        json!(plan.line().map(Line::beat_values).or(plan.viterbi().map(|inner| inner.beat_values)));
    manifest["cycles_per_line_beat"] = plan.cycles_per_line_beat().into();
    if let Some(inner) = plan.viterbi() {
        let code =
            ["n", "k", "m", "poly", "first_root", "root_step", "cycles_per_word", "min_full_rate_length"];
        code.into_iter().for_each(|key| manifest[key] = Value::Null);
        manifest["flush_values"] = inner.flush_values().into();
    }
    if let Some(sublayer) = options.sublayer {
        (manifest["link"], manifest["line_bits"]) = (ethernet::NAME.into(), sublayer.line_bits.into());
    }
    if let Some(search) = plan.line().and_then(Line::search) {
        manifest["flush_values"] = search.flush_values().into();
    }
    if let Some(schedule) = plan.schedule() {
        manifest["solvers"] = (schedule.arrays * plan.frame().engines).into();
        manifest["solver_cells"] = schedule.cells.into();
        manifest["solver_fold"] = schedule.fold.into();
        manifest["evaluators"] = (plan.evaluators() * plan.frame().engines).into();
    }
    if plan.is_small() {
        ["solvers", "solver_cells", "solver_fold", "evaluators"]
            .into_iter()
            .for_each(|key| manifest[key] = 0.into());
    }
    manifest["ports"] = ports.iter().map(port).collect();
    manifest
}
