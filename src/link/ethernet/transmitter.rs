//! The transmitter's stages, connected.

use super::deleter::IdleDeleter;
use super::format::*;
use super::gearbox::{Gears, WindowGearbox};
use super::outlet::LineOutlet;
use super::records::{rewire, Block66, SublayerPorts};
use super::scrambler::SelfSynchronisingScrambler;
use super::transcoder::Transcoder;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::stages::Symbols;

/// Rows of each ring. That is more than can be on their way to it when the input stops.
const ROWS: usize = 31;
/// A line of 64 bits takes 33 beats for 32 blocks.
const BLOCKS_BETWEEN_PAUSES: usize = 32;

record! {
    struct BlockSlot {
        valid: Flag,
        is_marker: Flag,
    }
}

/// The transmitter of 25G Ethernet's RS-FEC. Its first word has the marker.
///
/// Each block that it takes makes a *slot*, in which a block leaves the first ring or the marker takes its place. So all
/// runs at the input's pace, and nothing stalls. Ports: [`SublayerPorts`]. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct EthernetTransmitter {
    io: SublayerPorts,
    to_block: Sub<Matrix>,
    blocks: PeriodCounter,
    pausing: FlagReg,
    descrambler: Sub<SelfSynchronisingScrambler>,
    descrambled: Delay<Flag>,
    deleter: Sub<IdleDeleter>,
    waiting: Sub<Ring<Block66>>,
    slot: Delay<Flag>,
    group_place: Counter,
    groups: PeriodCounter,
    marking: FlagReg,
    scrambler: Sub<SelfSynchronisingScrambler>,
    scrambled: Delay<BlockSlot>,
    transcoder: Sub<Transcoder>,
    to_beats: Sub<WindowGearbox>,
    /// A cycle without a beat follows each message, in which the encoder gives the rest of its parity.
    beats: PeriodCounter,
    resting: FlagReg,
    encoder: StreamStage<Symbols>,
    outlet: Sub<LineOutlet>,
    pauses: Const<bool>,
}

impl_stage!(EthernetTransmitter, SublayerPorts);

impl EthernetTransmitter {
    pub fn slot(sublayer: &Sublayer, encoder: StreamStage<Symbols>) -> Slot<SublayerPorts> {
        let (block, beat, transcoder) = (Block66::new(), lanes(LANES, SYMBOL_BITS), Transcoder::new());
        let waiting = Ring::new(&block, ROWS, 1, 0);
        let (beats, last_bits) = (MESSAGE_BITS / BEAT_BITS, MESSAGE_BITS % BEAT_BITS);
        let strides = [vec![BEAT_BITS; beats], vec![last_bits]].concat();
        let gears =
            Gears { strides, unused: BEAT_BITS - last_bits, ..Gears::plain(transcoder.group.shape(), &beat) };
        let to_beats = WindowGearbox::new(&gears);
        // The first marker's four slots come before the first block's.
        let to_slot = 1 + IdleDeleter::LATENCY + waiting.latency() - GROUP_BLOCKS;
        let encoded = to_slot + 1 + Transcoder::LATENCY + 1 + to_beats.latency() + encoder.latency();
        let outlet = LineOutlet::new(sublayer.line_bits, ROWS, encoded + Self::longest_wait(sublayer));
        Slot::new(Self {
            io: SublayerPorts::new([BLOCK_BITS, sublayer.line_bits], None, outlet.latency()),
            to_block: rewire(&Block66::bits(), &block.packed()),
            blocks: PeriodCounter::new(BLOCKS_BETWEEN_PAUSES),
            pausing: strobe().register(),
            descrambler: SelfSynchronisingScrambler::descrambler().into(),
            descrambled: strobe().delay(1),
            deleter: IdleDeleter::new(sublayer).into(),
            waiting: waiting.into(),
            slot: strobe().delay(to_slot),
            group_place: Counter::new(GROUP_BLOCKS),
            groups: PeriodCounter::new(sublayer.period_blocks() / GROUP_BLOCKS),
            marking: flag().reset_to(1).register(),
            scrambler: SelfSynchronisingScrambler::scrambler().into(),
            scrambled: BlockSlot { valid: strobe(), is_marker: flag() }.delay(1),
            transcoder: transcoder.into(),
            to_beats: to_beats.into(),
            beats: PeriodCounter::new(beats + 1),
            resting: strobe().register(),
            encoder,
            outlet: outlet.into(),
            pauses: (sublayer.line_bits < BLOCK_BITS).into(),
        })
        .inlined_if(true)
    }

    /// The most cycles by which the block that completes a beat of the encoder comes after the line first needs that beat.
    fn longest_wait(sublayer: &Sublayer) -> usize {
        let wait = |beat: usize| {
            let (word, place) = (beat * BEAT_BITS / WORD_BITS, beat * BEAT_BITS % WORD_BITS);
            let group = ((place + BEAT_BITS).min(MESSAGE_BITS) - 1) / GROUP_BITS;
            // The beats that one group completes leave a cycle apart, and the line's gearbox loads a cycle ahead.
            let earlier_beats = place / BEAT_BITS - group * GROUP_BITS / BEAT_BITS;
            let comes =
                sublayer.cycle_of(word * WORD_BLOCKS + GROUP_BLOCKS * (group + 1) - 1) + earlier_beats + 1;
            comes.saturating_sub(beat * BEAT_BITS / sublayer.line_bits)
        };
        (0..2 * WORD_BITS / BEAT_BITS).map(wait).max().unwrap_or(0)
    }
}

impl Logic for EthernetTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.taken.ready.next = !self.pausing.q.val();
        self.descrambler.step.next = self.io.taken.valid.val() & !self.pausing.q.val();
        self.blocks.step.next = self.descrambler.step.val();
        self.pausing.d.next = self.pauses.val() & self.blocks.step.val() & self.blocks.last.val();
        self.to_block.x.next = self.io.taken.payload.val();
        Unpacked::join(&self.to_block.y, &mut self.descrambler.d);
        self.descrambled.d.next = self.descrambler.step.val();
        self.deleter.valid.next = self.descrambled.q.val();
        Block66::join(&self.descrambler.q, &mut self.deleter.block);
        self.waiting.write.next = self.deleter.passed_valid.val();
        Block66::join(&self.deleter.passed, &mut self.waiting.d);

        self.slot.d.next = self.descrambler.step.val();
        self.group_place.step.next = self.slot.q.val();
        self.groups.step.next = self.slot.q.val() & self.group_place.last.val();
        if self.groups.step.val() {
            self.marking.d.next = self.groups.last.val();
        }
        self.waiting.oldest.ready.next = self.slot.q.val() & !self.marking.q.val();
        self.scrambler.step.next = self.waiting.oldest.ready.val();
        Block66::join(&self.waiting.oldest.payload, &mut self.scrambler.d);
        self.scrambled.d.valid.next = self.slot.q.val();
        self.scrambled.d.is_marker.next = self.marking.q.val();
        self.transcoder.valid.next = self.scrambled.q.valid.val();
        self.transcoder.is_marker.next = self.scrambled.q.is_marker.val();
        Block66::join(&self.scrambler.q, &mut self.transcoder.block);
        self.to_beats.beats.valid.next = self.transcoder.group_valid.val();
        self.to_beats.beats.payload.next = self.transcoder.group.val();
        self.to_beats.pull.next = !self.resting.q.val();
        self.beats.step.next = self.to_beats.cutting.val();
        self.resting.d.next = self.to_beats.cutting.val() & self.beats.last.val();

        self.encoder.reset.next = self.io.reset.val();
        self.encoder.input.valid.next = self.to_beats.valid.val();
        self.encoder.input.symbols.next = self.to_beats.q.val();
        self.encoder.input.last.next = false;
        self.encoder.output.ready.next = true;
        self.outlet.write.next = self.encoder.output.valid.val();
        self.outlet.beat.next = self.encoder.output.symbols.val();
        self.outlet.step.next = self.descrambler.step.val() | self.pausing.q.val();
        self.io.given.valid.next = self.outlet.line.valid.val();
        self.io.given.bits.next = self.outlet.line.bits.val();
    }
}
