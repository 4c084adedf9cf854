//! Counting over a word.

use super::prelude::*;

/// `total` is the number of `flags` set from the cycle marked `first` on.
///
/// Latency one cycle more than an [`AdderTree`]'s, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct OnesCounter {
    pub first: Flag<In>,
    pub flags: Bus<In>,
    pub total: Wire<Out>,
    tree: AdderTree,
    restart: Delay<Flag>,
    running: Delay<Wire>,
}

impl OnesCounter {
    /// A counter of so many `bits`.
    pub fn new(flags: &Bus, bits: usize) -> Self {
        let (tree, first) = (AdderTree::new(flags, 1), flag().beside(flags));
        let running = number(bits).beside(tree.sum.shape()).delay(1);
        Self {
            first: first.wire(),
            flags: flags.wire(),
            total: running.q.shape().wire(),
            restart: first.delay_to(tree.sum.cycle()),
            tree,
            running,
        }
    }
}

impl Logic for OnesCounter {
    #[hdl_gen]
    fn update(&mut self) {
        self.tree.terms.next = self.flags.val();
        self.restart.d.next = self.first.val();
        self.running.d.next = self.running.q.val() * !self.restart.q.val() + self.tree.sum.val();
        self.total.next = self.running.q.val();
    }
}
