//! The self-test's damaged words.

use super::injector::Injector;
use super::packer::Feed;
use super::pattern::Pattern;
use crate::hdl::prelude::*;
use crate::ip::cores::{Plan, Ports};

/// Encodes the [`Pattern`], and puts `errors` errors into each frame.
///
/// The first beat of the `feed` comes a few cycles after `reset`, and from then on one in every cycle. Nothing can
/// stall it, so a decoder that does not keep the full rate loses beats and fails the test.
#[derive(LogicBlock, Default, Documented)]
pub struct Stimulus {
    pub reset: Flag<In>,
    pub errors: Wire<In>,
    pub feed: Feed<Out>,
    pattern: Pattern,
    encoder: Slot<Ports>,
    injector: Injector,
    encoded: Register<Feed>,
}

impl Stimulus {
    pub fn new(encoder: &Plan) -> Self {
        let m = encoder.code().m();
        let length = encoder.code().n() * encoder.depth();
        let feed = Feed::new(encoder.options().lanes, m);
        Self {
            errors: number(bits_for(length)).wire(),
            feed: feed.wire(),
            pattern: Pattern::new(encoder.options().lanes, m),
            encoder: encoder.build(),
            injector: Injector::new(length, encoder.options().lanes, m),
            encoded: feed.register(),
            ..Self::default()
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
        self.encoded.d.data.next = self.encoder.m_axis.tdata.val();
        self.encoded.d.erased.next = 0.into();
        self.encoded.d.keep.next = self.encoder.m_axis.tkeep.val();
        self.encoded.d.valid.next = self.encoder.m_axis.valid.val() & !self.reset.val();
        self.encoded.d.last.next = self.encoder.m_axis.tlast.val();

        Feed::join(&self.encoded.q, &mut self.feed);
        self.feed.data.next = self.encoded.q.data.val() ^ self.injector.error.val();
    }
}
