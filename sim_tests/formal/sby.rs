//! Running SymbiYosys on some Verilog and one of this folder's harnesses.

use rsfec::internals::{core_verilog, tools, Plan};

use crate::support::sandbox::Sandbox;

#[derive(Clone, Copy)]
pub enum Method {
    /// Every trace of this many cycles.
    Bounded(usize),
    /// Unbounded: the solver finds an invariant.
    Pdr,
    /// Unbounded: the assertions in one cycle imply those in the next.
    Induction,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Holds,
    /// A trace from power-up breaks an assertion.
    Counterexample,
    NotInductive,
}

#[derive(Clone)]
pub struct Problem {
    harness: &'static str,
    pub verilog: String,
    defines: Vec<String>,
}

impl Problem {
    pub fn new(harness: &'static str, verilog: String) -> Self {
        Self { harness, verilog, defines: Vec::new() }
    }

    /// A core, with its code and its ports as macros.
    pub fn of_core(harness: &'static str, plan: &Plan) -> Self {
        let code = plan.code();
        let mut problem = Self::new(harness, with_open_memories(&core_verilog(plan, "core")))
            .with("N", code.n())
            .with("K", code.k())
            .with("M", code.m())
            .with("POLY", code.poly())
            .with("FIRST_ROOT", code.first_root())
            .with("LANES", plan.options().lanes)
            .with("LATENCY", plan.latency());
        for port in plan.ports().values() {
            problem = problem.with(&format!("{}_BITS", port.name.to_uppercase()), port.bits.len());
        }
        problem
    }

    pub fn with(&self, name: &str, value: impl ToString) -> Self {
        let mut problem = self.clone();
        problem.defines.push(format!("-D{name}={}", value.to_string()));
        problem
    }

    pub fn with_flag(&self, name: &str) -> Self {
        self.with(name, 1)
    }

    /// Plants a bug where `sound` first occurs.
    #[track_caller]
    pub fn with_bug(&self, sound: &str, broken: &str) -> Self {
        assert!(self.verilog.contains(sound), "the Verilog has no `{sound}` to break");
        Self { verilog: self.verilog.replacen(sound, broken, 1), ..self.clone() }
    }

    /// A harness covers a goal by asserting that it is never reached, so that ABC can search for it.
    #[track_caller]
    pub fn assert_covers(&self, cycles: usize) {
        self.with_flag("COVER").assert(Method::Bounded(cycles), Answer::Counterexample);
    }

    #[track_caller]
    pub fn assert(&self, method: Method, expected: Answer) {
        let sandbox = Sandbox::new();
        sandbox.write("design.v", &self.verilog);
        sandbox.write("proof.sby", self.script(method));
        let programs = [("yosys", "yosys"), ("abc", "yosys-abc"), ("smtbmc", "yosys-smtbmc")]
            .map(|(flag, name)| format!("--{flag} '{}'", tools::find(name).unwrap().display()));
        let run = sandbox.run_tool(&format!("sby {} proof.sby", programs.join(" ")));
        let log = run.text();
        let answer = match run.status {
            Some(0) if log.contains("DONE (PASS") => Some(Answer::Holds),
            Some(2) if log.contains("DONE (FAIL") => Some(Answer::Counterexample),
            Some(4) if log.contains("Temporal induction failed") => Some(Answer::NotInductive),
            _ => None,
        };
        assert_eq!(
            answer,
            Some(expected),
            "{} {}\n{log}{}",
            self.harness,
            self.defines.join(" "),
            run.stderr
        );
    }

    fn script(&self, method: Method) -> String {
        let (mode, depth, engine) = match method {
            Method::Bounded(cycles) => ("bmc", cycles, "abc bmc3"),
            Method::Pdr => ("prove", 1, "abc pdr"),
            // Z3 turns the problem into plain SAT only if it is not asked to solve incrementally.
            Method::Induction => ("prove", 1, "smtbmc --nopresat --unroll z3 -- --noincr --logic QF_BV"),
        };
        let (harness, defines) = (self.harness, self.defines.join(" "));
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/sim_tests/formal");
        format!(
            "[options]\nmode {mode}\ndepth {depth}\ntimeout 1200\naigsmt none\n\
             [engines]\n{engine}\n\
             [script]\n\
             read_verilog -formal -sv {defines} design.v {harness}\n\
             hierarchy -top harness; proc; setattr -unset keep_hierarchy; flatten; memory_collect; memory_map -formal\n\
             opt_expr -keepdc; opt_clean; setundef -undriven -anyseq\n\
             prep -top harness; setundef -anyseq\n\
             [files]\ndesign.v\n{folder}/{harness}\n{folder}/field.svh\n{folder}/buffer_lemmas.svh\n"
        )
    }
}

/// A RAM may answer anything while the row that is read is being written, as synthesis is told that it may.
/// It also shows its `contents`, for lemmas to read.
pub fn with_open_memories(verilog: &str) -> String {
    let (read, rows) = ("row <= rows[read_address];", "(* no_rw_check");
    let opened = "row <= write && write_address == read_address ? anything : rows[read_address];";
    let wires = "(* anyseq *) wire [$bits(q)-1:0] anything;
        wire [($bits(q) << $bits(read_address))-1:0] contents;
        for (genvar i = 0; i < $size(rows); i = i + 1) assign contents[i*$bits(q)+:$bits(q)] = rows[i];";
    assert_eq!(verilog.matches(read).count(), verilog.matches(rows).count());
    verilog.replace(read, opened).replace(rows, &format!("{wires}\n{rows}"))
}
