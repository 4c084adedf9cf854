//! XOR with a fixed sequence.

use super::records::Symbols;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::scrambler::Scrambler;

/// `q` is `d` XORed with the next bits of a sequence, so it scrambles and descrambles alike.
///
/// `step` moves the sequence on by one beat. `rewind` wins over it, and returns it to its start, as a reset does.
/// No latency, a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct AdditiveScrambler {
    pub d: Bus<In>,
    pub step: Flag<In>,
    pub rewind: Flag<In>,
    pub q: Bus<Out>,
    state: Regs,
    mask: Sub<Matrix>,
    next_state: Sub<Matrix>,
    /// Puts zeros before the sequence.
    lead: Lookback,
    late_mask: Bus<Local>,
    start: Const<Number>,
}

impl AdditiveScrambler {
    /// For beats of these `symbols`, each of which takes its highest bit first. Without a `sequence` it is a wire.
    pub fn new(sequence: Option<Scrambler>, symbols: &Bus) -> Self {
        let (state, m) =
            (lanes(1, sequence.map_or(0, Scrambler::state_bits)), symbols.bits() / symbols.lanes());
        // The symbol that comes so many after a state, and the state before it.
        let after = |mut state: u32, symbols: usize| {
            let Some(sequence) = sequence else { return (0, 0) };
            (0..symbols).for_each(|_| _ = sequence.take(&mut state, m));
            (sequence.take(&mut state.clone(), m), state)
        };
        let (start, is_present) = (sequence.map_or(0, Scrambler::start), sequence.is_some());
        let mask = Matrix::linear(symbols, &state, |lane, _, state| after(state, lane).0);
        let next_state = Matrix::linear(&state, &state, |_, _, state| after(state, symbols.lanes()).1);
        Self {
            d: symbols.wire(),
            step: flag().wire(),
            rewind: flag().wire(),
            q: symbols.wire(),
            state: state.reset_to(start).register(),
            mask: Sub::from(mask).only_if(is_present),
            next_state: Sub::from(next_state).only_if(is_present),
            lead: Lookback::new(symbols, 0),
            late_mask: symbols.untimed().wire(),
            start: (start as usize).into(),
        }
    }

    /// The same with a sequence that starts so many `symbols` late.
    pub fn sparing(self, symbols: usize) -> Self {
        let has_sequence = self.state.q.shape().bits() > 0;
        Self { lead: Lookback::new(self.late_mask.shape(), if has_sequence { symbols } else { 0 }), ..self }
    }
}

impl Logic for AdditiveScrambler {
    #[hdl_gen]
    fn update(&mut self) {
        self.mask.x.next = self.state.q.val();
        self.next_state.x.next = self.state.q.val();
        self.lead.d.next = self.mask.y.val();
        self.lead.step.next = self.step.val();
        self.lead.clear.next = self.rewind.val();
        self.late_mask.next = self.lead.q.val();
        self.q.next = self.d.val() ^ self.late_mask.val();
        if self.rewind.val() {
            self.state.d[0].next = self.start.val();
        } else if self.step.val() {
            self.state.d.next = self.next_state.y.val();
        }
    }
}

/// Scrambles each frame of a stream from its start.
///
/// Ports: [`StreamPorts`]. No latency, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct FrameScrambler {
    io: StreamPorts<Symbols>,
    scrambler: Sub<AdditiveScrambler>,
    /// Lanes that hold a symbol in a frame's last beat.
    last_lanes: Const<Number>,
}

impl_stage!(FrameScrambler, StreamPorts<Symbols>);

impl FrameScrambler {
    /// For frames of `length` symbols, of which the first are `spared`.
    pub fn stage(beat: &Symbols, sequence: Scrambler, spared: usize, length: usize) -> StreamStage<Symbols> {
        Slot::new(Self {
            io: StreamPorts::new(beat, beat, 0),
            scrambler: Sub::inlined(AdditiveScrambler::new(Some(sequence), &beat.symbols).sparing(spared)),
            last_lanes: ((length - 1) % beat.symbols.lanes() + 1).into(),
        })
    }
}

impl Logic for FrameScrambler {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.input, &mut self.io.output);
        self.scrambler.d.next = self.io.input.payload.symbols.val();
        self.scrambler.step.next = self.io.input.valid.val() & self.io.output.ready.val();
        self.scrambler.rewind.next = self.scrambler.step.val() & self.io.input.payload.last.val();
        for lane in 0..self.scrambler.q.len() {
            self.io.output.payload.symbols[lane].next = self.scrambler.q[lane].val()
                * (!self.io.input.payload.last.val() | (self.last_lanes.val() > lane));
        }
    }
}
