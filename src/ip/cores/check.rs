//! Which requests make sense.

use super::declare::Setting;
use super::kind::Kind;
use super::options::Options;
use crate::code::model::Zeros;
use crate::code::{dual_basis, Code};
use crate::codec::decoder::solver::Solver;
use crate::error::{Error, Result};
use crate::hdl::verilog::Family;

impl Options {
    pub(super) fn check(&self, kind: Kind, code: &Code) -> Result<()> {
        self.check_each(kind)?;
        if self.dual_basis {
            dual_basis::check(code)?;
        }
        code.check_puncture(self.puncture)?;
        let conflict = self.conflict().or_else(|| self.framing_conflict(kind, code));
        conflict.map_or(Ok(()), |reason| Err(Error::new(reason)))
    }

    /// Holds each option to its own declaration.
    pub(super) fn check_each(&self, kind: Kind) -> Result<()> {
        self.given()
            .find_map(|setting| self.fault(&setting, kind))
            .map_or(Ok(()), |fault| Err(Error::new(fault)))
    }

    /// What its declaration has against one `setting`.
    fn fault(&self, setting: &Setting, kind: Kind) -> Option<String> {
        let (flag, rules) = (setting.flag(), setting.rules);
        let is_out_of_range =
            |most: &u64| setting.value.as_u64().is_some_and(|value| !(1..=*most).contains(&value));
        Some(if let Some(most) = rules.most.filter(is_out_of_range) {
            format!("{flag} is out of range; use 1 to {most}")
        } else if !rules.applies_to(kind) {
            let reason = match kind.core() {
                _ if kind == Kind::Viterbi => {
                    "a Viterbi decoder alone has only its code, and a line that is in step"
                }
                _ if rules.applies_to(Kind::Receiver) && !rules.applies_to(Kind::Decoder) => {
                    "it is for a link"
                }
                Kind::Encoder => "an encoder neither checks nor corrects",
                Kind::Checker => "a checker passes the words of one code unchanged",
                _ => "a decoder is built for one generator",
            };
            format!("{flag} does not apply here, since {reason}; leave it out")
        } else if rules.needs_full_rate && kind == Kind::Decoder && self.cycles_per_symbol.is_some() {
            format!("{flag} is built only for decoders that take a beat every cycle, which --cycles-per-symbol gives up; drop one of them")
        } else {
            return None;
        })
    }

    fn framing_conflict(&self, kind: Kind, code: &Code) -> Option<String> {
        let depth = self.interleave.unwrap_or(1);
        let lengths = self.shortest_word(code) * depth..=(code.n() - self.puncture) * depth;
        let omits_parity = self.puncture > 0 || self.variable_parity;
        Some(if !self.counters && (self.counter_bits.is_some() || self.no_histogram) {
            "--counter-bits and --no-histogram shape the counters; add --counters".to_owned()
        } else if self.min_length.is_some() && !self.variable_length {
            "--min-length is for frames that end early; add --variable-length".to_owned()
        } else if let Some(length) = self.min_length.filter(|length| !lengths.contains(length)) {
            format!(
                "--min-length {length} is out of range: a frame with a message has {} to {} symbols",
                lengths.start(),
                lengths.end()
            )
        } else if omits_parity && self.solver.is_some_and(|solver| solver != Solver::Ribm) {
            "only the RiBM solver takes --puncture and --variable-parity; use --solver ribm, or leave --solver out".to_owned()
        } else if self.variable_parity && self.programmable {
            "--variable-parity picks the generator, which --programmable takes as an input; drop one of them"
                .to_owned()
        } else if self.variable_parity && kind == Kind::Encoder && self.lanes > depth {
            format!("an encoder with --variable-parity takes one symbol of a word per clock, since wider logic is built from the generator; use --lanes {depth}")
        } else {
            return None;
        })
    }

    fn conflict(&self) -> Option<String> {
        let (lanes, depth) = (self.lanes, self.interleave.unwrap_or(1));
        Some(if lanes % depth != 0 && depth % lanes != 0 {
            format!("--lanes {lanes} with --interleave {depth} would move words from lane to lane; one must divide the other, as with --lanes {depth}")
        } else if self.floorplan.is_some() && ![Family::Generic, Family::Ecp5].contains(&self.family) {
            "--floorplan names places on an ECP5; use --family ecp5, or leave --floorplan out".to_owned()
        } else if self.zeros == Zeros::After {
            "a core takes a shortened word's zeros before the message; for --zeros after, use the model, or put the zeros in and use words of full length".to_owned()
        } else if self.cycles_per_symbol == Some(0) {
            "--cycles-per-symbol 0 is out of range; use 1 or more".to_owned()
        } else if self.cycles_per_symbol.is_some() && lanes > 1 {
            format!("--cycles-per-symbol is for a core of one lane, not {lanes}; drop it or --lanes")
        } else if self.erasures && self.solver.is_some_and(|solver| !solver.algorithm().takes_erasures()) {
            "only the RiBM and BM solvers take erasures; use --solver ribm or --solver bm, or leave --solver out".to_owned()
        } else if self.max_latency.is_some() && self.cut_through {
            "--max-latency gives a decoder whose verdict is on every beat, which --cut-through gives up; drop one of them".to_owned()
        } else if self.variable_length && self.cut_through {
            "--cut-through works from a word's first symbol, whose place --variable-length leaves open; drop one of them".to_owned()
        } else if self.programmable && lanes > depth {
            format!("--programmable takes one symbol of a word per clock, since wider logic is built from the generator; use --lanes {depth}")
        } else {
            return None;
        })
    }
}
