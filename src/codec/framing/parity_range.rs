//! Whether a frame can have the parity that it claims.

use crate::codec::prelude::*;

/// `fits` says that `parity` is in range, and leaves a message in words that end with this beat.
///
/// `index` is the beat's place in its word, and `keep` its lanes. Combinational.
#[derive(LogicBlock, Default, Documented)]
pub struct ParityRange {
    pub parity: Wire<In>,
    pub index: Wire<In>,
    pub keep: Bus<In>,
    pub fits: Flag<Out>,
    beyond: Bus<Local>,
    parities: Const<Lanes>,
    /// For each number of parity symbols: the beat and the lane at which the shortest word with a message ends.
    least_index: Const<Lanes>,
    least_lane: Const<Lanes>,
    cases: Const<Number>,
    variable: Const<bool>,
}

impl ParityRange {
    pub fn new(frame: &FrameFormat) -> Self {
        let word = &frame.word;
        let sent = || word.parities().map(|parity| parity - word.punctured);
        Self {
            parity: word.parity().wire(),
            index: word.beat_index().only_if(word.variable_length).wire(),
            keep: frame.flags().only_if(word.variable_length).wire(),
            fits: flag().wire(),
            beyond: frame.flags().only_if(word.variable_length).wire(),
            parities: word.parities().map(|parity| parity as u32).collect(),
            least_index: sent().map(|sent| (sent / word.lanes) as u32).collect(),
            least_lane: sent().map(|sent| (sent % word.lanes * frame.engines) as u32).collect(),
            cases: sent().count().into(),
            variable: word.variable_length.into(),
        }
    }
}

impl Logic for ParityRange {
    #[hdl_gen]
    fn update(&mut self) {
        self.fits.next = false;
        for i in 0..self.cases.index() {
            self.beyond.next = self.keep.val() >> self.least_lane[i].val();
            if self.parity.val() == self.parities[i].val() {
                self.fits.next = !self.variable.val()
                    | (self.index.val() > self.least_index[i].val())
                    | ((self.index.val() == self.least_index[i].val()) & self.beyond[0].val().any());
            }
        }
    }
}
