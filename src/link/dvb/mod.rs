//! The outer layer of DVB.
//!
//! ```text
//! packets -> stamper -> encoder -> interleaver -> gearbox -> line
//! line -> search -> lock -> deinterleaver -> queue -> decoder -> restorer -> packets
//! ```

mod format;
mod front;
mod lock;
mod model;
mod restorer;
mod search;
mod stamper;

use std::sync::Arc;

pub use format::*;

use self::front::DvbFront;
use self::model::{DvbReception, DvbTransmission};
use self::restorer::PacketRestorer;
use self::stamper::PacketStamper;
use super::inner::{InnerRate, InnerTaps};
use super::protocol::{LineFormat, Overrides, Protocol, Reception, Standard, Transmission};
use super::stages::{DecoderStage, Gearbox, InterleaverStage, QueuedReceiver, ReceiverPorts, Symbols};
use crate::code::model::FrameCodec;
use crate::code::Symbol;
use crate::error::{Error, Result};
use crate::hdl::{Slot, StreamStage};

pub const STANDARD: Standard = Standard {
    name: "dvb",
    help: "The outer layer of DVB-S, DVB-C and DVB-T",
    code: "dvb",
    dual_basis: None,
    interleave: None,
    protocol: |overrides| {
        if overrides != Overrides::default() {
            return Err(Error::new(
                "--link dvb has its own sync bytes and scrambler; leave out --marker and --scrambler",
            ));
        }
        Ok(Arc::new(Dvb))
    },
};

#[derive(Debug)]
pub struct Dvb;

impl Protocol for Dvb {
    fn name(&self) -> &'static str {
        STANDARD.name
    }

    fn check(&self, LineFormat { code, depth, punctured, line_bits, .. }: &LineFormat) -> Result<()> {
        Err(Error::new(if (code.n(), code.k(), code.m()) != (WORD, PACKET, 8) || *punctured > 0 {
            "--link dvb carries packets of 188 bytes in words of 204; leave out the flags that change the code"
        } else if *depth > 1 {
            "--link dvb has its own, convolutional interleaver; leave out --interleave"
        } else if *line_bits > 8 {
            "--link dvb works on a byte at a time; use --line-bits 8 or fewer"
        } else {
            return Ok(());
        }))
    }

    fn inner_taps(&self, _: InnerRate) -> InnerTaps {
        InnerTaps::PLAIN
    }

    fn message_prefix(&self) -> &'static [Symbol] {
        &[SYNC as Symbol]
    }

    /// Null packets. A receiver locks on the first group, and the last few stay in the interleaver.
    fn fillers(&self) -> [Vec<Vec<Symbol>>; 2] {
        let mut null = vec![SYNC.into(), 0x1f, 0xff, 0x10];
        null.resize(PACKET, 0xff);
        [GROUP, DELAY].map(|count| vec![null.clone(); count])
    }

    fn transmission(&self, _: &LineFormat, codec: FrameCodec) -> Box<dyn Transmission> {
        Box::new(DvbTransmission::new(codec))
    }

    fn reception(&self, _: &LineFormat, codec: FrameCodec) -> Box<dyn Reception> {
        Box::new(DvbReception::new(codec))
    }

    fn keeps_up(&self, _: &LineFormat, lanes: usize) -> bool {
        lanes == 1
    }

    fn transmitter(&self, format: &LineFormat, encoder: StreamStage<Symbols>) -> StreamStage<Symbols> {
        Slot::new(PacketStamper::new(&encoder.input.shape().symbols))
            .then(|_| encoder)
            .then(|bytes| InterleaverStage::stage(bytes, BRANCHES, BRANCH_STEP))
            .then(|bytes| Gearbox::stage(bytes, None, format.frame_bits(), format.line_bits))
    }

    fn receiver(&self, format: &LineFormat, decoder: DecoderStage) -> Slot<ReceiverPorts> {
        let restorer = Slot::new(PacketRestorer::new(&decoder.stage.output.shape()));
        QueuedReceiver::slot(Slot::new(DvbFront::new(format.line_bits)), decoder, restorer)
    }
}
