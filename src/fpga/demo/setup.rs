//! Everything that a demo is built from, checked.

use super::pll::PllSettings;
use super::protocol::{Identity, LARGEST_VALUE};
use super::uart::BITS_IN_A_BYTE;
use crate::code::Code;
use crate::error::{Error, Result};
use crate::ip::cores::{Kind, Options, Plan};
use crate::link::Line;

/// The fewest cycles in which the receiver finds the middle of a bit.
const SMALLEST_DIVISOR: f64 = 4.0;
/// Both ends of a serial line together may be off by about twice this.
const BAUD_TOLERANCE: f64 = 0.02;

/// What the demo has to know of its board.
#[derive(Clone, Debug)]
pub struct Surroundings {
    /// The rate of the demo's clock.
    pub mhz: f64,
    /// What makes that clock, unless it comes straight from the pin.
    pub pll: Option<PllSettings>,
    pub baud: u32,
    pub leds_active_low: bool,
    /// Whether there is a pin to drive high.
    pub hold_high: bool,
}

#[derive(Clone, Debug)]
pub struct Setup {
    pub encoder: Plan,
    pub decoder: Plan,
    pub surroundings: Surroundings,
    /// Cycles in a bit on the serial line.
    pub divisor: usize,
    /// Cycles in half a second.
    pub heartbeat: usize,
}

impl Setup {
    /// `options` are the decoder's, or those of the receiver that takes its place.
    pub fn new(code: &Code, options: &Options, surroundings: Surroundings) -> Result<Self> {
        let kind = if options.link.is_some() { Kind::Receiver } else { Kind::Decoder };
        let decoder = Plan::new(kind, code, options)?;
        let unsupported = [
            ("--free-running", options.free_running),
            ("--bypass", options.bypass),
            ("--variable-parity", options.variable_parity),
            ("--puncture", options.puncture > 0),
            ("--interleave above 16", options.interleave.is_some() && !options.has_word_status()),
        ];
        if let Some((flag, _)) = unsupported.iter().find(|(_, is_given)| *is_given) {
            return Err(Error::new(format!(
                "the demo and its serial protocol have no place for {flag}; leave it out, or measure the core with `rsfec synth`"
            )));
        }
        let length = decoder.input_length();
        if length > LARGEST_VALUE {
            return Err(Error::new(format!(
                "a frame has {length} symbols, and the demo takes at most {LARGEST_VALUE}; lower --interleave"
            )));
        }
        let Options { lanes, interleave, dual_basis, .. } = *decoder.options();
        let encoder =
            Plan::new(Kind::Encoder, code, &Options { lanes, interleave, dual_basis, ..Options::default() })?;

        let Surroundings { mhz, baud, .. } = surroundings;
        let divisor = mhz * 1e6 / f64::from(baud);
        if divisor.round() < SMALLEST_DIVISOR || (divisor.round() / divisor - 1.0).abs() > BAUD_TOLERANCE {
            return Err(Error::new(format!(
                "a clock of {mhz} MHz cannot make {baud} baud to within 2%; raise --mhz, or lower `baud` in the board's file"
            )));
        }
        if let Some(line) = decoder.line() {
            check_relay(&decoder, line, divisor.round() as usize)?;
        }
        Ok(Self {
            encoder,
            decoder,
            surroundings,
            divisor: divisor.round() as usize,
            heartbeat: (mhz * 0.5e6) as usize,
        })
    }

    pub fn identity(&self) -> Identity {
        Identity {
            code: self.decoder.code().clone(),
            lanes: self.decoder.options().lanes,
            interleave: self.decoder.depth(),
            dual_basis: self.decoder.options().dual_basis,
            erasures: self.decoder.options().erasures,
            strip_parity: self.decoder.options().strip_parity,
            variable_length: self.decoder.options().variable_length,
            khz: (self.surroundings.mhz * 1e3).round() as usize,
        }
    }
}

/// Refuses a `receiver` that cannot run between two serial lines with a bit every `divisor` cycles.
fn check_relay(receiver: &Plan, line: &Line, divisor: usize) -> Result<()> {
    let (format, byte) = (&line.format, BITS_IN_A_BYTE * divisor);
    if line.inner.is_none() && line.beat_values() != 8
        || (format.code.m(), receiver.options().lanes) != (8, 1)
    {
        return Err(Error::new(
            "the demo of a link passes bytes over its serial port, so it takes 8-bit symbols, --line-bits 8 and one lane; \
             measure any other receiver with `rsfec synth`",
        ));
    }
    if line.beat_values() * line.value_bits() > 8 {
        return Err(Error::new("a beat of soft values has to fit a byte of the serial port; use --line-bits 1, or fewer --soft-bits"));
    }
    // The decoder with one multiplier does not work on a frame while another leaves it.
    let waits = receiver.is_small() && !format.protocol.inspects_words();
    let busy = receiver.cycles_per_frame() + format.message_length() * byte * usize::from(waits);
    if busy as f64 > (format.shortest_period() * byte) as f64 / line.bits_per_beat()
        || line.cycles_per_beat() > byte
    {
        return Err(Error::new(
            "this receiver is too slow for the board's serial port; lower --cycles-per-symbol, or raise --mhz",
        ));
    }
    Ok(())
}
