//! A core's exported Verilog, in the outside tools.

use std::process::Command;

use rsfec::internals::{core_verilog, manifest, tools, Plan, PortValue, Ports};

use super::sandbox::{Run, Sandbox};

pub struct Exported {
    pub sandbox: Sandbox,
    plan: Plan,
}

/// Every port as one line of a trace.
pub fn trace_line(ports: &Ports) -> String {
    ports.values().iter().flat_map(|port| &port.bits).map(ToString::to_string).collect::<String>() + "\n"
}

impl Exported {
    /// Writes `core.v` and `core.json`.
    pub fn new(plan: &Plan) -> Self {
        let sandbox = Sandbox::new();
        sandbox.write("core.v", core_verilog(plan, "core"));
        sandbox.write("core.json", format!("{:#}", manifest(plan, "core")));
        Self { sandbox, plan: plan.clone() }
    }

    pub fn tool(&self, name: &str, arguments: &[&str]) -> Run {
        let mut command = Command::new(tools::find(name).unwrap());
        command.args(arguments);
        self.sandbox.tool(command)
    }

    #[track_caller]
    fn check(&self, holds: bool, run: &Run) {
        assert!(holds, "{} {}\n{}{}", self.plan.kind(), self.plan.flags().join(" "), run.text(), run.stderr);
    }

    pub fn assert_lint_is_silent(&self) {
        let run = self.tool("verilator", &["--lint-only", "-Wall", "-Wno-DECLFILENAME", "core.v"]);
        self.check(run.status == Some(0) && !run.stderr.contains('%'), &run);
    }

    /// Runs `scripts/cosim`, whatever comes of it.
    pub fn cosim(&self, arguments: &str) -> Run {
        let mut command = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/cosim"));
        command.arg("core.v").args(arguments.split(' '));
        self.sandbox.tool(command)
    }

    /// Checks the core in Verilator against libfec, and returns the bench's report.
    #[track_caller]
    pub fn assert_agrees_with_libfec(&self, arguments: &str) -> String {
        let run = self.cosim(arguments);
        self.check(run.status == Some(0) && run.text().contains("agrees with libfec"), &run);
        run.text()
    }

    /// Plays the inputs of the file `trace` into `sources` in Icarus. From the first reset on, every output
    /// must equal the trace's, so an X fails.
    pub fn replay(&self, sources: &[&str]) -> Run {
        let ports = self.plan.ports().values();
        let width: usize = ports.iter().map(|port| port.bits.len()).sum();
        let mut low = width;
        let mut connect = |port: &PortValue| {
            low -= port.bits.len();
            let part = format!("[{low} +: {}]", port.bits.len());
            match (&port.name[..], port.is_input) {
                ("clk", _) => (".clk(clk)".to_owned(), format!("assign seen{part} = line{part};")),
                (name, true) => (format!(".{name}(line{part})"), format!("assign seen{part} = line{part};")),
                (name, false) => (format!(".{name}(seen{part})"), String::new()),
            }
        };
        let (connections, inputs): (Vec<String>, Vec<String>) = ports.iter().map(&mut connect).unzip();
        let testbench = include_str!("replay.v")
            .replace("`WIDTH", &width.to_string())
            .replace("`CYCLES", &self.sandbox.text("trace").lines().count().to_string())
            .replace("`INPUTS", &inputs.join("\n"))
            .replace("`CONNECTIONS", &connections.join(", "));
        self.sandbox.write("replay.v", testbench);
        self.tool("iverilog", &[&["-g2005", "-s", "replay", "-o", "replay", "replay.v"], sources].concat())
            .exits(0);
        self.tool("vvp", &["-n", "replay"])
    }

    #[track_caller]
    pub fn assert_replays(&self, sources: &[&str]) {
        let run = self.replay(sources);
        self.check(run.text().contains("REPLAYED"), &run);
    }
}
