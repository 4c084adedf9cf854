//! The mode "ASM+Golay" of GomSpace's AX100 radio, whose frames have any length.
//!
//! ```text
//! messages -> encoder -> scrambler -> header writer -> gearbox -> line
//! line -> header finder -> tracker -> cutter -> queue -> decoder -> judge -> messages
//! ```

mod format;
mod front;
mod golay;
mod headers;
mod model;
mod tracker;
mod writer;

use std::sync::Arc;

pub use format::header;

use self::format::{LEAD_BITS, LONGEST, MARKER, PARITY, SCRAMBLER};
use self::front::Ax100Front;
use self::model::{Ax100Reception, Ax100Transmission};
use self::writer::HeaderWriter;
use super::marker::Marker;
use super::protocol::{LineFormat, Overrides, Protocol, Reception, Standard, Transmission};
use super::slips::Signs;
use super::stages::judge::FrameJudge;
use super::stages::{
    DecoderStage, Evidence, FrameScrambler, Gearbox, QueuedReceiver, ReceiverPorts, Symbols,
};
use crate::code::model::{FrameCodec, Zeros};
use crate::error::{Error, Result};
use crate::hdl::{Slot, StreamStage};

pub const STANDARD: Standard = Standard {
    name: "ax100",
    help: "The frames of GomSpace's AX100 in its mode ASM+Golay, of any length",
    code: "ccsds",
    dual_basis: Some(false),
    interleave: None,
    protocol: |overrides| {
        if overrides != Overrides::default() {
            return Err(Error::new(
                "--link ax100 has its own marker and scrambler; leave out --marker and --scrambler",
            ));
        }
        Ok(Arc::new(Ax100))
    },
};

#[derive(Debug)]
pub struct Ax100;

impl Protocol for Ax100 {
    fn name(&self) -> &'static str {
        STANDARD.name
    }

    fn marker(&self) -> Option<Marker> {
        Some(MARKER)
    }

    fn check(&self, LineFormat { code, depth, punctured, zeros, line_bits, .. }: &LineFormat) -> Result<()> {
        if (code.m(), code.n(), code.parity(), *depth, *punctured, *zeros)
            != (8, LONGEST, PARITY, 1, 0, Zeros::Before)
        {
            return Err(Error::new(
                "a frame of --link ax100 is one word of RS(255,223), shortened as its header says; leave out the code's \
                 flags, --interleave, --puncture and --zeros",
            ));
        }
        if *line_bits > 8 {
            return Err(Error::new(
                "--link ax100 takes at most a byte in a cycle; use --line-bits 8 or less",
            ));
        }
        Ok(())
    }

    fn header_bits(&self) -> usize {
        LEAD_BITS
    }

    fn has_any_length(&self) -> bool {
        true
    }

    fn transmission(&self, _: &LineFormat, codec: FrameCodec) -> Box<dyn Transmission> {
        Box::new(Ax100Transmission::new(codec))
    }

    fn reception(&self, format: &LineFormat, codec: FrameCodec) -> Box<dyn Reception> {
        Box::new(Ax100Reception::new(format, codec))
    }

    fn keeps_up(&self, _: &LineFormat, lanes: usize) -> bool {
        lanes == 1
    }

    fn inspects_words(&self) -> bool {
        true
    }

    fn transmitter(&self, format: &LineFormat, encoder: StreamStage<Symbols>) -> StreamStage<Symbols> {
        encoder
            .then(|beat| FrameScrambler::stage(beat, SCRAMBLER, 0, LONGEST))
            .then(HeaderWriter::stage)
            .then(|beat| Gearbox::stage(beat, Some(MARKER), format.frame_bits(), format.line_bits))
    }

    fn receiver(&self, format: &LineFormat, decoder: DecoderStage) -> Slot<ReceiverPorts> {
        let evidence = Evidence::new(false, false).with_length();
        let front = Ax100Front::new(format.line_bits, &evidence);
        let judge = FrameJudge::new(&Signs::new(Some(SCRAMBLER), format), &evidence, format, &decoder);
        QueuedReceiver::slot(Slot::new(front), decoder, Slot::new(judge))
    }
}
