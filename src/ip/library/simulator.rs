//! A core in RustHDL's simulator, a frame at a time.

use std::fmt;

use super::frames::{check_symbols, refuse, FrameIn, FrameOut};
use crate::code::Code;
use crate::error::{Error, Result};
use crate::ip::cores::{Kind, Options, Plan};
use crate::ip::sim::{Driver, Received, Sent, Verdict};

/// A core in RustHDL's simulator, with a source that never pauses and a sink that is always ready.
///
/// To drive the ports cycle by cycle, use [`Core`](crate::Core).
pub struct Simulator {
    plan: Plan,
    driver: Driver,
}

impl Simulator {
    /// Builds the core and resets it.
    ///
    /// # Errors
    /// [`InvalidOptions`](crate::ErrorKind::InvalidOptions).
    pub fn new(kind: Kind, code: &Code, options: &Options) -> Result<Self> {
        let plan = Plan::new(kind, code, options)?;
        if !plan.is_bare() {
            return Err(Error::new(format!(
                "a {kind} has line bits on one side; drive its block cycle by cycle"
            )));
        }
        Ok(Self { driver: Driver::new(&plan), plan })
    }

    /// Sends `frames` back to back, and runs the clock until all of them have come out.
    ///
    /// # Errors
    /// [`InvalidFrame`](crate::ErrorKind::InvalidFrame), if a frame is empty, is longer than a full one, or has a
    /// value that the core's ports cannot carry. Nothing is sent then.
    pub fn send(&mut self, frames: impl IntoIterator<Item = impl Into<FrameIn>>) -> Result<Vec<FrameOut>> {
        let frames: Vec<FrameIn> = frames.into_iter().map(Into::into).collect();
        for (index, frame) in frames.iter().enumerate() {
            self.check(frame).or_else(|problem| refuse(format!("frame {index}: {problem}")))?;
        }
        for FrameIn { symbols, erasures, sideband, parity, bypass, generator } in frames {
            let sent = Sent { erased: erasures, id: sideband, parity, bypass, generator, ..symbols.into() };
            self.driver.push(sent);
        }
        self.driver.drain();
        let leave = |Received { symbols, verdict, id, latency, .. }: Received| {
            let Verdict { failed, misframed, changed } = verdict;
            FrameOut { symbols, failed, misframed, changed, sideband: id, latency }
        };
        Ok(std::iter::from_fn(|| self.driver.pop()).map(leave).collect())
    }

    /// The clock cycles that have been simulated since the reset.
    pub fn cycles(&self) -> u64 {
        self.driver.cycles
    }

    fn check(&self, frame: &FrameIn) -> Result<()> {
        let (code, options) = (self.plan.code(), self.plan.options());
        let needs = [
            ("erasures", !frame.erasures.is_empty(), "erasures", options.erasures),
            ("parity", frame.parity.is_some(), "variable_parity", options.variable_parity),
            ("bypass", frame.bypass, "bypass", options.bypass),
            ("generator", !frame.generator.is_empty(), "programmable", options.programmable),
        ];
        if let Some((field, _, option, _)) =
            needs.iter().find(|&&(_, is_set, _, has_port)| is_set && !has_port)
        {
            return refuse(format!("the core has no port for `{field}`; set the option `{option}`"));
        }
        let (bits, parities) = (options.sideband.unwrap_or(0), self.plan.frame().word.parities());
        let (length, most) = (frame.symbols.len(), self.plan.input_length_with(frame.parity));
        if frame.sideband.unbounded_shr(bits as u32) != 0 {
            refuse(format!("{:#x} does not fit the {bits} bits of the option `sideband`", frame.sideband))
        } else if self.plan.parity(frame.parity).is_none() {
            refuse(format!("`parity` is out of range; use {} to {}", parities.start(), parities.end()))
        } else if ![0, code.parity()].contains(&frame.generator.len()) {
            refuse(format!("`generator` must have {} coefficients, without the leading 1", code.parity()))
        } else if !(1..=most).contains(&length) {
            refuse(format!("it has {length} symbols, and must have 1 to {most}"))
        } else {
            check_symbols(code, &frame.generator, &[])
                .or_else(|problem| refuse(format!("in `generator`, {problem}")))?;
            check_symbols(code, &frame.symbols, &frame.erasures)
        }
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Simulator({:?})", self.plan)
    }
}
