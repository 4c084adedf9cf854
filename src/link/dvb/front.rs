//! From a DVB line to words for the decoder.

use super::format::{BRANCHES, BRANCH_STEP, GROUP_SYNC};
use super::lock::PacketLock;
use super::search::{SyncBytes, SyncSearch};
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::stages::{regroup, ConvolutionalInterleaver, FrontPorts, LineBeat, Selector, Slice};

record! {
    /// What travels beside a byte.
    struct Labels {
        valid: Flag,
        first: Flag,
        last: Flag,
        filled: Flag,
    }
}

/// Finds the words of a line, turns them upright and deinterleaves them.
///
/// Words are approved from the first start of a group that has passed the deinterleaver whole, and each such start is
/// an entry. Ports: [`FrontPorts`]. Latency ten cycles from the beat that completes a word, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct DvbFront {
    io: FrontPorts,
    search: Sub<SyncSearch>,
    lock: Sub<PacketLock>,
    judged: Delay<Labels>,
    window: Delay<Bus>,
    selector: Sub<Selector>,
    byte: Sub<Matrix>,
    selected: Delay<Labels>,
    late_inverted: Delay<Flag>,
    deinterleaver: Sub<ConvolutionalInterleaver>,
    deinterleaved: Delay<Labels>,
    delivering: FlagReg,
    sliced: Delay<Slice>,
    ones: Const<Number>,
    group_sync: Const<Number>,
}

impl_stage!(DvbFront, FrontPorts);

impl DvbFront {
    pub fn new(line_bits: usize) -> Self {
        let line = LineBeat::new(line_bits);
        let search = SyncSearch::new(&line);
        let (found, byte) = (search.found.shape(), lanes(1, 8));
        let labels = Labels { valid: strobe(), first: flag(), last: flag(), filled: strobe() }.beside(&found);
        let selector = Selector::new(&found.window.after(1), 8, 8);
        let selected = selector.q.cycle();
        let deinterleaver =
            ConvolutionalInterleaver::deinterleaver(&byte.at(selected), BRANCHES, BRANCH_STEP);
        let sliced = Slice::new(&byte).at(deinterleaver.q.cycle()).delay(1);
        Self {
            io: FrontPorts::new(&line, &sliced.q.shape(), &lanes(0, 0)),
            search: search.into(),
            lock: PacketLock::new(&found).into(),
            judged: Labels { filled: flag().only_if(false), ..labels.clone() }.delay(1),
            window: found.window.delay(1),
            byte: regroup(selector.q.shape(), &byte),
            selector: selector.into(),
            selected: labels.after(1).delay_to(selected),
            late_inverted: flag().beside(&found).after(1).delay_to(selected),
            deinterleaved: labels.at(selected).delay_to(deinterleaver.q.cycle()),
            deinterleaver: deinterleaver.into(),
            delivering: strobe().register(),
            sliced,
            ones: 0xff.into(),
            group_sync: usize::from(GROUP_SYNC).into(),
        }
    }
}

impl Logic for DvbFront {
    #[hdl_gen]
    fn update(&mut self) {
        LineBeat::join(&self.io.line, &mut self.search.line);
        SyncBytes::join(&self.search.found, &mut self.lock.found);
        self.io.locked.next = self.lock.locked.val();
        self.io.inverted.next = self.lock.inverted.val();
        self.judged.d.valid.next = self.search.found.valid.val();
        self.judged.d.first.next = self.lock.first.val();
        self.judged.d.last.next = self.lock.last.val();
        self.window.d.next = self.search.found.window.val();

        self.selector.window.next = self.window.q.val();
        self.selector.offset.next = self.lock.offset.val();
        self.late_inverted.d.next = self.lock.inverted.val();
        Labels::join(&self.judged.q, &mut self.selected.d);
        self.selected.d.filled.next = self.lock.filled.val();

        self.byte.x.next = self.selector.q.val();
        self.deinterleaver.d[0].next = self.byte.y[0].val() ^ (self.ones.val() * self.late_inverted.q.val());
        self.deinterleaver.valid.next = self.selected.q.valid.val();
        self.deinterleaver.rewind.next = self.selected.q.valid.val() & self.selected.q.last.val();
        Labels::join(&self.selected.q, &mut self.deinterleaved.d);

        self.sliced.d.valid.next = self.deinterleaved.q.valid.val();
        self.sliced.d.first.next = self.deinterleaved.q.first.val();
        self.sliced.d.last.next = self.deinterleaved.q.last.val();
        self.sliced.d.symbols.next = self.deinterleaver.q.val();
        self.sliced.d.entry.next =
            self.deinterleaved.q.filled.val() & (self.deinterleaver.q[0].val() == self.group_sync.val());
        self.delivering.d.next = self.deinterleaved.q.filled.val()
            & (self.delivering.q.val()
                | (self.sliced.d.valid.val() & self.sliced.d.first.val() & self.sliced.d.entry.val()));
        self.sliced.d.approved.next =
            self.sliced.d.valid.val() & self.sliced.d.last.val() & self.delivering.q.val();
        Slice::join(&self.sliced.q, &mut self.io.slice);
    }
}
