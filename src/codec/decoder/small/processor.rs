//! The part of the small decoder that finds the errors.

use super::assembler::Program;
use super::datapath::Datapath;
use super::judge::Judge;
use super::records::{Command, Events, Moves, Place};
use super::sequencer::Sequencer;
use crate::codec::framing::status::Verdicts;
use crate::codec::prelude::*;

/// Finds the errors and the verdicts of a stored frame with one multiplier, and keeps them.
///
/// After `start`, it `moves` through the frame. `received` and `erased` are those at `place`, a cycle later. Once it
/// is done, so is `error`, on a pipeline that stalls. Latency at most [`Processor::latency`], a frame at a time.
#[derive(LogicBlock, Default, Documented)]
pub struct Processor {
    pub start: Flag<In>,
    pub moves: Moves<Out>,
    pub place: Place<In>,
    pub last_symbol: Flag<In>,
    pub last_word: Flag<In>,
    pub received: Bus<In>,
    pub erased: Flag<In>,
    pub error: Bus<Out>,
    pub verdicts: Verdicts<Out>,
    sequencer: Sub<Sequencer>,
    inwards: Sub<Matrix>,
    datapath: Sub<Datapath>,
    outwards: Sub<Matrix>,
    judge: Sub<Judge>,
    row: Delay<Wire>,
    errors: Sub<Ram>,
    index_bits: Const<Number>,
}

impl Processor {
    pub fn new(frame: &FrameFormat, program: &Program, most: MostChanges) -> Self {
        let (word, symbol, place) = (&frame.word, frame.symbols(), Place::new(frame));
        let sequencer = Sequencer::new(program, word.code.m());
        let datapath = Datapath::new(word.field(), &sequencer.command.shape());
        let judge = Judge::new(word, &datapath.events.shape(), most);
        let errors = Ram::new(&symbol, word.turns << place.index.bits(), 0).with_stalling_reads();
        Self {
            place: place.wire(),
            received: symbol.wire(),
            error: symbol.wire(),
            verdicts: judge.verdicts.shape().wire(),
            sequencer: sequencer.into(),
            inwards: Matrix::linear(&symbol, &symbol, |_, _, x| word.inwards(x).into()).into(),
            datapath: datapath.into(),
            outwards: Matrix::linear(&symbol, &symbol, |_, _, x| word.outwards(x).into()).into(),
            judge: judge.into(),
            row: errors.read_address.shape().delay(1),
            errors: errors.into(),
            index_bits: place.index.bits().into(),
            ..Self::default()
        }
    }

    /// From `start` to the verdicts: the program for each word, and a cycle each in the datapath and the judge.
    pub fn latency(frame: &FrameFormat, program: &Program) -> usize {
        frame.depth() * program.cycles() + 2
    }
}

impl Logic for Processor {
    #[hdl_gen]
    fn update(&mut self) {
        self.judge.nonzero.next = self.datapath.a.val().any();
        self.sequencer.start.next = self.start.val();
        self.sequencer.conditions.nonzero.next = self.judge.nonzero.val();
        self.sequencer.conditions.erased.next = self.erased.val();
        self.sequencer.conditions.last_symbol.next = self.last_symbol.val();
        self.sequencer.conditions.last_word.next = self.last_word.val();
        Moves::join(&self.sequencer.moves, &mut self.moves);

        Command::join(&self.sequencer.command, &mut self.datapath.command);
        self.inwards.x.next = self.received.val();
        self.datapath.received.next = self.inwards.y[0].val();
        self.datapath.swap.next = self.judge.swap.val();
        self.outwards.x[0].next = self.datapath.a.val();

        Events::join(&self.datapath.events, &mut self.judge.events);
        self.judge.value.next = self.outwards.y[0].val();
        Verdicts::join(&self.judge.verdicts, &mut self.verdicts);

        self.row.d.next = (self.place.turn.val() << self.index_bits.val()) | self.place.index.val();
        self.errors.write[0].next = self.datapath.events.error.val().into();
        self.errors.write_address.next = self.row.q.val();
        self.errors.d.next = self.outwards.y.val();
        self.errors.read_address.next = self.row.d.val();
        self.error.next = self.errors.q.val();
    }
}
