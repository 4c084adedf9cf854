//! The values in `docs/primer.md` are the simulator's.

use rsfec::internals::decoder::Decoder;
use rsfec::internals::hdl::{clock_cycle, reset, settle, Layout};
use rsfec::internals::stream::Beat;
use rust_hdl::prelude::{Atom, Block, Probe, VCDValue};

use crate::support::bench::Bench;
use crate::support::blocks::bus;
use crate::support::traffic::plan;

const CODE: &str = "--n 7 --k 3 --m 3";
const RECEIVED: [u16; 7] = [1, 0, 3, 7, 6, 1, 5];

/// Reads the signals at a path of field names, in which `*` stands for any index. It writes each in groups of three
/// bits, lowest first.
struct Peek<'a> {
    wanted: &'a str,
    scopes: Vec<String>,
    found: Vec<String>,
}

impl Probe for Peek<'_> {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.scopes.push(name.to_owned());
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let path = format!("{}.{name}", self.scopes.join("."));
        let matches = self
            .wanted
            .split_once('*')
            .map_or(path == self.wanted, |(start, end)| path.starts_with(start) && path.ends_with(end));
        if let (true, VCDValue::Vector(bits)) = (matches, signal.vcd()) {
            let digit = |bits: &[vcd::Value]| {
                bits.iter().fold(0, |sum, &bit| 2 * sum + u8::from(bit == vcd::Value::V1))
            };
            self.found.extend(bits.rchunks(3).map(|bits| digit(bits).to_string()));
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.scopes.pop();
    }
}

/// A row of `signals` for each cycle in which the received word's decoder is `at` the step in question.
fn table(at: impl Fn(&dyn Fn(&str) -> String, usize) -> bool, signals: &[&str]) -> String {
    let plan = plan(&format!("decoder {CODE} --solver epibma --forney parallel"));
    let spec = plan.decoder().unwrap();
    let (mut decoder, mut rows) = (Decoder::new(spec, &Beat::of_word(&spec.word).at(0), 2), String::new());
    reset(&mut decoder);
    for cycle in 0..40 {
        let beat = &mut decoder.io.beat;
        (beat.valid.next, beat.last.next) = (cycle < 7, cycle == 6);
        beat.symbols.next = bus(RECEIVED.get(cycle..=cycle).unwrap_or_default());
        settle(&mut decoder);
        let peek = |path: &str| {
            let mut peek = Peek { wanted: &format!(".{path}"), scopes: Vec::new(), found: Vec::new() };
            decoder.accept("", &mut peek);
            assert!(!peek.found.is_empty(), "no signal {path}");
            peek.found.join(" ")
        };
        if at(&peek, cycle) {
            rows += &format!(
                "| {cycle} | {} |\n",
                signals.iter().map(|path| peek(path)).collect::<Vec<_>>().join(" | ")
            );
        }
        clock_cycle(&mut decoder);
    }
    assert!(!rows.is_empty());
    rows
}

#[test]
fn the_primer_shows_what_the_simulator_does() {
    let when = |strobe: &'static str| move |peek: &dyn Fn(&str) -> String, _| peek(strobe) == "1";
    let inside = |path: &str| format!("solver.solver$0.{path}");
    let array =
        ["omega.terms", "cell$*.theta", "control.step$choice$swap", "control.locator$length"].map(inside);
    let solution = ["locator$terms", "locator$length", "auxiliary", "gamma"]
        .map(|field| format!("solver.io.solution${field}"));
    let operands =
        ["operands$numerator", "operands$divisor"].map(|field| format!("values.formula$0.io.{field}"));
    let search =
        ["search.candidates.q$marks$beat", "search.terms.values", "search.odd", &operands[0], &operands[1]];
    let tables = [
        table(when("io.beat$valid"), &["io.beat$symbols", "syndromes.sums$syndromes$values"]),
        table(when("solver.solver$0.control.passes.busy.q"), &array.each_ref().map(String::as_str)),
        table(when("solver.io.solution$locator$valid"), &solution.each_ref().map(String::as_str)),
        table(when("search.candidates.q$marks$valid"), &search),
        table(when("values.store.marks$valid"), &["values.store.marks$beat", "values.store.d"]),
    ];
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/primer.md")).unwrap_or_default();
    assert!(
        tables.iter().all(|table| page.contains(table)),
        "docs/primer.md should show:\n{}",
        tables.join("\n")
    );

    let through = |flags: &str, symbols: &[u16]| {
        Bench::new(&plan(&format!("{flags} {CODE}"))).run_at_full_rate(&[symbols.to_vec().into()]).remove(0)
    };
    let (sent, corrected) = (through("encoder", &[1, 2, 3]), through("decoder --solver epibma", &RECEIVED));
    assert_eq!(
        (&sent.symbols[..], &corrected.symbols, corrected.verdict.changed),
        (&[1, 2, 3, 7, 6, 4, 5][..], &sent.symbols, 2)
    );
}
