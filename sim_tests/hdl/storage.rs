//! Queues and delays, against plain Rust.

use std::collections::VecDeque;

use rand::Rng;
use rsfec::internals::hdl::{lanes, word, Echo, Fifo, Skid, Word};
use rsfec::internals::settle;

use crate::support::blocks::{bus, symbols, tick};
use crate::support::words::seeded;

#[test]
fn a_fifo_keeps_order_when_full_and_when_empty() {
    let random = &mut seeded(1);
    for depth in [2, 3, 4, 7] {
        let (mut fifo, mut model, mut popped) = (Fifo::new(&lanes(1, 12), depth), VecDeque::new(), 0);
        fifo.reset.next = true;
        tick!(fifo);
        fifo.reset.next = false;
        for value in 0..1000 {
            fifo.push.next = model.len() < depth && random.gen();
            fifo.pop.next = fifo.valid.val() && random.gen_ratio(1 + value as u32 / 100 % 3, 4);
            fifo.d.next = bus(&[value]);
            if fifo.pop.next {
                assert_eq!(symbols(fifo.q.val()), [model.pop_front().unwrap()]);
                popped += 1;
            }
            model.extend(fifo.push.next.then_some(value));
            tick!(fifo);
        }
        assert!(popped > 200);
    }
}

#[test]
fn a_skid_buffer_passes_every_beat_once() {
    let (random, mut skid) = (&mut seeded(2), Skid::new(&lanes(1, 12)));
    let (mut sent, mut received) = (0, 0);
    skid.reset.next = true;
    tick!(skid);
    skid.reset.next = false;
    for _ in 0..1000 {
        (skid.d.next, skid.d_valid.next, skid.ready.next) = (bus(&[sent]), random.gen(), random.gen());
        sent += u16::from(skid.d_valid.next && skid.advance.val());
        if skid.valid.val() && skid.ready.next {
            assert_eq!(symbols(skid.q.val()), [received]);
            received += 1;
        }
        tick!(skid);
    }
    assert!(received > 300 && sent - received <= 2);
}

#[test]
fn a_hold_shows_each_value_on_time_and_for_its_whole_spacing() {
    for (cycles, spacing) in (1..9).flat_map(|cycles| (1..5).map(move |spacing| (cycles, spacing))) {
        let (mut echo, mut hold) = (Echo::new(cycles), word(8).hold(cycles, spacing));
        for now in 0..30 {
            (echo.pulse.next, hold.d.next) = (now % spacing == 0, Word::from(now));
            settle(&mut echo);
            hold.pulses.next = echo.pulses.val();
            if let Some(then) = usize::checked_sub(now, cycles) {
                assert_eq!(hold.q.val(), then - then % spacing);
            }
            tick!(hold);
            tick!(echo);
        }
    }
}
