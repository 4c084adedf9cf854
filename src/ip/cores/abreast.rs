//! A frame that is too wide for one core's wires: each of its words gets a whole core.
//!
//! ```text
//!           +-> core 0 --+-------------------------------> tdata
//! s_axis ---+-> core 1 --|-+----------------------------->
//!           +-> ...      | |
//!                        +-+-> crossing -> sum -> outlet -> tuser
//! ```
//!
//! All cores see the same handshakes, so they keep step with no wire between them. A stall reaches every register
//! of an output pipeline at once, and that wire then stays within one core. Only the words' statuses cross the
//! chip, a few cycles before their beats.

use super::ports::Ports;
use super::shell::Shell;
use crate::codec::framing::counters::{Counters, Counts};
use crate::codec::framing::status::{Status, StatusEncoder, Verdicts, FLAG_BITS};
use crate::codec::prelude::*;

/// A Reed-Solomon core with an AXI4-Stream on each side, made of one core for each word of a frame.
///
/// Ports: [`Ports`]. Latency and rate: those of each of its cores.
#[derive(LogicBlock, Documented)]
pub struct Abreast {
    domain: Domain,
    io: Ports,
    /// Sealed, or synthesis would merge their equal registers.
    core: Vec<Slot<Ports>>,
    crossing: Stalling<Delay<Verdicts>>,
    misframed: Stalling<Delay<Flag>>,
    encoder: Stalling<Sub<StatusEncoder>>,
    outlet: StreamStage<Status>,
    counters: Sub<Counters>,
    cores: Const<Number>,
    flag_bits: Const<Number>,
    free_running: Const<bool>,
}

impl_stage!(Abreast, Ports);

impl Abreast {
    /// The cycles from the statuses of so many words to that of their frame.
    pub fn status_lead(words: usize, most: MostChanges) -> usize {
        StatusEncoder::new(&Verdicts::new(words, most).at(1), most).status.cycle()
    }

    pub fn new(io: Ports, cores: Vec<Shell>, most: MostChanges) -> Self {
        let crossing = Verdicts::new(cores.len(), most).at(0).delay(1);
        let encoder = StatusEncoder::new(&crossing.q.shape(), most);
        let (status, counts) = (encoder.status.shape(), io.counters.shape());
        Self {
            domain: Domain::default(),
            cores: cores.len().into(),
            core: cores.into_iter().map(|core| Slot::new(core).sealed()).collect(),
            crossing: Stalling(crossing),
            misframed: Stalling(flag().delay(1)),
            encoder: Stalling(encoder),
            outlet: Skid::stage(&status),
            counters: Sub::from(Counters::new(&counts, &status, most)).only_if(counts.words.bits() > 0),
            flag_bits: FLAG_BITS.into(),
            free_running: (!io.m_axis.can_stall()).into(),
            io,
        }
    }
}

impl Logic for Abreast {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.clock.next = self.io.clk.val();
        self.domain.reset.next = self.io.rst.val();
        self.domain.advance.next = self.outlet.input.ready.val();

        for i in 0..self.core.len() {
            self.core[i].rst.next = self.io.rst.val();
            self.core[i].s_axis.valid.next = self.io.s_axis.valid.val();
            self.core[i].s_axis.tlast.next = self.io.s_axis.tlast.val();
            self.core[i].s_axis.tid.next = self.io.s_axis.tid.val();
            self.core[i].bypass.next = self.io.bypass.val();
            self.core[i].m_axis.ready.next = self.io.m_axis.ready.val();
            for lane in 0..self.core[0].s_axis.tdata.len() {
                self.core[i].s_axis.tdata[lane].next =
                    self.io.s_axis.tdata[lane * self.cores.index() + i].val();
                self.io.m_axis.tdata[lane * self.cores.index() + i].next =
                    self.core[i].m_axis.tdata[lane].val();
                self.io.m_axis.tkeep[lane * self.cores.index() + i].next =
                    self.core[i].m_axis.tkeep[lane].val();
            }
            for lane in 0..self.core[0].s_axis.tuser.len() {
                self.core[i].s_axis.tuser[lane].next =
                    self.io.s_axis.tuser[lane * self.cores.index() + i].val();
            }
            for lane in 0..self.core[0].m_axis.error.len() {
                self.io.m_axis.error[lane * self.cores.index() + i].next =
                    self.core[i].m_axis.error[lane].val();
            }
            self.crossing.d.failed[i].next = self.core[i].leaving.status.val() & 1;
            self.crossing.d.symbols[i].next = self.core[i].leaving.status.val() >> self.flag_bits.val();
            self.crossing.d.bits[i].next = self.core[i].leaving.changed_bits.val();
        }
        // The first core's timing stands for all.
        self.io.s_axis.ready.next = self.core[0].s_axis.ready.val();
        self.io.m_axis.valid.next = self.core[0].m_axis.valid.val();
        self.io.m_axis.tlast.next = self.core[0].m_axis.tlast.val();
        self.io.m_axis.tid.next = self.core[0].m_axis.tid.val();
        self.misframed.d.next = self.core[0].leaving.status.val().get_bit(1);

        Verdicts::join(&self.crossing.q, &mut self.encoder.verdicts);
        self.encoder.misframed.next = self.misframed.q.val();
        self.encoder.shown.next = true;
        Status::join(&self.encoder.status, &mut self.outlet.input.payload);
        self.outlet.input.valid.next = self.core[0].leaving.valid.val();
        self.outlet.output.ready.next = self.free_running.val() | self.io.m_axis.ready.val();
        self.io.m_axis.tuser.next = self.outlet.output.frame.val();
        self.io.m_axis.word_status.next = self.outlet.output.words.val();
        self.io.m_axis.changed_bits.next = self.outlet.output.bits.val();

        self.counters.reading.snapshot.next = self.io.counters_snapshot.val().any();
        self.counters.reading.clear.next = self.io.counters_clear.val().any();
        self.counters.frame.next =
            self.outlet.input.valid.val() & self.core[0].leaving.last.val() & self.outlet.input.ready.val();
        Status::join(&self.encoder.status, &mut self.counters.status);
        Counts::join(&self.counters.counts, &mut self.io.counters);
    }
}
