//! The output side of every core.

use super::{Plan, Ports};
use crate::hdl::prelude::*;

/// Packs a beat into the output register, and shows it in the shapes of the `m_axis` ports.
///
/// It takes the inputs when `valid` and `advance` are set. Latency [`Skid::LATENCY`], a beat every cycle.
#[derive(LogicBlock)]
pub struct Outlet {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub advance: Flag<Out>,
    pub valid: Flag<In>,
    pub last: Flag<In>,
    pub data: Bus<In>,
    pub errors: Bus<In>,
    pub keep: Bus<In>,
    pub id: Bus<In>,
    pub status: Wire<In>,
    pub word_status: Bus<In>,
    pub tready: Flag<In>,
    pub tvalid: Flag<Out>,
    pub tlast: Flag<Out>,
    pub tdata: Bus<Out>,
    pub terror: Bus<Out>,
    pub tkeep: Bus<Out>,
    pub tid: Bus<Out>,
    pub tuser: Wire<Out>,
    pub tword_status: Bus<Out>,
    skid: Sub<Skid>,
    keep_bytes: Const<Word>,
    errors_at: Const<Word>,
    keep_at: Const<Word>,
    id_at: Const<Word>,
    word_status_at: Const<Word>,
    status_at: Const<Word>,
    last_at: Const<Word>,
}

impl Outlet {
    pub fn new(plan: &Plan) -> Self {
        let (design, ports) = (plan.design(), Ports::new(plan));
        let (data, errors) = (design.symbols(design.lanes), design.symbols(ports.m_axis_error.len()));
        let (keep, id, word_status) = (lanes(design.lanes, 1), design.id(), ports.m_axis_word_status.shape());
        let status = ports.m_axis_tuser.shape();
        let parts = [&data, &errors, &keep, &id, word_status, &lanes(1, status.bits()), &lanes(1, 1)];
        let start = |part: usize| parts[..part].iter().flat_map(|part| part.widths()).count().into();
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            advance: flag().wire(),
            valid: flag().wire(),
            last: flag().wire(),
            data: data.wire(),
            errors: errors.wire(),
            keep: keep.wire(),
            id: id.wire(),
            status: status.wire(),
            word_status: word_status.wire(),
            tready: flag().wire(),
            tvalid: flag().wire(),
            tlast: flag().wire(),
            tdata: ports.m_axis_tdata.shape().wire(),
            terror: ports.m_axis_error.shape().wire(),
            tkeep: ports.m_axis_tkeep.shape().wire(),
            tid: id.wire(),
            tuser: status.wire(),
            tword_status: word_status.wire(),
            skid: Sub::inlined(Skid::new(&fields(parts.iter().flat_map(|part| part.widths())))),
            keep_bytes: ((1 << design.keep_bits()) - 1).into(),
            errors_at: start(1),
            keep_at: start(2),
            id_at: start(3),
            word_status_at: start(4),
            status_at: start(5),
            last_at: start(6),
        }
    }
}

impl Logic for Outlet {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, skid);
        self.skid.reset.next = self.reset.val();
        self.skid.d_valid.next = self.valid.val();
        self.skid.d.next = self.data.val()
            | (self.errors.val() << self.errors_at.val())
            | (self.keep.val() << self.keep_at.val())
            | (self.id.val() << self.id_at.val())
            | (self.word_status.val() << self.word_status_at.val());
        self.skid.d[self.status_at.index()].next = self.status.val();
        self.skid.d[self.last_at.index()].next = self.last.val().into();
        self.skid.ready.next = self.tready.val();

        self.advance.next = self.skid.advance.val();
        self.tvalid.next = self.skid.valid.val();
        self.tdata.next = self.skid.q.val();
        self.terror.next = self.skid.q.val() >> self.errors_at.val();
        for lane in 0..self.tkeep.len() {
            self.tkeep[lane].next =
                self.keep_bytes.val() * self.skid.q[self.keep_at.index() + lane].val().any();
        }
        self.tid.next = self.skid.q.val() >> self.id_at.val();
        self.tword_status.next = self.skid.q.val() >> self.word_status_at.val();
        self.tuser.next = self.skid.q[self.status_at.index()].val();
        self.tlast.next = self.skid.q[self.last_at.index()].val().any();
    }
}
