//! The locators of erased symbols: X = β^d for a symbol of degree d.

use crate::codec::prelude::*;

/// Lists the locators of a word's erased symbols, followed by zeros.
///
/// The list has one entry more than the code can use, so that too many erasures show. Like the syndromes, `locators`
/// covers the word so far and has no register. Latency one cycle more than a [`Compactor`]'s, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct ErasureList {
    pub beat: Beat<In>,
    pub locators: Bus<Out>,
    compactor: Slot<CompactorPorts>,
    locator_of: Vec<Sub<Rom>>,
    count: Delay<Wire>,
    late_beat: Delay<Beat>,
    /// A symbol's degree grows by a beat's lanes with every beat after it.
    ageing: Sub<Matrix>,
    merge: Merge,
    state: Slot<TurnStore>,
}

impl ErasureList {
    pub fn new(word: &WordFormat, beat: &Beat) -> Self {
        let (code, width, entries) = (&word.code, beat.erased.lanes(), word.code.parity() + 1);
        let (list, compactor) = (word.symbols(entries), Compactor::slot(&beat.erased, entries, width));
        let locator = |lane: usize| code.beta_pow(width as i64 - 1 - lane as i64).into();
        let table = |_| Rom::new(&number(index_bits(width)), code.m(), 0, locator).into();
        let count = compactor.count.shape().delay(1);
        Self {
            beat: beat.wire(),
            locators: list.beside(count.q.shape()).wire(),
            compactor,
            locator_of: (0..width.min(entries)).map(table).collect(),
            late_beat: beat.marks().delay_to(count.q.cycle()),
            count,
            ageing: Matrix::diagonal(code.field(), entries, |_| code.beta_pow(width as i64)).into(),
            merge: Merge::new(&list, width, &list),
            state: TurnStore::slot(word, &list),
        }
    }
}

impl Logic for ErasureList {
    #[hdl_gen]
    fn update(&mut self) {
        self.compactor.flags.next = self.beat.erased.val();
        self.merge.front.next = 0.into();
        for i in 0..self.locator_of.len() {
            self.locator_of[i].address.next = self.compactor.list[i].val();
            self.merge.front[i].next = self.locator_of[i].q.val();
        }
        self.count.d.next = self.compactor.count.val();
        Beat::join(&self.beat, &mut self.late_beat.d);

        self.ageing.x.next = self.state.q.val();
        self.merge.count.next = self.count.q.val();
        self.merge.back.next = self.ageing.y.val();
        self.locators.next = self.merge.list.val();
        self.state.d.next = self.merge.list.val();
        self.state.enable.next = self.late_beat.q.valid.val();
        self.state.clear.next = self.late_beat.q.last.val();
    }
}
