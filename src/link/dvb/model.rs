//! The outer layer of DVB.

use std::collections::VecDeque;

use super::format::*;
use crate::code::model::{add_to, FrameCodec};
use crate::code::Symbol;
use crate::link::bits::LineBits;
use crate::link::frame::{LinkFrame, LinkState, Source};
use crate::link::protocol::{Reception, Transmission};
use crate::link::scrambler::Scrambler;

/// The delay lines of a convolutional interleaver, which start full of zeros.
struct Branches(Vec<VecDeque<Symbol>>);

impl Branches {
    fn new(steps: impl Iterator<Item = usize>) -> Self {
        Self(steps.map(|steps| vec![0; steps * BRANCH_STEP].into()).collect())
    }

    fn pass(&mut self, position: usize, byte: Symbol) -> Symbol {
        let branch = &mut self.0[position % BRANCHES];
        branch.push_back(byte);
        branch.pop_front().expect("a byte was just added")
    }
}

/// The scrambler's sequence for a group. It starts behind the first sync byte.
struct Dispersal(Vec<Symbol>);

impl Dispersal {
    fn new() -> Self {
        Self(Scrambler::DVB.symbols(GROUP * PACKET, 8))
    }

    /// Scrambles or descrambles the packet at this `place` in its group, and gives it a `sync` byte.
    fn apply(&self, packet: &mut [Symbol], place: usize, sync: u8) {
        packet[0] = sync.into();
        packet[1..].iter_mut().zip(&self.0[place * PACKET..]).for_each(|(byte, mask)| *byte ^= mask);
    }
}

pub struct DvbTransmission {
    codec: FrameCodec,
    dispersal: Dispersal,
    branches: Branches,
    /// The next packet's, in its group.
    place: usize,
}

impl DvbTransmission {
    pub fn new(codec: FrameCodec) -> Self {
        Self { codec, dispersal: Dispersal::new(), branches: Branches::new(0..BRANCHES), place: 0 }
    }
}

impl Transmission for DvbTransmission {
    fn send(&mut self, packet: &[Symbol], errors: &[Symbol], line: &mut LineBits) {
        let mut packet = packet.to_vec();
        self.dispersal.apply(&mut packet, self.place, if self.place == 0 { GROUP_SYNC } else { SYNC });
        self.place = (self.place + 1) % GROUP;
        let mut word = self.codec.encode(&packet);
        add_to(&mut word, errors);
        word.iter_mut().enumerate().for_each(|(position, byte)| *byte = self.branches.pass(position, *byte));
        line.extend(&word, 8);
    }
}

/// Where packets start on the line, and what their sync bytes have been.
#[derive(Default)]
struct Alignment {
    /// Bits between the end of a packet's byte and the end of the line's.
    lag: usize,
    /// Of the next byte, in its word.
    position: usize,
    misses: usize,
    /// The last sync byte, and how many in a row were that one.
    streak: (u8, usize),
    /// Words since the polarity was found.
    locked_for: Option<usize>,
    /// Whether a group has started since the deinterleaver filled.
    is_delivering: bool,
}

pub struct DvbReception {
    codec: FrameCodec,
    dispersal: Dispersal,
    branches: Branches,
    /// Bytes of the line that have been looked at.
    bytes: u64,
    /// For each place in a word and each lag, the sync bytes that have come there in a row.
    runs: Vec<[u8; 8]>,
    alignment: Option<Alignment>,
    word: Vec<Symbol>,
    /// The next packet's place in its group, and whether a corrected packet has vouched for that.
    group: (usize, bool),
    failures: usize,
    state: LinkState,
}

impl DvbReception {
    pub fn new(codec: FrameCodec) -> Self {
        Self {
            codec,
            dispersal: Dispersal::new(),
            branches: Branches::new((0..BRANCHES).rev()),
            bytes: 0,
            runs: vec![[0; 8]; WORD],
            alignment: None,
            word: Vec::new(),
            group: (0, false),
            failures: 0,
            state: LinkState::default(),
        }
    }

    /// Looks for sync bytes at the end of `bits`.
    fn align(&mut self, bits: u64) {
        let sync_at = |lag: usize| Some((bits >> lag) as u8).filter(|byte| [SYNC, GROUP_SYNC].contains(byte));
        let runs = &mut self.runs[(self.bytes % WORD as u64) as usize];
        for (lag, run) in runs.iter_mut().enumerate() {
            *run = sync_at(lag).map_or(0, |_| run.saturating_add(1));
        }
        let Some(alignment) = &mut self.alignment else {
            let lag = runs.iter().rposition(|&run| usize::from(run) >= SYNCS_TO_ALIGN);
            self.alignment = lag.map(|lag| Alignment { lag, ..Alignment::default() });
            return;
        };
        if alignment.position > 0 {
            return;
        }
        let was_locked = alignment.locked_for.is_some();
        alignment.locked_for = alignment.locked_for.map(|words| words + 1);
        (alignment.misses, alignment.streak) = match (sync_at(alignment.lag), alignment.streak) {
            (Some(sync), (last, run)) => (0, (sync, 1 + if sync == last { run } else { 0 })),
            (None, _) => (alignment.misses + 1, (0, 0)),
        };
        if let (sync, SYNCS_FOR_POLARITY..) = alignment.streak {
            if !was_locked {
                (alignment.locked_for, self.state.inverted) = (Some(0), sync == GROUP_SYNC);
            } else if self.state.inverted != (sync == GROUP_SYNC) {
                (alignment.locked_for, alignment.is_delivering) = (None, false);
            }
        }
        self.alignment.take_if(|alignment| alignment.misses == MISSES_TO_UNLOCK);
        self.state.lock_losses += usize::from(was_locked && !self.is_locked());
    }

    /// Passes the byte at the end of `bits` through the deinterleaver.
    fn collect(&mut self, bits: u64) {
        let Some(alignment) = &mut self.alignment else { return };
        let byte = (if self.state.inverted { !bits } else { bits } >> alignment.lag) as u8;
        let byte = self.branches.pass(alignment.position, byte.into());
        let starts_group = alignment.position == 0 && byte == Symbol::from(GROUP_SYNC);
        alignment.is_delivering |= starts_group && alignment.locked_for >= Some(DELAY);
        alignment.position = (alignment.position + 1) % WORD;
        self.word.extend(alignment.is_delivering.then_some(byte));
    }

    fn decode(&mut self) -> LinkFrame {
        let mut packet = std::mem::take(&mut self.word);
        let words = self.codec.decode(&mut packet, &[]);
        let (sync, failed, (mut place, mut is_sure)) = (packet[0] as u8, words[0].is_none(), self.group);
        if failed {
            self.failures += 1;
            is_sure &= self.failures < FAILURES_TO_DOUBT && (sync != GROUP_SYNC || place == 0);
        } else if sync == GROUP_SYNC {
            (self.failures, place, is_sure) = (0, 0, true);
        } else {
            self.failures = 0;
            is_sure &= sync == SYNC && place > 0;
        }
        self.group = ((place + 1) % GROUP, is_sure);
        packet.truncate(PACKET);
        self.dispersal.apply(&mut packet, place, SYNC);
        packet[1] |= Symbol::from(ERROR_INDICATOR) * Symbol::from(failed || !is_sure);
        let end = 8 * self.bytes - self.alignment.as_ref().map_or(0, |alignment| alignment.lag) as u64;
        // The interleaver spreads a packet over so many words, of which the first has its sync byte.
        let source =
            Source { start: end.saturating_sub(8 * (BRANCHES * WORD) as u64), end, ..Source::default() };
        LinkFrame { message: packet, words, misframed: false, source }.misframed_if(!failed && !is_sure)
    }
}

impl Reception for DvbReception {
    fn receive(&mut self, line: &mut LineBits) -> Vec<LinkFrame> {
        let mut packets = Vec::new();
        while self.bytes < line.end() / 8 {
            let bits = line.before(8 * (self.bytes + 1));
            self.align(bits);
            self.bytes += 1;
            self.collect(bits);
            if self.word.len() == WORD {
                packets.push(self.decode());
            }
        }
        line.forget_before(8 * self.bytes.saturating_sub(2));
        packets
    }

    fn close(&self, line: &mut LineBits) {
        line.push_zeros_to_fill(8);
    }

    fn state(&self) -> LinkState {
        self.state
    }

    fn is_locked(&self) -> bool {
        self.alignment.as_ref().is_some_and(|alignment| alignment.locked_for.is_some())
    }
}
