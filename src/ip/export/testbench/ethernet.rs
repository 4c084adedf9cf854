//! The vectors of the testbench of 25G Ethernet's sublayer.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::beats::{one, Beat};
use crate::code::Symbol;
use crate::ip::cores::{Kind, Plan};
use crate::ip::sim::SublayerDriver;
use crate::link::ethernet::model::pcs::FrameSender;
use crate::link::ethernet::model::{SublayerReceiver, SublayerTransmitter};
use crate::link::ethernet::{Sublayer, BLOCK_BITS, WORD_BITS};

const WORDS: usize = 12;
/// The bits of noise before a receiver's line, and the word of that which is beyond repair.
const LEAD: usize = 143;
const FAILED_WORD: usize = 4;

/// The stimulus and the expected output. The model gives every value, and the simulator how many beats come.
pub fn beats(plan: &Plan, sublayer: &Sublayer) -> [Vec<Vec<Beat>>; 2] {
    let (random, mut sender) = (&mut ChaCha8Rng::seed_from_u64(1), FrameSender::default());
    let (mut transmitter, mut blocks, mut line) =
        (SublayerTransmitter::new(sublayer, plan.code()), Vec::new(), Vec::new());
    while transmitter.words <= WORDS {
        for block in sender.send(&(0..random.gen_range(64..300)).map(|_| random.gen()).collect::<Vec<u8>>()) {
            transmitter.send(block, &mut line);
            blocks.extend(block.bits());
        }
    }
    let (input, output, widths) = if plan.kind() == Kind::Transmitter {
        (blocks[..WORDS * WORD_BITS].to_vec(), line, [BLOCK_BITS, sublayer.line_bits])
    } else {
        for (word, bits) in line.chunks_mut(WORD_BITS).enumerate() {
            (0..if word == FAILED_WORD { 30 } else { word % 8 })
                .for_each(|_| bits[random.gen_range(0..WORD_BITS)] ^= 1);
        }
        let line: Vec<Symbol> = (0..LEAD).map(|_| random.gen_range(0..2)).chain(line).collect();
        let words = SublayerReceiver::new(plan.code()).receive(&line);
        let blocks = words.into_iter().flat_map(|word| word.blocks).flat_map(|block| block.bits()).collect();
        (line, blocks, [sublayer.line_bits, BLOCK_BITS])
    };

    let (mut driver, mut expected) = (SublayerDriver::new(plan), output.chunks(widths[1]));
    driver.push(&input);
    let known = |bits: &[Symbol]| bits.iter().map(|&bit| Some(bit.into())).collect::<Vec<_>>();
    let invalid = [vec![Some(1); 2], vec![None; BLOCK_BITS - 2]].concat();
    let given = driver
        .drain()
        .into_iter()
        .map(|beat| expected.by_ref().take(beat.is_real.into()).next().map_or(invalid.clone(), known));
    let outputs = given.map(|bits| Beat::from([("m_axis_tdata", bits)]));
    let inputs = input
        .chunks_exact(widths[0])
        .map(|bits| Beat::from([("s_axis_tdata", known(bits)), ("bypass", one(false))]));
    [vec![inputs.collect()], vec![outputs.collect()]]
}
