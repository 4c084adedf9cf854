//! Zeros in front of a message, which change no parity.

use crate::codec::beats::Beat;
use crate::hdl::prelude::*;

/// Moves a message's symbols up by its last beat's `spare` lanes, so that it ends with that beat.
///
/// The spare lanes are zeros, and become those in front of the next message. No latency, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct FrontPad {
    pub message: Beat<In>,
    pub padded: Beat<Out>,
    carried: Delay<Bus>,
    spare: Const<Number>,
    used: Const<Number>,
}

impl FrontPad {
    pub fn new(message: &Beat, spare: usize) -> Sub<Self> {
        let width = message.symbols.lanes();
        Sub::inlined(Self {
            message: message.wire(),
            padded: message.wire(),
            carried: fields(message.symbols.widths().take(spare)).reset_to(0).delay(1),
            spare: spare.into(),
            used: (width - spare).into(),
        })
    }
}

impl Logic for FrontPad {
    #[hdl_gen]
    fn update(&mut self) {
        self.carried.enable.next = self.message.valid.val();
        self.carried.d.next = self.message.symbols.val() >> self.used.val();
        Beat::join(&self.message, &mut self.padded);
        self.padded.symbols.next = (self.message.symbols.val() << self.spare.val()) | self.carried.q.val();
    }
}
