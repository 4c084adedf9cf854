//! The chain of a receiver whose frames may stop and start.
//!
//! ```text
//! line -> front -> queue -> decoder -> back -> messages
//!           +------------ notes --------^
//! ```

use super::queue::FrameQueue;
use super::records::{Decoded, LineBeat, Slice, Symbols};
use crate::hdl::prelude::*;

/// The ports of a link's receiver. It takes a beat of the `line` every cycle. `docs/links.md` describes its flags.
#[derive(LogicBlock, Default)]
pub struct ReceiverPorts {
    pub reset: Flag<In>,
    pub line: LineBeat<In>,
    pub messages: Stream<Decoded, Out>,
    pub locked: Flag<Out>,
    pub inverted: Flag<Out>,
    pub overflow: Flag<Out>,
    pub inner_locked: Flag<Out>,
    _latency: usize,
}

impl_ports!(ReceiverPorts);

impl ReceiverPorts {
    pub fn new(line: &LineBeat, messages: &Decoded, latency: usize) -> Self {
        Self {
            line: line.wire(),
            messages: messages.stream(),
            inner_locked: flag().only_if(false).wire(),
            _latency: latency,
            ..Self::default()
        }
    }

    pub fn with_inner_lock(self) -> Self {
        Self { inner_locked: flag().wire(), ..self }
    }

    /// From the beat of the line that settles a frame, to its first beat out.
    pub fn latency(&self) -> usize {
        self._latency
    }
}

/// A decoder, and the room that a receiver has to leave around it.
pub struct DecoderStage {
    pub stage: StreamStage<Symbols, Decoded>,
    /// The fewest beats that can wait for it.
    pub queued_beats: usize,
    pub ram_registers: usize,
    /// The most frames between the queue's input and its output.
    pub frames: usize,
}

/// The ports of a front, which finds the frames of a line and never stalls. `notes` are on the last approved frame.
#[derive(LogicBlock)]
pub struct FrontPorts {
    pub line: LineBeat<In>,
    pub slice: Slice<Out>,
    pub notes: Bus<Out>,
    pub locked: Flag<Out>,
    pub inverted: Flag<Out>,
}

impl_ports!(FrontPorts);

impl FrontPorts {
    pub fn new(line: &LineBeat, slice: &Slice, notes: &Bus) -> Self {
        let (locked, inverted) = (flag().wire(), flag().wire());
        Self { line: line.wire(), slice: slice.wire(), notes: notes.untimed().wire(), locked, inverted }
    }
}

/// The ports of a back, which makes messages of a decoder's `words`.
///
/// `notes` are on a frame that the queue has just `kept`. That keeps none unless there is `room` for its notes.
#[derive(LogicBlock, Default)]
pub struct BackPorts {
    pub notes: Bus<In>,
    pub kept: Flag<In>,
    pub room: Flag<Out>,
    pub words: Stream<Decoded, In>,
    pub messages: Stream<Decoded, Out>,
    _latency: usize,
}

impl_ports!(BackPorts);

impl BackPorts {
    pub fn new(words: &Decoded, notes: &Bus, latency: usize) -> Self {
        Self {
            notes: notes.untimed().wire(),
            kept: flag().wire(),
            room: flag().wire(),
            words: words.stream(),
            messages: Decoded { errors: lanes(0, 0), ..words.clone() }.stream(),
            _latency: latency,
        }
    }
}

/// Finds the frames of a line, and decodes those that came whole.
///
/// Ports: [`ReceiverPorts`]. Latency the sum of its stages', a beat of the line every cycle.
#[derive(LogicBlock, Documented)]
pub struct QueuedReceiver {
    io: ReceiverPorts,
    front: Slot<FrontPorts>,
    queue: Sub<FrameQueue>,
    decoder: StreamStage<Symbols, Decoded>,
    back: Slot<BackPorts>,
}

impl_stage!(QueuedReceiver, ReceiverPorts);

impl QueuedReceiver {
    pub fn slot(
        front: Slot<FrontPorts>,
        decoder: DecoderStage,
        back: Slot<BackPorts>,
    ) -> Slot<ReceiverPorts> {
        let (slice, beat) = (front.slice.shape(), decoder.stage.input.shape());
        let queue = FrameQueue::new(&slice, &beat, decoder.queued_beats, decoder.ram_registers);
        let latency = front.slice.cycle() + queue.latency() + decoder.stage.latency() + back._latency;
        let io = ReceiverPorts::new(&front.line.shape(), &back.messages.shape(), latency);
        Slot::new(Self { io, front, queue: queue.into(), decoder: decoder.stage, back }).inlined_if(true)
    }
}

impl Logic for QueuedReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        LineBeat::join(&self.io.line, &mut self.front.line);
        Slice::join(&self.front.slice, &mut self.queue.slice);
        Stream::join(&mut self.queue.frames, &mut self.decoder.input);
        Stream::join(&mut self.decoder.output, &mut self.back.words);
        Stream::join(&mut self.back.messages, &mut self.io.messages);

        self.decoder.reset.next = self.io.reset.val();
        self.back.notes.next = self.front.notes.val();
        self.back.kept.next = self.queue.kept.val();
        self.queue.room.next = self.back.room.val();
        self.io.locked.next = self.front.locked.val();
        self.io.inverted.next = self.front.inverted.val();
        self.io.overflow.next = self.queue.overflow.val();
    }
}
