//! The models of area and latency by which the generator compares decoders.

use crate::codec::decoder::solver::Solver;
use crate::codec::decoder::spec::DecoderSpec;
use crate::codec::decoder::values::Evaluators;
use crate::codec::gf::Inverse;
use crate::hdl::Rom;

/// A rough count of the LUT4s that depend on the solver, the search's width and the evaluators, in one engine.
pub fn luts(spec: &DecoderSpec) -> usize {
    let (code, lanes, values) = (&spec.word.code, spec.word.lanes, &spec.values);
    let (m, capacity, schedule) =
        (code.m(), values.most.symbols, spec.solver.algorithm().schedule(&spec.solving));
    let multiplier = m * m * 3 / 4;
    let loaded_bits = 2 * code.parity() * m;
    // BM's multipliers are mapped apart, which packs them tighter, and each of its arrays has a table of inverses
    // and about 50 LUTs that pass its lengths round.
    let (packed, overhead) = match spec.solver {
        Solver::Bm => (m * m * 5 / 8, 50 + if m < Rom::FEWEST_BLOCK_RAM_BITS { (m << m) / 8 } else { 0 }),
        _ => (multiplier, 0),
    };
    let solvers =
        schedule.multipliers * packed + schedule.arrays * (schedule.cells * m + loaded_bits + overhead);
    let divisor_terms = if values.formula.is_forney() { 0 } else { code.parity().div_ceil(2) };
    let terms = divisor_terms + if values.looks_up_powers || values.aligns_locator { 1 } else { capacity };
    let products = 1 + 2 * divisor_terms.min(1) + 2 * usize::from(values.inverse == Inverse::Subfield);
    let evaluators = match values.evaluators {
        Evaluators::PerLane => terms * m * 2 + lanes * (terms * m * m / 16 + products * multiplier),
        Evaluators::Shared { count, pace, .. } | Evaluators::Queued { count, pace, .. } => {
            let all = terms + capacity.div_ceil(2);
            let sums =
                if pace > 1 { (3 + divisor_terms.min(1)) * multiplier + all * m } else { all * multiplier };
            let others = products + 2 + usize::from(values.has_power(code));
            count * (sums + others * multiplier + lanes * m / 2) + lanes * 3 * m
        }
    };
    // A queue picks from every lane of the search, and each evaluator writes a block RAM for every two lanes.
    let (width, lane) = (spec.searched().lanes, (capacity + 1) * m * m / 14 + m / 2);
    let queues = match values.evaluators {
        Evaluators::Queued { count, .. } => (width - lanes) * lane + count * (6 * width + lanes * m / 2),
        _ => 0,
    };
    solvers + evaluators + queues
}

/// No decoder with this engine has a lower latency.
pub fn least_latency(spec: &DecoderSpec) -> usize {
    /// The registers that every decoder has at its ports, around its solver and in its playback.
    const REGISTERS: usize = 10;
    /// Those that a root passes on its way through any shared evaluator.
    const EVALUATOR_REGISTERS: usize = 8;

    let (word, evaluators) = (&spec.word, spec.values.evaluators);
    let fold = spec.solver.algorithm().schedule(&spec.solving).fold;
    let step = if spec.solver == Solver::Bm { fold.max(3) } else { fold };
    let roots = evaluators
        .count_and_pace()
        .map_or(0, |(_, pace)| (spec.values.most.symbols - 1) * pace + EVALUATOR_REGISTERS);
    let search = spec.searched().beats();
    let finding = match evaluators {
        Evaluators::Queued { .. } => search.max(roots),
        _ => search + roots,
    };
    word.code.parity() * step + (word.turns - 1) * word.beats() + finding + REGISTERS
}
