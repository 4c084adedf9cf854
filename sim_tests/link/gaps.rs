//! Lines as they really are: with gaps, fill and silence between their frames.

use rand::Rng;

use super::line::{add_bit_errors, fill, good, lost, noise, slipped, TestLink};
use crate::support::words::seeded;

const CCSDS: &str = "--link ccsds";

#[test]
fn fill_of_any_byte_between_two_bursts_is_no_frame() {
    for flags in [CCSDS, "--link ccsds --scrambler none", "--link ccsds --interleave 4", "--marker 1acffc1d"]
    {
        let (link, random) = (TestLink::new(flags), &mut seeded(1));
        let sent = link.messages(4, random);
        for byte in 0..=255 {
            let mut gap = fill(byte, link.format.period());
            add_bit_errors(&mut gap[32..], [0.0, 1e-3][usize::from(byte % 2)], random);
            let line = [link.send(&sent[..2]), gap, link.send(&sent[2..])].concat();
            let frames = if (flags, byte) == (CCSDS, 0x55) {
                link.receive_in_both(&line)
            } else {
                link.receive(&line)
            };
            assert_eq!((good(&frames), frames.len()), (sent.clone(), 4), "{flags}: {byte:#x}");
        }
    }
}

#[test]
fn silence_behind_a_marker_or_the_start_of_a_frame_is_no_frame() {
    let (link, random) = (TestLink::new(CCSDS), &mut seeded(2));
    let (sent, period) = (link.messages(3, random), link.format.period());
    for (heard, level) in [(32, 0), (32 + 80, 0), (32 + 80, 1)] {
        let mut line = link.send(&sent);
        line[2 * period + heard..].fill(level);
        line.extend([level; 200]);
        let frames = link.receive_in_both(&line);
        assert_eq!((good(&frames), frames.len()), (sent[..2].to_vec(), 2), "{heard} bits");
    }
}

#[test]
fn without_a_scrambler_idle_frames_between_markers_are_frames() {
    let link = TestLink::new("--link ccsds --scrambler none");
    let sent = vec![vec![0; 223], vec![0x55; 223], vec![0; 223]];
    assert_eq!(good(&link.receive_in_both(&link.send(&sent))), sent);
}

#[test]
fn a_bursts_last_frame_that_slipped_is_misframed() {
    let (link, random) = (TestLink::new(CCSDS), &mut seeded(3));
    let (sent, period) = (link.messages(2, random), link.format.period());
    for (byte, bytes) in [(1, -1), (5, -1), (0, -2), (3, -8), (0, 1), (6, 3)] {
        let line =
            [slipped(&link.send(&sent), period + 32 + 8 * byte, 8 * bytes, random), noise(900, random)]
                .concat();
        let frames = if bytes.abs() == 1 { link.receive_in_both(&line) } else { link.receive(&line) };
        assert_eq!((good(&frames), frames[1].misframed), (sent[..1].to_vec(), true), "{bytes} at {byte}");
    }
}

#[test]
fn a_gap_costs_no_frame_and_no_correcting_power() {
    let (link, random) = (TestLink::new("--link ccsds --interleave 2"), &mut seeded(4));
    for gap in (0..70).chain([152 * 8, link.format.period() - 1, link.format.period() + 1]) {
        let sent = link.messages(4, random);
        let between = if gap % 2 == 0 { fill(0x55, gap) } else { noise(gap, random) };
        let mut line = link.send_apart(&sent, || between.clone());
        for frame in line.chunks_mut(link.format.period() + gap) {
            // As many errors as the code corrects. One is in the last symbol.
            let first = random.gen_range(1..400);
            (first..first + 30)
                .chain([first + 30 + first % 2, 509])
                .for_each(|symbol| frame[32 + 8 * symbol] ^= 1);
        }
        let frames = link.receive(&line);
        assert_eq!((good(&frames), frames.len()), (sent, 4), "a gap of {gap} bits");
    }
}

#[test]
fn what_comes_out_does_not_depend_on_the_width_of_the_line() {
    let link = |bits| TestLink::new(&format!("--link ccsds --n 36 --k 32 --interleave 2 --line-bits {bits}"));
    let (narrow, random) = (link(1), &mut seeded(5));
    let sent = narrow.messages(5, random);
    let line = [narrow.send_apart(&sent, || vec![1]), narrow.troubled_line(6, random)].concat();
    let frames = narrow.receive_in_both(&line);
    assert!(good(&frames).starts_with(&sent));
    for bits in [2, 4, 8, 16, 32, 64] {
        assert!(link(bits).receive_in_both(&line) == frames, "{bits} bits");
    }
}

#[test]
fn a_short_marker_finds_every_lone_frame_in_silence_and_none_in_a_pulse() {
    let (link, random) = (TestLink::new("--n 64 --k 48 --marker 7e"), &mut seeded(6));
    assert_eq!(link.receive_in_both(&[vec![0; 301], vec![1; 6], vec![0; 2000]].concat()), []);
    let sent = link.messages(150, random);
    let line = link.send_apart(&sent, || vec![0; random.gen_range(0..1500)]);
    assert_eq!(lost(&sent, &link.receive(&line), "lone frames"), 0);
}

#[test]
fn a_nearly_empty_frame_that_gained_a_bit_is_not_good_without_a_scrambler() {
    let link = TestLink::new("--link ccsds --scrambler none");
    let sent: Vec<_> = (1..8).map(|first| [vec![0, first], vec![0; 221]].concat()).collect();
    let gained = |message| [&link.send(message)[..32], &[0], &link.send(message)[32..], &[0; 40]].concat();
    let frames = link.receive_in_both(&sent.chunks(1).flat_map(gained).collect::<Vec<_>>());
    assert!(good(&frames).is_empty() && frames.iter().any(|frame| frame.misframed));
}

#[test]
fn an_idle_frame_that_gained_a_bit_is_misframed_although_it_decodes() {
    for (flags, byte) in [(CCSDS, 0), ("--link ccsds --interleave 2 --line-bits 32", 0x55)] {
        let link = TestLink::new(flags);
        let sent = vec![vec![byte; link.format.message_length()]; 2];
        let line = link.send_apart(&sent, || vec![0; 40]);
        for bit in [0, 1] {
            let frames = link.receive_in_both(&[&line[..32], &[bit], &line[32..]].concat());
            assert_eq!((frames[0].misframed, good(&frames)), (true, sent[1..].to_vec()), "{flags}");
        }
    }
}
