//! The receiver's stages, connected.

use super::aligner::WordAligner;
use super::format::*;
use super::records::{rewire, Block66, SublayerPorts};
use super::scrambler::SelfSynchronisingScrambler;
use super::words::WordPath;
use crate::codec::framing::status::Status;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::stages::{Decoded, LineBeat, Symbols};

/// A line of 64 bits takes 33 beats for 32 blocks.
const BEATS_BETWEEN_PAUSES: usize = 33;

/// The receiver of 25G Ethernet's RS-FEC.
///
/// It locks on a marker whose word decodes, and gives invalid headers until then. Each beat of the line makes a *slot* for
/// a block. Ports: [`SublayerPorts`]. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct EthernetReceiver {
    io: SublayerPorts,
    aligner: Sub<WordAligner>,
    beats: PeriodCounter,
    slot: Delay<Flag>,
    running: Delay<Flag>,
    words: Sub<WordPath>,
    /// The lock has ended, or the word behind a marker has failed.
    restart: Delay<Flag>,
    is_real: Delay<Flag>,
    scrambler: Sub<SelfSynchronisingScrambler>,
    late_slot: Delay<Flag>,
    slotted: Delay<Flag>,
    locked: Delay<Flag>,
    shown: Block66<Local>,
    to_bits: Sub<Matrix>,
    invalid: Const<Number>,
    pauses: Const<bool>,
}

impl_stage!(EthernetReceiver, SublayerPorts);

impl EthernetReceiver {
    /// If the `decoder` has error values, the input `bypass` takes them back out.
    pub fn slot(sublayer: &Sublayer, decoder: StreamStage<Symbols, Decoded>) -> Slot<SublayerPorts> {
        let (aligner, status) = (WordAligner::new(sublayer.line_bits), decoder.output.shape().status);
        let words = WordPath::new(sublayer, aligner.latency() - WordAligner::SEARCH, decoder);
        // The first block lies behind the marker, and the search has seen a beat beyond that.
        let latency = 1 + WordAligner::SEARCH + 1 + words.fill() + 2 - GROUP_BLOCKS;
        Slot::new(Self {
            io: SublayerPorts::new([sublayer.line_bits, BLOCK_BITS], Some(&status), latency),
            aligner: aligner.into(),
            beats: PeriodCounter::new(BEATS_BETWEEN_PAUSES),
            slot: strobe().delay(1),
            running: strobe().delay(1),
            words: words.into(),
            restart: strobe().delay(1),
            is_real: strobe().delay(1),
            scrambler: SelfSynchronisingScrambler::scrambler().into(),
            late_slot: strobe().delay(2),
            slotted: strobe().delay(1),
            locked: strobe().delay(1),
            shown: Block66::new().wire(),
            to_bits: rewire(&Block66::new().packed(), &Block66::bits()),
            invalid: INVALID.into(),
            pauses: (sublayer.line_bits < BLOCK_BITS).into(),
        })
        .inlined_if(true)
    }
}

impl Logic for EthernetReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.taken.ready.next = true;
        self.aligner.line.valid.next = self.io.taken.valid.val();
        self.aligner.line.bits.next = self.io.taken.payload.val();
        self.aligner.restart.next = self.restart.q.val();
        self.beats.step.next = self.aligner.passing.val();
        self.slot.d.next = self.aligner.passing.val() & !(self.pauses.val() & self.beats.last.val());
        self.running.d.next = self.aligner.running.val() & !self.restart.q.val();

        self.words.reset.next = self.io.reset.val() | self.restart.q.val();
        LineBeat::join(&self.aligner.aligned, &mut self.words.line);
        self.words.slot.next = self.slot.q.val() & self.running.q.val();
        self.words.bypass.next = self.io.bypass.val();
        self.io.judged.next = self.words.judged.val();
        Status::join(&self.words.status, &mut self.io.status);
        self.restart.d.next = self.words.ending.val();

        self.is_real.d.next = self.words.giving.val() & !self.words.ending.val() & !self.restart.q.val();
        self.scrambler.step.next = self.is_real.q.val();
        Block66::join(&self.words.block, &mut self.scrambler.d);
        self.late_slot.d.next = self.slot.q.val();
        self.slotted.d.next = self.slot.q.val();
        self.locked.enable.next = self.slotted.q.val();
        self.locked.d.next = self.is_real.q.val();
        Block66::join(&self.scrambler.q, &mut self.shown);
        self.shown.header.next = self.shown.header.val() | (self.invalid.val() * !self.locked.q.val());
        Packed::join(&self.shown, &mut self.to_bits.x);
        self.io.given.bits.next = self.to_bits.y.val();
        self.io.given.valid.next = self.late_slot.q.val();
        self.io.locked.next = self.locked.q.val();
    }
}
