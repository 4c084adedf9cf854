//! Putting back the channel bits that were not sent.

use super::code::{InnerCode, InnerRate};
use super::records::Pair;
use crate::hdl::prelude::*;

/// The stage that makes branches of the line's pairs. At rate 1/2 they are the same.
pub fn depuncturer(code: &InnerCode) -> StreamStage<Pair> {
    match code.rate {
        InnerRate::Half => StreamStage::through(&Pair::new(code)),
        _ => Slot::new(Depuncturer::new(code)),
    }
}

/// Deals the values of each pair to X and Y by the puncturing pattern. One that was not sent has no magnitude, and so
/// costs no path anything.
///
/// Ports: [`StreamPorts`]. Latency one cycle to a pair's first value, a value every cycle.
#[derive(LogicBlock, Default, Documented)]
struct Depuncturer {
    io: StreamPorts<Pair>,
    pair: Register<Pair>,
    has_pair: Register<Strobe>,
    at_second: Register<Strobe>,
    /// The X of a step whose Y is sent too.
    waiting: Delay<Wire>,
    place: Counter,
    value: Wire<Local>,
    is_y: Flag<Local>,
    ends_step: Flag<Local>,
    ys: Const<Lanes>,
    ends: Const<Lanes>,
    period: Const<Number>,
}

impl_stage!(Depuncturer, StreamPorts<Pair>);

impl Depuncturer {
    fn new(code: &InnerCode) -> Self {
        let (pair, pattern) = (Pair::new(code), code.rate.pattern());
        let value = number(pair.values.bits() / 2);
        Self {
            io: StreamPorts::new(&pair, &pair, 2),
            pair: pair.register(),
            waiting: value.delay(1),
            place: Counter::new(pattern.len()),
            value: value.wire(),
            ys: pattern.iter().map(|sent| sent.polynomial == 1).collect(),
            ends: pattern.iter().map(|sent| sent.ends_step).collect(),
            period: pattern.len().into(),
            ..Self::default()
        }
    }
}

impl Logic for Depuncturer {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_y.next = false;
        self.ends_step.next = false;
        for place in 0..self.period.index() {
            if self.place.value.val() == place {
                self.is_y.next = self.ys[place].val().any();
                self.ends_step.next = self.ends[place].val().any();
            }
        }
        self.value.next = self.pair.q.values[0].val();
        if self.at_second.q.val() {
            self.value.next = self.pair.q.values[1].val();
        }
        Pair::join(&self.pair.q, &mut self.io.output.payload);
        self.io.output.values[0].next = self.value.val();
        self.io.output.values[1].next = self.value.val() * self.is_y.val();
        if self.is_y.val() {
            self.io.output.values[0].next = self.waiting.q.val();
        }
        self.io.output.valid.next = self.has_pair.q.val() & self.ends_step.val();

        self.place.step.next = self.has_pair.q.val() & (self.io.output.ready.val() | !self.ends_step.val());
        self.waiting.enable.next = self.place.step.val();
        self.waiting.clear.next = self.place.step.val() & self.ends_step.val();
        self.waiting.d.next = self.value.val();
        self.at_second.d.next = self.at_second.q.val() ^ self.place.step.val();
        self.io.input.ready.next = !self.has_pair.q.val() | (self.place.step.val() & self.at_second.q.val());
        if self.io.input.ready.val() {
            Pair::join(&self.io.input.payload, &mut self.pair.d);
            self.has_pair.d.next = self.io.input.valid.val();
        }
    }
}
