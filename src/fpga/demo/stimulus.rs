//! The self-test's damaged words.

use super::injector::Injector;
use super::pattern::Pattern;
use crate::hdl::prelude::*;
use crate::ip::cores::{Plan, Ports};

/// Encodes the [`Pattern`], and puts `errors` errors into each frame.
///
/// The first beat is `valid` a few cycles after `reset`, and from then on one in every cycle. Nothing can
/// stall it, so a decoder that does not keep the full rate loses beats and fails the test.
#[derive(LogicBlock, Documented)]
pub struct Stimulus {
    pub reset: Flag<In>,
    pub errors: Wire<In>,
    pub data: Bus<Out>,
    pub keep: Bus<Out>,
    pub valid: Flag<Out>,
    pub last: Flag<Out>,
    pattern: Pattern,
    encoder: Slot<Ports>,
    injector: Injector,
    symbols: Regs,
    kept: Regs,
    offered: FlagReg,
    ending: FlagReg,
}

impl Stimulus {
    pub fn new(encoder: &Plan) -> Self {
        let m = encoder.code().m();
        let length = encoder.code().n() * encoder.depth();
        let (beat, flags) = (lanes(encoder.options().lanes, m), lanes(encoder.options().lanes, 1));
        Self {
            reset: flag().wire(),
            errors: number(bits_for(length)).wire(),
            data: beat.wire(),
            keep: flags.wire(),
            valid: flag().wire(),
            last: flag().wire(),
            pattern: Pattern::new(encoder.options().lanes, m),
            encoder: encoder.build(),
            injector: Injector::new(length, encoder.options().lanes, m),
            symbols: beat.register(),
            kept: flags.register(),
            offered: flag().register(),
            ending: flag().register(),
        }
    }
}

impl Logic for Stimulus {
    #[hdl_gen]
    fn update(&mut self) {
        self.pattern.reset.next = self.reset.val();
        self.pattern.step.next = self.encoder.s_axis.ready.val();

        self.encoder.rst.next = self.reset.val();
        self.encoder.s_axis.tdata.next = self.pattern.symbols.val();
        self.encoder.s_axis.valid.next = true;
        self.encoder.s_axis.tlast.next = false;
        self.encoder.m_axis.ready.next = true;

        self.injector.reset.next = self.reset.val();
        self.injector.count.next = self.errors.val();
        self.injector.valid.next = self.encoder.m_axis.valid.val();
        self.injector.last.next = self.encoder.m_axis.tlast.val();
        self.symbols.d.next = self.encoder.m_axis.tdata.val();
        self.kept.d.next = self.encoder.m_axis.tkeep.val();
        self.offered.d.next = self.encoder.m_axis.valid.val() & !self.reset.val();
        self.ending.d.next = self.encoder.m_axis.tlast.val();

        self.data.next = self.symbols.q.val() ^ self.injector.error.val();
        self.keep.next = self.kept.q.val();
        self.valid.next = self.offered.q.val();
        self.last.next = self.ending.q.val();
    }
}
