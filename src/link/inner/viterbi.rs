//! The Viterbi decoder by itself.

use super::code::{InnerCode, InnerRate, Viterbi};
use super::depuncturer::depuncturer;
use super::pairer::Pairer;
use super::parallel::ParallelTrellis;
use super::records::{Pair, TrellisPorts};
use super::serial::SerialTrellis;
use crate::hdl::prelude::*;

pub fn trellis(code: &InnerCode) -> Slot<TrellisPorts> {
    match code.viterbi {
        Viterbi::Parallel => Slot::new(ParallelTrellis::new(code)),
        Viterbi::Serial => Slot::new(SerialTrellis::new(code)),
    }
}

/// The fewest cycles from one beat of the line to the next.
pub fn cycles_per_beat(code: &InnerCode) -> usize {
    match (code.viterbi, code.rate) {
        (Viterbi::Parallel, _) => 1,
        (Viterbi::Serial, InnerRate::Half) => SerialTrellis::CYCLES * code.beat_values / 2,
        // A pair can hold two steps.
        (Viterbi::Serial, _) => SerialTrellis::CYCLES,
    }
}

/// A Viterbi decoder for soft values that start with the first of a period. All of it waits while its output does.
///
/// Ports: [`StreamPorts`]. Its latency is that at full rate. A beat every [`cycles_per_beat`].
#[derive(LogicBlock, Documented)]
pub struct SoftDecoder {
    domain: Domain,
    io: StreamPorts<Bus>,
    pairer: Stalling<Sub<Pairer>>,
    depuncturer: Stalling<StreamStage<Pair>>,
    trellis: Stalling<Slot<TrellisPorts>>,
}

impl_stage!(SoftDecoder, StreamPorts<Bus>);

impl SoftDecoder {
    pub fn stage(code: &InnerCode) -> StreamStage<Bus> {
        let pairer = Pairer::new(code);
        Slot::new(Self {
            domain: Domain::default(),
            io: StreamPorts::new(&pairer.beats.shape(), &lanes(1, 1), Self::latency(code)),
            pairer: Stalling(pairer.into()),
            depuncturer: Stalling(depuncturer(code)),
            trellis: Stalling(trellis(code)),
        })
    }

    /// At most so many cycles lie between the first beat in and the first bit out.
    pub fn latency(code: &InnerCode) -> usize {
        let (blocks, cycles) = match code.viterbi {
            Viterbi::Parallel => (4, ParallelTrellis::LATENCY),
            Viterbi::Serial => (3, SerialTrellis::CYCLES),
        };
        let values =
            code.rate.channel_bits(blocks * code.traceback() as u64 + 1).next_multiple_of(2) as usize;
        (values / code.beat_values - 1) * cycles_per_beat(code) + 1 + depuncturer(code).latency() + cycles
    }
}

impl Logic for SoftDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.reset.next = self.io.reset.val();
        self.domain.advance.next = self.io.output.ready.val();
        Stream::join(&mut self.io.input, &mut self.pairer.beats);
        self.io.input.ready.next = self.pairer.beats.ready.val() & self.io.output.ready.val();
        Stream::join(&mut self.pairer.pairs, &mut self.depuncturer.input);
        Stream::join(&mut self.depuncturer.output, &mut self.trellis.branches);
        self.io.output.valid.next = self.trellis.decoded.valid.val();
        self.io.output.payload.next = self.trellis.decoded.bits.val();
    }
}
