//! The convolutional encoder.

use super::code::{InnerCode, MEMORY};
use crate::hdl::prelude::*;
use crate::link::stages::{line_beat, Symbols};

/// Gives X and Y for each bit, as far as the rate sends them. After a reset it remembers zeros.
///
/// Ports: [`StreamPorts`]. No latency, a beat of the line every cycle.
#[derive(LogicBlock, Documented)]
pub struct ConvolutionalEncoder {
    io: StreamPorts<Symbols>,
    state: Reg,
    register: Wire<Local>,
    /// X, and below it Y.
    both: Wire<Local>,
    place: Counter,
    ends_step: Flag<Local>,
    /// What each bit of the register adds to `both`, and their value for zeros.
    taps: Const<Lanes>,
    inversion: Const<Number>,
    /// For each beat of the pattern, the bits of `both` that it shifts out, and whether it is its step's last.
    shifts: Const<Lanes>,
    ends: Const<Lanes>,
    period: Const<Number>,
    beat_mask: Const<Number>,
}

impl_stage!(ConvolutionalEncoder, StreamPorts<Symbols>);

impl ConvolutionalEncoder {
    pub fn stage(bit: &Symbols, code: &InnerCode) -> StreamStage<Symbols> {
        let both = |register: usize| {
            code.taps.bits(register).into_iter().fold(0, |both, bit| both << 1 | u32::from(bit))
        };
        let beats = code.rate.pattern().split_off(code.beat_values - 1);
        Slot::new(Self {
            io: StreamPorts::new(bit, &Symbols::unframed(&line_beat(code.beat_values)), 0),
            state: number(MEMORY).reset_to(0).register(),
            register: number(MEMORY + 1).wire(),
            both: number(2).wire(),
            place: Counter::new(beats.len()),
            ends_step: flag().wire(),
            taps: (0..=MEMORY).map(|bit| both(1 << bit) ^ both(0)).collect(),
            inversion: (both(0) as usize).into(),
            shifts: beats.iter().map(|sent| sent.polynomial == 0).collect(),
            ends: beats.iter().map(|sent| sent.ends_step).collect(),
            period: beats.len().into(),
            beat_mask: ((1 << code.beat_values) - 1).into(),
        })
    }
}

impl Logic for ConvolutionalEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.register.next = (self.state.q.val() << 1) | self.io.input.symbols[0].val();
        self.both.next = self.inversion.val();
        for bit in 0..7 {
            self.both.next = self.both.val() ^ (self.taps[bit].val() * self.register.val().get_bit(bit));
        }
        self.io.output.symbols[0].next = 0.into();
        self.ends_step.next = false;
        for place in 0..self.period.index() {
            if self.place.value.val() == place {
                self.io.output.symbols[0].next =
                    (self.both.val() >> self.shifts[place].val()) & self.beat_mask.val();
                self.ends_step.next = self.ends[place].val().any();
            }
        }
        self.io.output.valid.next = self.io.input.valid.val();
        self.io.input.ready.next = self.io.output.ready.val() & self.ends_step.val();
        self.place.step.next = self.io.input.valid.val() & self.io.output.ready.val();
        if self.place.step.val() & self.ends_step.val() {
            self.state.d.next = self.register.val();
        }
    }
}
