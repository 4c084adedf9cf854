//! The inner code in the simulator, against the model.

use rand::Rng;
use rsfec::internals::hdl::{clock_cycle, settle, tick};
use rsfec::internals::link::inner::ViterbiModel;
use rsfec::internals::{LineBits, ModelReceiver, Plan, Ports, TransmitterDriver};
use rsfec::Viterbi;

use crate::link::line::{bits_of, good, TestLink};
use crate::support::traffic::plan;
use crate::support::words::{random_symbols, seeded};

pub const DECODERS: [&str; 6] = [
    "--line-bits 2",
    "--inner 2/3 --soft-bits 1",
    "--inner 7/8 --soft-bits 8 --inner-taps '~155,117'",
    "--line-bits 2 --soft-bits 3 --viterbi serial",
    "--inner 3/4 --viterbi serial",
    "--inner 5/6 --soft-bits 2",
];

/// With the bursts and the frames in each that reach most of their logic.
pub const RECEIVERS: [(&str, usize, usize); 5] = [
    ("--link ccsds --n 24 --k 20 --inner 1/2 --line-bits 2 --qpsk --nrzm", 10, 3),
    ("--marker faf320 --n 15 --k 11 --m 4 --inner 1/2 --soft-bits 1", 8, 8),
    ("--link ccsds --n 24 --k 20 --inner 3/4 --soft-bits 3", 3, 20),
    ("--link ccsds --n 24 --k 20 --inner 2/3 --qpsk --soft-bits 6", 3, 24),
    ("--link ccsds --n 24 --k 20 --inner 1/2 --qpsk --viterbi serial", 3, 2),
];

/// The bits that a decoder gives for `values`, and the cycle of the first. With `pauses`, both sides stall.
pub fn decode(plan: &Plan, values: &[u16], pauses: bool, mut watch: impl FnMut(&Ports)) -> (Vec<u16>, usize) {
    let (mut core, random) = (plan.build(), &mut seeded(1));
    core.rst.next = true;
    clock_cycle(&mut core);
    core.rst.next = false;
    let (mut beats, mut bits, mut first, mut quiet) =
        (values.chunks(core.s_axis.tdata.len()).peekable(), Vec::new(), None, 0);
    for cycle in 0.. {
        core.s_axis.valid.next =
            beats.peek().is_some() && (!pauses || core.s_axis.valid.next || random.gen_bool(0.5));
        beats.peek().into_iter().for_each(|beat| core.s_axis.tdata.next = beat.iter().copied().collect());
        core.m_axis.ready.next = !pauses || random.gen_bool(0.6);
        settle(&mut core);
        watch(&core);
        if core.m_axis.valid.val() && core.m_axis.ready.val() {
            bits.push(core.m_axis.tdata[0].val().0 as u16);
            first = first.or(Some(cycle));
        }
        let is_taken = beats.next_if(|_| core.s_axis.valid.val() && core.s_axis.ready.val()).is_some();
        tick(&mut core);
        core.s_axis.valid.next &= !is_taken;
        quiet += usize::from(beats.peek().is_none());
        if quiet == 300 {
            break;
        }
    }
    (bits, first.unwrap())
}

#[test]
fn both_decoders_give_the_models_bits_for_any_values_through_stalls_and_in_time() {
    for flags in DECODERS {
        let plan = plan(&format!("viterbi {flags}"));
        let inner = plan.viterbi().unwrap();
        let values = random_symbols(inner.flush_values() + 400, inner.soft_bits, &mut seeded(2));
        let (mut model, mut wanted) = (ViterbiModel::new(inner), LineBits::default());
        model.decode(&values, &mut wanted);
        wanted.truncate(inner.bits_out_after(model.steps()));
        let (bits, latency) = decode(&plan, &values, false, |_| {});
        assert!(bits == bits_of(&wanted) && bits == decode(&plan, &values, true, |_| {}).0, "{flags}");
        let slack = if inner.viterbi == Viterbi::Serial { plan.latency() / 3 } else { 1 };
        assert!(
            (plan.latency() - slack..=plan.latency()).contains(&latency),
            "{flags}: {latency}, not {}",
            plan.latency()
        );
    }
}

#[test]
fn a_receiver_gives_the_models_frames_and_lock_whatever_befalls_the_line() {
    for ((flags, bursts, frames), seed) in RECEIVERS.into_iter().zip(1..) {
        let (link, random) = (TestLink::new(flags), &mut seeded(seed));
        let values = link.troubled_values(bursts, frames, random);
        let (mut driver, mut model) = (link.driver(&[]), ModelReceiver::new(&link.line, false));
        for chunk in values.chunks(512) {
            // The driver holds the last few bits back, so the lock is compared a little late.
            driver.push(chunk, link.line.value_bits());
            while driver.queued() > 0 {
                driver.step(random.gen_bool(0.9), random.gen_bool(0.9), |_| {});
            }
            let was_locked = model.is_inner_locked();
            model.receive(chunk, link.line.value_bits());
            assert!(
                [was_locked, model.is_inner_locked()].contains(&driver.ports().inner_locked.val()),
                "{flags}"
            );
        }
        driver.finish();
        let (wanted, state) = link.model(&values);
        assert!(driver.frames == wanted && (driver.state, driver.overflows) == (state, 0), "{flags}");
        assert!(good(&wanted).len() > frames, "{flags}: {} frames", good(&wanted).len());
    }
}

#[test]
fn a_transmitter_gives_the_models_line_without_a_gap_and_through_stalls() {
    for flags in RECEIVERS
        .map(|(flags, ..)| flags)
        .into_iter()
        .chain(["--link dvb --inner 7/8", "--link dvb --inner 5/6"])
    {
        let (link, random) = (TestLink::new(flags), &mut seeded(4));
        let (transmitter, sent) = (plan(&format!("transmitter {flags}")), link.messages(3, random));
        let (mut driver, mut line) = (TransmitterDriver::new(&transmitter), LineBits::default());
        sent.iter().for_each(|message| driver.push(message));
        driver.end();
        for cycle in 0..link.format.period() * 3 / 2 {
            driver.step(true, true, &mut line, |ports| {
                assert_eq!(ports.m_axis.valid.val(), cycle >= transmitter.latency(), "{flags}")
            });
        }
        while !driver.is_idle() {
            driver.step(random.gen_bool(0.7), random.gen_bool(0.7), &mut line, |_| {});
        }
        assert!(bits_of(&line) == link.send(&sent), "{flags}");
    }
}
