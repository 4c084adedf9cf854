//! Records, pipelines, resets and stalls, and the mistakes that building a block finds.

use rsfec::internals::hdl::prelude::*;

use crate::support::blocks::{bus, symbols};

record! {
    struct Sample {
        valid: Flag,
        values: Bus,
    }
}

#[derive(LogicBlock, Default, Documented)]
/// Delays a record, and can be built wrong.
struct Line {
    domain: Domain,
    reset: Flag<In>,
    advance: Flag<In>,
    d: Sample<In>,
    q: Sample<Out>,
    forgotten: Wire<Out>,
    late: Stalling<Delay<Sample>>,
}

impl Logic for Line {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.reset.next = self.reset.val();
        self.domain.advance.next = self.advance.val();
        Sample::join(&self.d, &mut self.late.d);
        Sample::join(&self.late.q, &mut self.q);
    }
}

fn sample() -> Sample {
    Sample { valid: strobe(), values: lanes(2, 8) }
}

fn line(cycles: usize, promised: usize, forgotten_bits: usize) -> Sub<Line> {
    Sub::from(Line {
        domain: Domain::default(),
        reset: flag().wire(),
        advance: flag().tied(true),
        d: sample().at(4).wire(),
        q: sample().at(4 + promised).wire(),
        forgotten: number(forgotten_bits).wire(),
        late: Stalling(sample().at(4).delay(cycles)),
    })
}

#[test]
fn a_record_is_delayed_whole_by_the_cycles_that_do_not_stall() {
    for cycles in 1..5 {
        let (mut line, mut taken) = (line(cycles, cycles, 0), vec![0; cycles]);
        for value in 1..30 {
            (line.d.valid.next, line.d.values.next) = (value % 2 == 1, bus(&[value, 2 * value]));
            line.advance.next = value % 5 != 0;
            taken.extend(line.advance.next.then_some(value));
            clock_cycle(&mut line);
            let due = taken[taken.len() - cycles];
            assert_eq!(
                (line.q.valid.val(), symbols(line.q.values.val())),
                (due % 2 == 1, vec![due, 2 * due])
            );
        }
    }
}

#[test]
fn a_reset_clears_the_strobes_even_in_a_stall_and_nothing_else() {
    let mut line = line(3, 3, 0);
    (line.d.valid.next, line.d.values.next) = (true, bus(&[7, 9]));
    (0..3).for_each(|_| clock_cycle(&mut line));
    (line.reset.next, line.advance.next) = (true, false);
    clock_cycle(&mut line);
    (line.reset.next, line.advance.next) = (false, true);
    for valid in [false, false, false, true] {
        assert_eq!((line.q.valid.val(), symbols(line.q.values.val())), (valid, vec![7, 9]));
        clock_cycle(&mut line);
    }
}

#[test]
#[should_panic(expected = "comes in cycle 6, not 7")]
fn paths_that_meet_out_of_step_fail_the_build() {
    line(2, 3, 0);
}

#[test]
#[should_panic(expected = "paths meet out of step")]
fn a_path_cannot_wait_for_an_earlier_one() {
    sample().at(4).delay_to(3);
}

#[test]
#[should_panic(expected = "nothing drives sim_tests::hdl::records::Line.forgotten")]
fn a_signal_that_nothing_drives_fails_the_build() {
    line(2, 2, 1);
}

#[test]
#[should_panic(expected = "d$values was given no shape")]
fn a_bus_that_is_left_at_its_default_fails_the_build() {
    _ = Sub::from(Line::default());
}
