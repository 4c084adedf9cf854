//! What a PCS sends, and both ends of the sublayer in the model.

use rand::seq::index;
use rand::Rng;
use rsfec::internals::link::ethernet::model::pcs::{FrameReceiver, FrameSender};
use rsfec::internals::link::ethernet::model::{
    Block, PayloadScrambler, SublayerReceiver, SublayerTransmitter,
};
use rsfec::internals::link::ethernet::WORD_BITS;
use rsfec::internals::Plan;
use rsfec::{Code, Sublayer, Symbol};

use crate::support::traffic::plan;

/// Two remote faults.
pub const FAULT: Block = Block::control(0x0200_0000_0200_0055);

pub fn kr4() -> Code {
    Code::preset("kr4").unwrap()
}

/// The core of these `flags`, with so many words between its markers.
pub fn core(flags: &str, period: usize) -> Plan {
    let standard = plan(&format!("{flags} --link 25g"));
    let mut options = standard.options().clone();
    options.sublayer = options.sublayer.map(|sublayer| sublayer.with_period(period));
    Plan::new(standard.kind(), &kr4(), &options).unwrap()
}

/// Frames of these lengths, back to back for so many `blocks`, with some idles before them and five words of idles behind.
pub fn traffic(lengths: &[usize], count: usize, random: &mut impl Rng) -> (Vec<Vec<u8>>, Vec<Block>) {
    let (mut sender, mut frames) = (FrameSender::default(), Vec::new());
    let mut blocks = sender.idle(8);
    while blocks.len() < count {
        let length = lengths[random.gen_range(0..lengths.len())];
        let plain = random.gen_bool(0.2).then(|| [0, 0xff][frames.len() % 2]);
        let frame: Vec<u8> = (frames.len() as u32)
            .to_le_bytes()
            .into_iter()
            .chain((4..length).map(|_| plain.unwrap_or(random.gen())))
            .collect();
        blocks.extend(sender.send(&frame));
        frames.push(frame);
    }
    blocks.extend(sender.idle(800));
    (frames, blocks)
}

pub fn scrambled(blocks: impl IntoIterator<Item = Block>, last: u64) -> Vec<Block> {
    let mut scrambler = PayloadScrambler(last);
    blocks.into_iter().map(|block| scrambler.scramble(block)).collect()
}

pub fn bits(blocks: &[Block]) -> Vec<Symbol> {
    blocks.iter().flat_map(|block| block.bits()).collect()
}

pub fn transmit(blocks: &[Block], period: usize) -> Vec<Symbol> {
    let mut transmitter = SublayerTransmitter::new(&Sublayer::new(66).unwrap().with_period(period), &kr4());
    let mut line = Vec::new();
    blocks.iter().for_each(|&block| transmitter.send(block, &mut line));
    line
}

pub fn receive(line: &[Symbol]) -> Vec<Block> {
    SublayerReceiver::new(&kr4()).receive(line).into_iter().flat_map(|word| word.blocks).collect()
}

/// Those that a PCS passes and that are long enough for a MAC, whatever their checksums.
///
/// Unless a word has failed, no gap between two may be shorter than Ethernet allows.
pub fn frames_in(blocks: &[Block]) -> Vec<Vec<u8>> {
    let mut pcs = FrameReceiver::default();
    let frames =
        blocks.iter().filter_map(|&block| pcs.receive(block)).filter(|frame| frame.len() >= 64).collect();
    let has_failed = blocks.iter().skip_while(|block| block.header == 3).any(|block| block.header == 3);
    assert!(has_failed || pcs.shortest_gap.is_none_or(|gap| gap >= 5), "a gap of {:?}", pcs.shortest_gap);
    frames
}

/// Changes so many symbols of each word. It spares the first marker, by which a receiver locks.
pub fn damage(line: &mut [Symbol], errors: impl Fn(usize) -> usize, random: &mut impl Rng) {
    for (word, bits) in line.chunks_exact_mut(WORD_BITS).enumerate() {
        let spared = if word == 0 { 7 } else { 0 };
        for symbol in index::sample(random, 528 - spared, errors(word)) {
            let error: Symbol = random.gen_range(1..1024);
            (0..10).for_each(|bit| bits[10 * (spared + symbol) + bit] ^= error >> bit & 1);
        }
    }
}

/// Whether `part` is `whole` with some left out.
pub fn is_among(part: &[Vec<u8>], whole: &[Vec<u8>]) -> bool {
    let mut whole = whole.iter();
    part.iter().all(|frame| whole.any(|sent| sent == frame))
}
