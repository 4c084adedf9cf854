//! Receivers and transmitters in the simulator, against the model.

use rand::Rng;
use rsfec::internals::{dvb, LineBits, Ports, TransmitterDriver};
use rsfec::Symbol;

use super::line::{bits_of, good, lost, noise, slipped, TestLink};
use crate::support::traffic::plan;
use crate::support::words::seeded;

/// Every width of line, with frames and markers that end anywhere in a beat. Most are short, to be quick.
pub const LINKS: [&str; 16] = [
    "--marker 1acffc1d --scrambler ccsds --n 15 --k 11 --m 4 --line-bits 1",
    "--marker eb90 --n 7 --k 3 --m 3 --line-bits 2",
    "--marker 47 --scrambler 2,5:00101 --n 31 --k 27 --m 5 --line-bits 4",
    "--marker 1acffc1d --scrambler ccsds --n 31 --k 23 --m 5",
    "--marker b2d --n 15 --k 11 --m 4 --interleave 3",
    "--marker faf320 --scrambler ccsds-long --n 24 --k 18 --m 10 --puncture 2 --byte-aligned --line-bits 16",
    "--link ccsds --n 26 --k 22 --interleave 2 --line-bits 32",
    "--marker 034776c7272895b0 --scrambler ccsds --n 33 --k 29 --line-bits 32",
    "--marker 1acffc1d --scrambler ccsds --n 15 --k 13 --interleave 5 --line-bits 64",
    "--marker 1acffc1d --n 15 --k 11 --m 4 --cycles-per-symbol 3 --line-bits 4",
    "--link dvb",
    "--link dvb --line-bits 2",
    "--marker 1acffc1d --nrzm --n 31 --k 27 --m 5 --line-bits 1",
    "--link ccsds --nrzm --n 30 --k 26 --line-bits 16",
    "--marker d391d391 --scrambler pn9 --n 30 --k 26 --line-bits 16",
    "--marker eb90 --scrambler ccsds-tc --n 15 --k 11 --m 4 --line-bits 4",
];

/// Gives the number of frames that were good, failed, and misframed.
pub fn assert_equals_the_model(link: &TestLink, bursts: usize, seed: u64) -> [usize; 3] {
    let random = &mut seeded(seed);
    assert_receives_as_the_model(link, &link.troubled_line(bursts, random), random, |_| {})
}

/// The same for any `line`. `watch` sees the ports in each cycle, until the line has been sent.
pub fn assert_receives_as_the_model(
    link: &TestLink,
    line: &[Symbol],
    random: &mut impl Rng,
    mut watch: impl FnMut(&Ports),
) -> [usize; 3] {
    let mut driver = link.driver(line);
    // The first half comes at full rate, and the second with pauses on both sides.
    let (half, mut offered) = (driver.queued() / 2, None);
    while driver.queued() > 0 {
        let pauses = driver.queued() < half;
        let (offer, take) = (!pauses || random.gen_bool(0.5), !pauses || random.gen_bool(0.9));
        driver.step(offer, take, |ports| {
            let beat = ports.m_axis.valid.val().then(|| (ports.m_axis.tdata.val(), ports.m_axis.tuser.val()));
            assert!(offered.is_none() || offered == beat, "{}: a beat was withdrawn", link.flags);
            offered = beat.filter(|_| !take);
            watch(ports);
        });
    }
    driver.finish();
    let (frames, state) = link.model(line);
    let differing = frames.iter().zip(&driver.frames).position(|(model, hardware)| model != hardware);
    let hardware = (differing, driver.frames.len(), driver.state, driver.overflows);
    assert_eq!(hardware, (None, frames.len(), state, 0), "{}", link.flags);
    let misframed = frames.iter().filter(|frame| frame.misframed).count();
    [good(&frames).len(), frames.len() - good(&frames).len() - misframed, misframed]
}

#[test]
fn a_receiver_gives_the_models_frames_whatever_befalls_the_line() {
    for (flags, seed) in LINKS.into_iter().zip(1..) {
        let link = TestLink::new(flags);
        let [good, failed, misframed] =
            assert_equals_the_model(&link, if link.is_dvb() { 2 } else { 40 }, seed);
        assert!(
            good > 0 && failed + misframed > 0,
            "{flags}: {good} good, {failed} failed, {misframed} misframed"
        );
    }
}

#[test]
#[ignore = "takes a minute or two"]
fn so_do_full_sized_receivers_and_longer_runs() {
    let full_sized = [
        ("--link ccsds", 60),
        ("--link ccsds --interleave 4 --line-bits 32", 20),
        ("--link ccsds --interleave 5 --line-bits 64", 10),
        ("--link ccsds --cycles-per-symbol 71", 6),
        ("--link dvb", 40),
        ("--link dvb --cycles-per-symbol 36", 1),
    ];
    let small = LINKS.into_iter().filter(|flags| !flags.contains("dvb")).map(|flags| (flags, 300));
    for ((flags, bursts), seed) in full_sized.into_iter().chain(small).zip(100..) {
        assert_ne!(assert_equals_the_model(&TestLink::new(flags), bursts, seed), [0; 3], "{flags}");
    }
}

#[test]
fn a_receiver_keeps_up_and_has_the_latency_that_it_states() {
    for flags in LINKS
        .into_iter()
        .chain(["--marker 1acffc1d --n 15 --k 11 --m 4 --cycles-per-symbol 80 --line-bits 4"])
    {
        let link = TestLink::new(flags);
        // A packet is settled by its last byte, and a frame by the marker behind it.
        let (count, settled) = if link.is_dvb() {
            (22, 20 * link.format.period())
        } else {
            (40, 2 * link.format.period() - link.format.frame_bits())
        };
        let sent = link.messages(count, &mut seeded(1));
        let mut driver = link.driver(&link.send(&sent));
        let after_settling = driver.queued() - settled.div_ceil(link.format.line_bits) as u64;
        while driver.queued() > after_settling {
            driver.step(true, true, |_| {});
        }
        let mut latency = 1;
        while !driver.ports().m_axis.valid.val() {
            driver.step(true, true, |_| {});
            latency += 1;
        }
        // The frame's last slice may end a beat after the marker.
        assert!((0..=1).contains(&(latency - link.receiver.latency() as i64)), "{flags}: {latency} cycles");
        driver.finish();
        let arriving = if link.is_dvb() { &sent[dvb::GROUP..count - dvb::DELAY] } else { &sent[..] };
        assert_eq!(
            (good(driver.frames.make_contiguous()), driver.overflows),
            (arriving.to_vec(), 0),
            "{flags}"
        );
    }
}

#[test]
fn a_slow_sink_costs_whole_frames_and_each_pulses_overflow() {
    for flags in [LINKS[3], LINKS[6], LINKS[8], LINKS[9], "--link dvb"] {
        let (link, random) = (TestLink::new(flags), &mut seeded(2));
        let sent = link.messages(70, random);
        let mut driver = link.driver(&link.send(&sent));
        let beats = driver.queued();
        while driver.queued() > 0 {
            let chance = [1.0, 0.3, 0.0, 0.5, 1.0][(5 * (beats - driver.queued()) / beats) as usize];
            driver.step(true, random.gen_bool(chance), |_| {});
        }
        driver.finish();
        let arriving = if link.is_dvb() { &sent[dvb::GROUP..sent.len() - dvb::DELAY] } else { &sent[..] };
        let frames = driver.frames.make_contiguous();
        assert!(frames.iter().all(|frame| frame.is_good()), "{flags}");
        assert!(driver.overflows > 0 && good(frames).last() == arriving.last(), "{flags}");
        assert_eq!(lost(arriving, frames, flags), driver.overflows, "{flags}");
    }
}

#[test]
fn a_reset_in_mid_frame_leaves_a_receiver_as_new() {
    for flags in [LINKS[3], "--link dvb"] {
        let (link, random) = (TestLink::new(flags), &mut seeded(3));
        let mut before = link.send(&link.messages(22, random));
        before.truncate(before.len() / 8 * 8 - 72);
        // The driver holds the last byte back, so that one comes after the reset.
        before.extend([0; 8]);
        let mut driver = link.driver(&before);
        while driver.queued() > 0 {
            driver.step(true, false, |_| {});
        }
        driver.ports().rst.next = true;
        driver.step(false, false, |ports| assert!(!ports.m_axis.valid.val()));
        driver.ports().rst.next = false;
        let after = link.send(&link.messages(22, random));
        driver.push(&after, 1);
        driver.push(&[0; 99], 1);
        while !driver.is_idle() {
            driver.step(true, true, |_| {});
        }
        assert_eq!(driver.frames, link.receive(&after), "{flags}");
    }
}

#[test]
fn a_transmitter_gives_the_models_line_without_a_gap_and_through_stalls() {
    for flags in LINKS {
        let (link, random) = (TestLink::new(flags), &mut seeded(4));
        let transmitter = plan(&format!("transmitter {flags}"));
        let mut sent = link.messages(14, random);
        let (mut driver, mut line) = (TransmitterDriver::new(&transmitter), LineBits::default());
        let lanes = transmitter.options().lanes;
        sent[9][lanes..].fill(0);
        sent.iter()
            .enumerate()
            .for_each(|(index, message)| driver.push(if index == 9 { &message[..lanes] } else { message }));
        driver.end();
        let mut cycle = 0;
        while line.end() < 8 * link.format.period() as u64 {
            driver.step(true, true, &mut line, |ports| {
                assert_eq!(
                    ports.m_axis.valid.val(),
                    cycle >= transmitter.latency(),
                    "{flags}: cycle {cycle}"
                );
            });
            cycle += 1;
        }
        while !driver.is_idle() {
            driver.step(random.gen_bool(0.7), random.gen_bool(0.7), &mut line, |_| {});
        }
        assert!(bits_of(&line) == link.send(&sent), "{flags}");
    }
}

#[test]
fn the_counters_count_a_misframed_frame_as_failed_and_fill_not_at_all() {
    let (link, random) = (TestLink::new("--link ccsds --counters"), &mut seeded(5));
    let mut line = link.send(&link.messages(3, random));
    line[100] ^= 1;
    let closing_marker = [&line[..32], &vec![0; 3000]].concat();
    let slip = slipped(&link.send(&link.messages(1, random)), 48, -8, random);
    let mut driver = link.driver(&[line, closing_marker, slip, noise(99, random)].concat());
    driver.finish();
    driver.ports().counters_snapshot.next = 1.into();
    (0..8).for_each(|_| driver.step(false, true, |_| {}));
    let counts = &driver.ports().counters;
    let counts = [&counts.words, &counts.failed_words, &counts.corrected_symbols, &counts.corrected_bits];
    assert_eq!(counts.map(|count| count.val().0), [4, 1, 1, 1]);
}
