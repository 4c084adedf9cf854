//! Pipeline registers.

use rust_hdl::prelude::Probe;

use super::prelude::*;
use super::register::Edge;

/// `q` is `d`, some cycles later. With no cycles it is a wire.
///
/// It moves in the cycles in which `enable` is set, and `reset` zeroes it. Both may be left open.
pub struct Delay<T: Value> {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub enable: Flag<In>,
    pub d: Net<In, T>,
    pub q: Net<Out, T>,
    at: Vec<Register<T>>,
    zero: Const<T>,
    edge: Edge,
    changed: bool,
}

impl<T: Value> Shape<T> {
    pub fn delay(&self, cycles: usize) -> Delay<T> {
        Delay {
            clock: clock_in(),
            reset: flag().tied(false),
            enable: flag().tied(true),
            d: self.wire(),
            q: self.wire(),
            at: (0..cycles).map(|_| self.register()).collect(),
            zero: Const::new(self.masks.len(), T::zero(&self.masks)),
            edge: Edge::default(),
            changed: false,
        }
    }
}

impl<T: Value> Logic for Delay<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.q.next = self.d.val();
        for i in 0..self.at.len() {
            self.at[i].clock.next = self.clock.val();
            if self.reset.val() {
                self.at[i].d.next = self.zero.val();
            } else if self.enable.val() {
                self.at[i].d.next = self.q.val();
            } else {
                self.at[i].d.next = self.at[i].q.val();
            }
            self.q.next = self.at[i].q.val();
        }
    }
}

impl<T: Value> Delay<T> {
    /// What a rising edge does.
    fn shift(&mut self) {
        self.update();
        self.at.iter_mut().for_each(Register::capture);
        let last = &self.at[self.at.len() - 1];
        self.q.next.clone_from(&last.q.next);
        self.changed = last.has_changed();
    }
}

/// Written out so that the simulator runs the update only on an edge, unless the delay is a wire.
impl<T: Value> Block for Delay<T> {
    #[inline]
    fn connect_all(&mut self) {
        if !self.at.is_empty() {
            self.shift();
        }
    }

    #[inline]
    fn update_all(&mut self) {
        self.changed = false;
        if self.at.is_empty() {
            if self.d.has_changed() {
                self.d.update_all();
                self.update();
                self.changed = true;
            }
        } else if self.edge.rose(&self.clock) {
            self.shift();
        }
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        let fields: [(&str, &dyn Block); 7] = [
            ("clock", &self.clock),
            ("reset", &self.reset),
            ("enable", &self.enable),
            ("d", &self.d),
            ("q", &self.q),
            ("at", &self.at),
            ("zero", &self.zero),
        ];
        fields.iter().for_each(|(name, field)| field.accept(name, probe));
        probe.visit_end_scope(name, self);
    }
}
