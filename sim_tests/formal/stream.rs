//! The stream rules hold for ever.

use rsfec::Kind;

use super::sby::{Answer, Method, Problem};
use crate::support::traffic::plan;

/// The cycles of a buffered core's latency that are neither its engine's nor its reads':
/// one in the framer, two in the playback and one in the outlet.
const FIXED_LATENCY: usize = 4;

struct Stream {
    problem: Problem,
    /// The sizes that buffer_lemmas.svh needs, if the core has a buffer.
    lemmas: Option<[(&'static str, usize); 3]>,
    /// Long enough to fill the core and to drain it.
    cycles: usize,
}

impl Stream {
    fn new(flags: &str) -> Self {
        let plan = plan(&format!("{flags} --n 7 --k 5 --m 3 --lanes 2"));
        let problem =
            Problem::of_core("stream.sv", &plan).with("ENCODES", u8::from(plan.kind() == Kind::Encoder));
        let lemmas = (!plan.streams()).then(|| {
            let credit = problem.verilog.split_once("(frames_count != ").unwrap().1;
            let last_slot: usize = credit.split(['d', ')']).nth(1).unwrap().parse().unwrap();
            let last_read = problem.verilog.split_once(":0] path_late_envelope_valid;").unwrap().0;
            let reads = last_read.rsplit('[').next().unwrap().parse::<usize>().unwrap() + 1;
            let release = plan.latency() - reads - FIXED_LATENCY;
            [("SLOTS", last_slot + 1), ("READ_LATENCY", reads), ("RELEASE_LATENCY", release)]
        });
        Self { problem, lemmas, cycles: 2 * plan.latency() + 8 * plan.cycles_per_frame() }
    }

    fn with_lemmas(&self, problem: &Problem) -> Problem {
        self.lemmas.iter().flatten().fold(problem.clone(), |problem, (name, size)| problem.with(name, size))
    }

    fn prove(&self) {
        let problem = self.with_lemmas(&self.problem);
        if self.lemmas.is_some() {
            // Without RULES, the harness proves the one thing that it assumes with them.
            problem.assert(Method::Pdr, Answer::Holds);
            problem.with_flag("RULES").assert(Method::Induction, Answer::Holds);
        } else {
            problem.with_flag("RULES").assert(Method::Pdr, Answer::Holds);
        }
        problem.with_flag("JAM").assert_covers(self.cycles);
    }

    /// The rules at the ports must find the bug by themselves, with no lemma to help.
    fn finds(&self, sound: &str, broken: &str) {
        let problem = self.problem.with_bug(sound, broken).with_flag("RULES").with_flag("JAM");
        problem.assert(Method::Bounded(self.cycles), Answer::Counterexample);
    }
}

#[test]
#[ignore = "needs SymbiYosys"]
fn the_encoder_keeps_the_stream_rules() {
    Stream::new("encoder").prove();
}

#[test]
#[ignore = "needs SymbiYosys and Z3"]
fn the_checkers_keep_the_stream_rules() {
    Stream::new("checker").prove();
    Stream::new("checker --cut-through").prove();
}

#[test]
#[ignore = "needs SymbiYosys and Z3"]
fn a_decoder_keeps_the_stream_rules() {
    Stream::new("decoder --error-values --solver ribm --forney parallel").prove();
}

#[test]
#[ignore = "needs SymbiYosys and Z3"]
fn a_decoder_with_a_shared_evaluator_keeps_the_stream_rules() {
    Stream::new("decoder --error-values --solver ribm --forney shared").prove();
}

#[test]
#[ignore = "needs SymbiYosys and Z3"]
fn a_decoder_with_the_bm_solver_keeps_the_stream_rules() {
    let decoder = Stream::new("decoder --error-values --solver bm --forney parallel");
    decoder.prove();
    // The solver forgets a word that follows another without a gap.
    let forgetful =
        decoder.problem.with_bug("due[8:0], syndromes_valid", "due[8:0], syndromes_valid & ~due[3]");
    decoder.with_lemmas(&forgetful).assert(Method::Pdr, Answer::Counterexample);
}

#[test]
#[ignore = "needs SymbiYosys and Z3"]
fn a_cut_through_decoder_keeps_the_stream_rules() {
    Stream::new("decoder --error-values --solver epibma --forney parallel --cut-through").prove();
}

#[test]
#[ignore = "needs SymbiYosys"]
fn the_rules_catch_a_beat_that_is_changed_withdrawn_repeated_or_never_sent() {
    for flags in ["encoder", "checker --cut-through", "checker"] {
        Stream::new(flags).finds("spare_empty ? input_tdata :", "1'b1 ? input_tdata :");
    }
    let decoder = Stream::new("decoder --error-values --solver ribm");
    decoder.finds("offering <= waiting | ~vacant", "offering <= waiting & vacant");
    decoder.finds("else if (advance) place <=", "else if (advance & place != 1) place <=");
    decoder.finds("releases_filled <= released |", "releases_filled <= 1'b0 &");
}

#[test]
#[ignore = "needs SymbiYosys and Z3"]
fn the_rules_and_the_induction_both_fail_on_a_buffer_that_overflows() {
    let checker = Stream::new("checker");
    let (sound, one_slot_too_many) = ("(frames_count != ", "(frames_count - 1 != ");
    checker.finds(sound, one_slot_too_many);
    let problem = checker.with_lemmas(&checker.problem.with_bug(sound, one_slot_too_many));
    problem.with_flag("RULES").assert(Method::Induction, Answer::NotInductive);
}

#[test]
#[ignore = "needs SymbiYosys"]
fn the_proof_of_the_assumption_fails_on_an_engine_that_forgets_a_frame() {
    let decoder = Stream::new("decoder --error-values --solver ribm");
    let problem = decoder
        .problem
        .with_bug("walk_at_valid <= locator_valid |", "walk_at_valid <= (locator_valid & ~walk_at_last) |");
    decoder.with_lemmas(&problem).assert(Method::Pdr, Answer::Counterexample);
}
