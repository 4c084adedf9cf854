//! Queues and delays, against plain Rust.

use std::collections::VecDeque;

use rand::Rng;
use rsfec::internals::hdl::{
    clock_cycle, lanes, number, reset, settle, Fifo, History, Hold, Number, PingPong, Skid,
};

use crate::support::blocks::{bus, symbols};
use crate::support::words::seeded;

#[test]
fn a_fifo_keeps_order_when_full_and_when_empty() {
    let random = &mut seeded(1);
    for depth in [2, 3, 4, 7] {
        let (mut fifo, mut model, mut popped) = (Fifo::new(&lanes(1, 12), depth), VecDeque::new(), 0);
        reset(&mut fifo);
        for value in 0..1000 {
            fifo.push.next = model.len() < depth && random.gen();
            fifo.oldest.ready.next =
                fifo.oldest.valid.val() && random.gen_ratio(1 + value as u32 / 100 % 3, 4);
            fifo.d.next = bus(&[value]);
            if fifo.oldest.ready.next {
                assert_eq!(symbols(fifo.oldest.payload.val()), [model.pop_front().unwrap()]);
                popped += 1;
            }
            model.extend(fifo.push.next.then_some(value));
            clock_cycle(&mut fifo);
        }
        assert!(popped > 200);
    }
}

#[test]
fn a_skid_buffer_passes_every_beat_once() {
    let (random, mut skid) = (&mut seeded(2), Skid::stage(&lanes(1, 12)));
    let (mut sent, mut received) = (0, 0);
    reset(&mut skid);
    for _ in 0..1000 {
        (skid.input.payload.next, skid.input.valid.next, skid.output.ready.next) =
            (bus(&[sent]), random.gen(), random.gen());
        sent += u16::from(skid.input.valid.next && skid.input.ready.val());
        if skid.output.valid.val() && skid.output.ready.next {
            assert_eq!(symbols(skid.output.payload.val()), [received]);
            received += 1;
        }
        clock_cycle(&mut skid);
    }
    assert!(received > 300 && sent - received <= 2);
}

#[test]
fn a_ping_pong_buffer_keeps_step_with_a_skid_buffer() {
    let (random, mut taken) = (&mut seeded(3), 0);
    let mut both = [Skid::stage(&lanes(2, 12)), PingPong::stage(&lanes(2, 12))];
    for cycle in 0..3000 {
        let (valid, ready) =
            (random.gen_ratio(1 + cycle / 100 % 4, 4), random.gen_ratio(1 + cycle / 400 % 4, 4));
        let [skid, ping_pong] = both.each_mut().map(|stage| {
            if cycle % 701 == 0 {
                reset(stage);
            }
            (stage.input.payload.next, stage.input.valid.next, stage.output.ready.next) =
                (bus(&[cycle as u16, 4095 - cycle as u16]), valid, ready);
            clock_cycle(stage);
            (stage.input.ready.val(), stage.output.valid.val().then(|| symbols(stage.output.payload.val())))
        });
        assert_eq!(ping_pong, skid, "{cycle}");
        taken += usize::from(skid.1.is_some());
    }
    assert!(taken > 1500);
}

#[test]
fn a_hold_shows_each_value_on_time_and_for_its_whole_spacing() {
    for (cycles, spacing) in (1..9).flat_map(|cycles| (1..5).map(move |spacing| (cycles, spacing))) {
        let (mut history, mut hold) = (History::new(cycles), Hold::new(&number(8), cycles, spacing));
        for now in 0..30 {
            (history.pulse.next, hold.d.next) = (now % spacing == 0, Number::from(now));
            settle(&mut history);
            hold.pulses.next = history.pulses.val();
            if let Some(then) = usize::checked_sub(now, cycles) {
                assert_eq!(hold.q.val(), then - then % spacing);
            }
            clock_cycle(&mut hold);
            clock_cycle(&mut history);
        }
    }
}
