//! Lanes past the end of a bus.

use rsfec::internals::hdl::prelude::*;

use crate::support::blocks::{bus, symbols};

/// Copies the first `count` lanes of three onto a bus of two.
#[derive(LogicBlock)]
struct Narrower {
    d: Bus<In>,
    count: Wire<In>,
    q: Bus<Out>,
}

impl Logic for Narrower {
    #[hdl_gen]
    fn update(&mut self) {
        self.q.next = 0.into();
        for i in 0..self.d.len() {
            if self.count.val() > i {
                self.q[i].next = self.d[i].val();
            }
        }
    }
}

fn narrowed(count: u32) -> Vec<u16> {
    let mut block =
        Narrower { d: lanes(3, 4).wire(), count: number(2).tied(Number(count)), q: lanes(2, 4).wire() };
    block.d.next = bus(&[5, 6, 0]);
    settle(&mut block);
    tick(&mut block);
    settle(&mut block);
    symbols(block.q.val())
}

#[test]
fn a_branch_that_is_not_taken_may_name_a_lane_past_the_end() {
    assert_eq!(narrowed(1), [5, 0]);
    assert_eq!(narrowed(2), [5, 6]);
}

#[test]
#[should_panic(expected = "a lane past the end of a bus was assigned")]
fn a_lane_past_the_end_cannot_be_assigned() {
    narrowed(3);
}
