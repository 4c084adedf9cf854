use rsfec::internals::protocol::{self, DECODE, END, SET_ERRORS};
use rsfec::internals::{Codec, Plan, Setup};
use rsfec::{Code, Forney, Kind};

use super::rig::{options, setup, small_code, Rig, HEARTBEAT};

const PASS: (bool, bool) = (true, false);
const FAIL: (bool, bool) = (false, true);

#[test]
fn the_self_test_passes_at_full_rate_with_each_option() {
    let (small, wide) = (small_code(), Code::new(20, 14, 0x409, 0, 1).unwrap());
    for (code, options) in [
        (&small, options(|_| {})),
        (&small, options(|o| o.lanes = 15)),
        (&small, options(|o| (o.lanes, o.forney, o.strip_parity) = (4, Some(Forney::Shared), true))),
        (&small, options(|o| (o.lanes, o.cut_through, o.error_values) = (3, true, true))),
        (&small, options(|o| (o.lanes, o.interleave, o.erasures) = (2, Some(4), true))),
        (&small, options(|o| (o.lanes, o.interleave, o.sideband, o.counters) = (4, Some(2), Some(40), true))),
        (&wide, options(|o| (o.lanes, o.variable_length, o.byte_aligned) = (3, true, true))),
        (&Code::new(24, 20, 0x187, 112, 11).unwrap(), options(|o| o.dual_basis = true)),
    ] {
        let setup = setup(code, &options);
        let mut rig = Rig::new(&setup);
        assert_eq!(rig.leds(), PASS, "{options:?}");
        let status = rig.status();
        assert!(!status.failed(), "{options:?}: {status:?}");
        assert_eq!(
            (status.identity.lanes, status.identity.khz, status.errors),
            (options.lanes, 12_000, code.t())
        );
        assert_eq!(status.corrected_symbols, status.frames * (code.t() * status.identity.interleave) as u64);
        // Only the frames that were in the pipeline are missing.
        let beats = setup.decoder.cycles_per_frame() as u64;
        let filling = 2 * beats + (setup.encoder.latency() + setup.decoder.latency()) as u64 + 8;
        assert!((0..=filling).contains(&(status.cycles - status.frames * beats)), "{options:?}: {status:?}");
    }
}

#[test]
fn the_small_decoder_passes_the_self_test_and_serves_the_host() {
    let code = Code::new(7, 3, 0xb, 1, 1).unwrap();
    let mut rig = Rig::new(&setup(&code, &options(|o| o.cycles_per_symbol = Some(99))));
    assert_eq!(rig.leds(), PASS);
    assert_eq!(rig.ask(DECODE, &[0, 6, 0, 0, 0, 1, 0]), [0, 0, 0, 0, 0, 0, 0, 2 << 2]);
    assert!(!rig.status().failed());
}

#[test]
fn the_self_test_fails_with_a_decoder_that_is_broken() {
    let good = setup(&small_code(), &options(|_| {}));
    let with_decoder = |code: &Code| {
        let decoder = Plan::new(Kind::Decoder, code, &options(|_| {})).unwrap();
        let mut rig = Rig::new(&Setup { decoder, ..good.clone() });
        (rig.leds(), rig.status().failed())
    };
    assert_eq!(with_decoder(&small_code()), (PASS, false));
    assert_eq!(with_decoder(&Code::new(15, 11, 0x13, 2, 1).unwrap()), (FAIL, true));
    assert_eq!(with_decoder(&Code::new(15, 11, 0x19, 1, 1).unwrap()), (FAIL, true));
}

#[test]
fn too_many_errors_light_the_fail_led_until_they_are_set_again() {
    let mut rig = Rig::new(&setup(&small_code(), &options(|o| o.lanes = 4)));
    for (errors, leds) in [(3, FAIL), (0, PASS), (1, PASS)] {
        rig.ask(SET_ERRORS, &[errors]);
        rig.run(400);
        assert_eq!(rig.leds(), leds);
        let status = rig.status();
        assert_eq!(status.errors, usize::from(errors));
        assert_eq!(status.flagged_frames + status.wrong_frames, if errors > 2 { status.frames } else { 0 });
    }
}

#[test]
fn the_alive_led_blinks() {
    let mut rig = Rig::new(&setup(&small_code(), &options(|_| {})));
    for lit in [true, false, true] {
        assert_eq!(rig.demo.led_alive.val(), lit);
        rig.run(HEARTBEAT);
    }
}

#[test]
fn whichever_byte_is_lost_the_next_request_is_served() {
    let code = Code::new(7, 3, 0xb, 1, 1).unwrap();
    let sent = Codec::new(&code).encode(&[5, 0, 2]);
    let mut received = sent.clone();
    received[1] ^= 6;
    let request = protocol::request(DECODE, &received);
    let mut rig = Rig::new(&setup(&code, &options(|o| o.lanes = 2)));
    for lost in 0..request.len() {
        let reply = rig.exchange(&[&request[..lost], &request[lost + 1..]].concat());
        assert_eq!(protocol::reply_values(&request, &reply), None, "{lost}");
        // A spare lane, then a status with one symbol changed.
        assert_eq!(rig.ask(DECODE, &received), [&sent[..], &[0, 1 << 2]].concat(), "{lost}");
    }
    assert!(!rig.status().failed());
}

#[test]
fn the_self_test_resumes_when_the_host_goes_away_or_babbles() {
    let mut rig = Rig::new(&setup(&small_code(), &options(|_| {})));
    let endless = protocol::request(DECODE, &[3; 80]);
    for request in [&[DECODE, 0, 1][..], &[DECODE, END], &[0xff, END, 0x12], &endless] {
        let before = rig.status().frames;
        rig.exchange(request);
        rig.run(3 * HEARTBEAT);
        let status = rig.status();
        assert!(status.frames > before + 50 && !status.failed(), "{request:x?}: {status:?}");
    }
}
