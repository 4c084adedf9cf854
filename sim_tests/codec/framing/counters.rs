//! The link counters.

use rand::Rng;
use rsfec::internals::framing::Meter;
use rsfec::internals::hdl::clock_cycle;
use rsfec::internals::{Pace, Ports};

use crate::support::bench::Bench;
use crate::support::blocks::bus;
use crate::support::traffic::{plan, random_frame};
use crate::support::words::seeded;

#[test]
fn a_meter_saturates_holds_its_snapshot_and_clears() {
    let mut meter = Meter::new(2, 3, 6);
    (meter.valid.next, meter.events.next, meter.reading.snapshot.next) = (true, bus(&[3, 2]), true);
    for cycle in 0..60u32 {
        clock_cycle(&mut meter);
        assert_eq!(meter.value.val().0, (5 * cycle.saturating_sub(1)).min(63));
    }
    (meter.reading.snapshot.next, meter.reading.clear.next) = (false, true);
    clock_cycle(&mut meter);
    assert_eq!(meter.value.val(), 63);
    (meter.reading.snapshot.next, meter.reading.clear.next) = (true, false);
    clock_cycle(&mut meter);
    assert_eq!(meter.value.val(), 5);
}

fn counters(ports: &Ports) -> Vec<u32> {
    let totals = [
        &ports.counters.words,
        &ports.counters.failed_words,
        &ports.counters.corrected_words,
        &ports.counters.corrected_symbols,
        &ports.counters.corrected_bits,
    ];
    totals.iter().map(|total| total.val().0).chain(ports.counters.histogram.val().iter()).collect()
}

#[test]
fn snapshots_taken_at_any_time_add_up_to_every_event() {
    for flags in
        ["--lanes 15", "--lanes 2 --interleave 4 --erasures", "--lanes 5 --forney shared --cut-through"]
    {
        let (plan, random) =
            (plan(&format!("decoder --n 15 --k 9 --m 4 --counters --error-values {flags}")), &mut seeded(1));
        let (depth, bins) = (plan.depth(), plan.most_changes().symbols + 1);
        let mut read = vec![0; 5 + bins];
        let mut bench = Bench::new(&plan);
        (0..60).for_each(|_| bench.driver.push(random_frame(&plan, true, random)));
        let mut idle = 0;
        while idle < 10 {
            idle += usize::from(bench.driver.is_idle());
            let reading = idle == 10 || random.gen_ratio(1, 5);
            let ports = bench.driver.ports();
            (ports.counters_snapshot.next, ports.counters_clear.next) = (reading.into(), reading.into());
            bench.step(Pace { offer: true, take: random.gen_ratio(3, 4) });
            let values = counters(bench.driver.ports());
            read.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * u32::from(reading));
        }

        let mut wanted = vec![0; 5 + bins];
        for frame in std::iter::from_fn(|| bench.driver.pop()) {
            for (index, word) in frame.words.iter().enumerate() {
                let bits = frame
                    .errors
                    .iter()
                    .skip(index)
                    .step_by(depth)
                    .map(|error| error.count_ones())
                    .sum::<u32>();
                let good = u32::from(!word.failed);
                let events = [1, 1 - good, u32::from(word.changed > 0), word.changed as u32, bits * good];
                wanted.iter_mut().zip(events).for_each(|(sum, events)| *sum += events);
                wanted[5 + word.changed] += good;
            }
        }
        assert!(wanted[..5].iter().all(|&events| events > 0));
        assert_eq!(read, wanted, "{flags}");
    }
}
