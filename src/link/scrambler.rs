//! XOR with a fixed sequence.

use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::format::Scrambler;

/// `q` is `d` XORed with the next bits of a sequence, so it scrambles and descrambles alike.
///
/// `step` moves the sequence on by one beat. `rewind` wins over it, and returns it to its start, as a reset does.
/// No latency, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct AdditiveScrambler {
    pub d: Bus<In>,
    pub step: Flag<In>,
    pub rewind: Flag<In>,
    pub q: Bus<Out>,
    state: Regs,
    mask: Sub<Matrix>,
    next_state: Sub<Matrix>,
    start: Const<Number>,
}

impl AdditiveScrambler {
    /// For beats of these `symbols`, each of which takes its highest bit first. Without a `sequence` it is a wire.
    pub fn new(sequence: Option<Scrambler>, symbols: &Bus) -> Self {
        let (is_present, sequence) = (sequence.is_some(), sequence.unwrap_or(Scrambler::CCSDS));
        let (state, m) = (lanes(1, sequence.state_bits()), symbols.bits() / symbols.lanes());
        let after = |mut state: u32, symbols: usize| {
            (0..symbols).for_each(|_| _ = sequence.take(&mut state, m));
            state
        };
        let mask =
            Matrix::linear(symbols, &state, |lane, _, state| sequence.take(&mut after(state, lane), m));
        let next_state = Matrix::linear(&state, &state, |_, _, state| after(state, symbols.lanes()));
        Self {
            d: symbols.wire(),
            step: flag().wire(),
            rewind: flag().wire(),
            q: symbols.wire(),
            state: lanes(1, sequence.state_bits() * usize::from(is_present))
                .reset_to(sequence.start() * u32::from(is_present))
                .register(),
            mask: Sub::from(mask).only_if(is_present),
            next_state: Sub::from(next_state).only_if(is_present),
            start: (sequence.start() as usize * usize::from(is_present)).into(),
        }
    }
}

impl Logic for AdditiveScrambler {
    #[hdl_gen]
    fn update(&mut self) {
        self.mask.x.next = self.state.q.val();
        self.next_state.x.next = self.state.q.val();
        self.q.next = self.d.val() ^ self.mask.y.val();
        if self.rewind.val() {
            self.state.d[0].next = self.start.val();
        } else if self.step.val() {
            self.state.d.next = self.next_state.y.val();
        }
    }
}
