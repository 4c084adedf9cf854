//! A marker that is part of the message.

use crate::hdl::prelude::*;
use crate::link::protocol::LineFormat;
use crate::link::stages::Symbols;

/// Writes the marker over the start of each group's first message. One that ends within the marker is drawn out.
///
/// Ports: [`StreamPorts`]. No latency, a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct MarkerStamper {
    io: StreamPorts<Symbols>,
    /// The beats of the marker that have left.
    stamped: Reg,
    beats: PeriodCounter,
    frames: PeriodCounter,
    /// The message has ended and the marker has not, so its last beat waits.
    is_drawn_out: Flag<Local>,
    was_drawn_out: Register<Strobe>,
    step: Flag<Local>,
    /// The marker's symbols, and the beat in which each lies.
    marker: Const<Lanes>,
    places: Const<Lanes>,
    length: Const<Number>,
    marker_beats: Const<Number>,
    lanes: Const<Number>,
}

impl_stage!(MarkerStamper, StreamPorts<Symbols>);

impl MarkerStamper {
    pub fn stage(beat: &Symbols, format: &LineFormat) -> StreamStage<Symbols> {
        let (marker, lanes) = (format.inside_marker(), beat.symbols.lanes());
        let marker_beats = marker.len().div_ceil(lanes);
        Slot::new(Self {
            io: StreamPorts::new(beat, beat, 0),
            stamped: number(bits_for(marker_beats)).reset_to(0).register(),
            beats: PeriodCounter::new(format.message_length().div_ceil(lanes)),
            frames: PeriodCounter::new(format.group()),
            places: (0..marker.len()).map(|at| (at / lanes) as u32).collect(),
            length: marker.len().into(),
            marker: marker.into_iter().collect(),
            marker_beats: marker_beats.into(),
            lanes: lanes.into(),
            ..Self::default()
        })
    }
}

impl Logic for MarkerStamper {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_drawn_out.next =
            self.io.input.payload.last.val() & (self.stamped.q.val() < self.marker_beats.val() - 1);
        self.io.output.valid.next = self.io.input.valid.val();
        self.io.input.ready.next = self.io.output.ready.val() & !self.is_drawn_out.val();
        self.io.output.payload.last.next = self.io.input.payload.last.val() & !self.is_drawn_out.val();
        self.io.output.payload.symbols.next =
            self.io.input.payload.symbols.val() * !self.was_drawn_out.q.val();
        for at in 0..self.length.index() {
            if self.stamped.q.val() == self.places[at].val() {
                self.io.output.payload.symbols[at - at / self.lanes.index() * self.lanes.index()].next =
                    self.marker[at].val();
            }
        }

        self.step.next = self.io.input.valid.val() & self.io.output.ready.val();
        self.beats.step.next = self.step.val();
        self.frames.step.next = self.step.val() & (self.io.output.payload.last.val() | self.beats.last.val());
        self.beats.clear.next = self.frames.step.val();
        if self.step.val() {
            self.was_drawn_out.d.next = self.is_drawn_out.val();
        }
        if self.frames.step.val() & self.frames.last.val() {
            self.stamped.d.next = 0.into();
        } else if self.step.val() & (self.stamped.q.val() != self.marker_beats.val()) {
            self.stamped.d.next = self.stamped.q.val() + 1;
        }
    }
}
