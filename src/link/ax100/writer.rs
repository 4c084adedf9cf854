//! Putting the header before each word.

use super::format::{header, HEADER_BITS, LONGEST, PARITY};
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::stages::Symbols;

const HEADER_BYTES: usize = HEADER_BITS / 8;
/// Room for the word that leaves and the next, and the fewest free rows at which the ring still takes a byte.
const ROWS: usize = 2 * LONGEST;
const SPARE: usize = 2;

/// Holds each word until its length is known, and then gives its header and its bytes.
///
/// Ports: [`StreamPorts`]. A header starts to leave two cycles after its word's last byte. A byte every cycle.
#[derive(LogicBlock, Documented)]
pub struct HeaderWriter {
    io: StreamPorts<Symbols>,
    ring: Sub<Ring<Symbols>>,
    room: Register<ResetTo<1>>,
    /// The word's bytes so far, with the one that is offered.
    counted: Reg,
    lengths: Sub<Fifo<Bus>>,
    header: Sub<Matrix>,
    /// The bytes of the header that have left.
    sent: Reg,
    in_word: Flag<Local>,
    header_bytes: Const<Number>,
}

impl_stage!(HeaderWriter, StreamPorts<Symbols>);

impl HeaderWriter {
    pub fn stage(beat: &Symbols) -> StreamStage<Symbols> {
        let (length, header_bytes) = (lanes(1, 8), lanes(HEADER_BYTES, 8));
        let header_byte =
            |byte: usize, _, length: u32| header(length) >> (8 * (HEADER_BYTES - 1 - byte)) & 0xff;
        Slot::new(Self {
            io: StreamPorts::new(beat, beat, LONGEST - 1 + Fifo::<Bus>::LATENCY),
            ring: Sub::inlined(Ring::new(beat, ROWS, SPARE, 0)),
            counted: number(8).reset_to(1).register(),
            lengths: Fifo::new(&length, ROWS.next_power_of_two() / (PARITY + 1) + 1).into(),
            header: Matrix::linear(&header_bytes, &length, header_byte).into(),
            sent: number(bits_for(HEADER_BYTES)).reset_to(0).register(),
            header_bytes: HEADER_BYTES.into(),
            room: Register::default(),
            in_word: flag().wire(),
        })
    }
}

impl Logic for HeaderWriter {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.input.ready.next = self.room.q.val();
        self.ring.write.next = self.io.input.valid.val() & self.room.q.val();
        Symbols::join(&self.io.input.payload, &mut self.ring.d);
        self.lengths.push.next = self.ring.write.val() & self.io.input.payload.last.val();
        self.lengths.d[0].next = self.counted.q.val();
        if self.ring.write.val() {
            self.counted.d.next = (self.counted.q.val() * !self.io.input.payload.last.val()) + 1;
        }

        self.header.x.next = self.lengths.oldest.payload.val();
        self.in_word.next = self.sent.q.val() == self.header_bytes.val();
        self.io.output.valid.next = self.lengths.oldest.valid.val() & self.ring.oldest.valid.val();
        self.io.output.payload.symbols.next = self.ring.oldest.payload.symbols.val();
        self.io.output.payload.last.next = self.in_word.val() & self.ring.oldest.payload.last.val();
        for byte in 0..self.header.y.len() {
            if self.sent.q.val() == byte {
                self.io.output.payload.symbols[0].next = self.header.y[byte].val();
            }
        }
        self.ring.oldest.ready.next = self.in_word.val() & self.io.output.ready.val();
        self.room.d.next = !self.ring.full.val()
            & (self.room.q.val() | (self.ring.oldest.valid.val() & self.ring.oldest.ready.val()));
        self.lengths.oldest.ready.next =
            self.io.output.valid.val() & self.io.output.ready.val() & self.io.output.payload.last.val();
        if self.lengths.oldest.ready.val() {
            self.sent.d.next = 0.into();
        } else if self.io.output.valid.val() & self.io.output.ready.val() & !self.in_word.val() {
            self.sent.d.next = self.sent.q.val() + 1;
        }
    }
}
