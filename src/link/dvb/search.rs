//! Looking for sync bytes at every bit of a word at once.

use super::format::{GROUP_SYNC, SYNC, SYNCS_TO_ALIGN, WORD};
use crate::hdl::prelude::*;
use crate::link::stages::LineBeat;

record! {
    /// The line's latest 15 bits. Lane i of the other buses is about the byte that starts at bit i of those.
    pub struct SyncBytes {
        valid: Flag,
        window: Bus,
        /// It is a sync byte, of either kind. Its first bit tells which.
        sync: Bus,
        /// So were those at the same place in the last few words.
        recurring: Bus,
    }
}

/// Gathers the line into bytes, and counts in RAM how many words in a row have had a sync byte at each bit.
///
/// Latency three cycles from the beat that completes a byte, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct SyncSearch {
    pub line: LineBeat<In>,
    pub found: SyncBytes<Out>,
    beats: Counter,
    place: Counter,
    /// The RAM holds nothing until a word has gone by.
    primed: FlagReg,
    window: Delay<Bus>,
    completed: Delay<Flag>,
    byte: Wire<Local>,
    run: Wire<Local>,
    tested: Delay<SyncBytes>,
    late_place: Delay<Wire>,
    late_primed: Delay<Flag>,
    runs: Sub<Ram>,
    counted: Delay<SyncBytes>,
    width: Const<Number>,
    history: Const<Number>,
    /// The two sync bytes, from their last bit to their first.
    syncs: Const<Lanes>,
    full_run: Const<Number>,
}

impl SyncSearch {
    pub fn new(line: &LineBeat) -> Self {
        let (width, run, place) =
            (line.bits.lanes(), number(bits_for(SYNCS_TO_ALIGN - 1)), Counter::new(WORD));
        let found =
            SyncBytes { valid: strobe(), window: lanes(15, 1), sync: lanes(8, 1), recurring: lanes(8, 1) };
        let found = found.beside(line);
        Self {
            line: line.wire(),
            found: found.after(3).wire(),
            beats: Counter::new(8 / width),
            late_place: place.value.shape().delay(2),
            place,
            primed: strobe().register(),
            window: found.window.reset_to(0).delay(1),
            completed: strobe().delay(1),
            byte: number(8).wire(),
            run: run.wire(),
            tested: SyncBytes { recurring: lanes(0, 0), ..found.after(1) }.delay(1),
            late_primed: flag().delay(2),
            runs: Ram::new(&lanes(8, run.bits()), WORD, 1).in_block_ram_if(true).into(),
            counted: found.after(2).delay(1),
            width: width.into(),
            history: (15 - width).into(),
            syncs: [SYNC, GROUP_SYNC].map(u8::reverse_bits).into_iter().collect(),
            full_run: (SYNCS_TO_ALIGN - 1).into(),
        }
    }
}

impl Logic for SyncSearch {
    #[hdl_gen]
    fn update(&mut self) {
        self.window.enable.next = self.line.valid.val();
        self.window.d.next =
            (self.window.q.val() >> self.width.val()) | (self.line.bits.val() << self.history.val());
        self.beats.step.next = self.line.valid.val();
        self.place.step.next = self.line.valid.val() & self.beats.last.val();
        self.primed.d.next = self.primed.q.val() | (self.place.step.val() & self.place.last.val());
        self.completed.d.next = self.place.step.val();
        self.late_place.d.next = self.place.value.val();
        self.late_primed.d.next = self.primed.q.val();
        self.runs.read_address.next = self.place.value.val();

        self.tested.d.valid.next = self.completed.q.val();
        self.tested.d.window.next = self.window.q.val();
        SyncBytes::join(&self.tested.q, &mut self.counted.d);
        for i in 0..self.found.sync.len() {
            self.byte.next = 0.into();
            for bit in 0..8 {
                self.byte.next = self.byte.val() | (self.window.q[i + bit].val() << bit);
            }
            self.tested.d.sync[i].next =
                ((self.byte.val() == self.syncs[0].val()) | (self.byte.val() == self.syncs[1].val())).into();

            self.run.next = self.runs.q[i].val() * self.late_primed.q.val();
            self.counted.d.recurring[i].next =
                self.tested.q.sync[i].val() * (self.run.val() == self.full_run.val());
            if self.run.val() != self.full_run.val() {
                self.run.next = self.run.val() + 1;
            }
            self.runs.d[i].next = self.run.val() * self.tested.q.sync[i].val().any();
        }
        self.runs.write[0].next = self.tested.q.valid.val().into();
        self.runs.write_address.next = self.late_place.q.val();
        SyncBytes::join(&self.counted.q, &mut self.found);
    }
}
