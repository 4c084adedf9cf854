//! `rsfec board`, through a pseudo-terminal.
#![cfg(unix)]

use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rsfec::internals::protocol::END;
use rsfec::internals::FrameCodec;
use rsfec::Options;
use serialport::{SerialPort, TTYPort};

use crate::fpga::demo::rig::{options, setup, small_code, Rig};
use crate::support::sandbox::{Run, Sandbox};
use crate::support::words::{hex_lines, random_symbols, seeded};

/// Runs `rsfec board` against a port on which `answer` replies to each request.
fn against(sandbox: &Sandbox, arguments: &str, mut answer: impl FnMut(&[u8]) -> Vec<u8>) -> Run {
    let (mut board, host) = TTYPort::pair().unwrap();
    // This end stays open so that the terminal lasts, but the command needs its lock.
    // SAFETY: the descriptor is open, and unlocking touches no memory.
    unsafe { libc::flock(host.as_raw_fd(), libc::LOCK_UN) };
    board.set_timeout(Duration::from_millis(10)).unwrap();
    let finished = AtomicBool::new(false);
    std::thread::scope(|scope| {
        let command = scope.spawn(|| {
            let run = sandbox.run(&format!("board --port {} {arguments}", host.name().unwrap()));
            finished.store(true, Ordering::Relaxed);
            run
        });
        let (mut request, mut byte) = (Vec::new(), [0]);
        while !finished.load(Ordering::Relaxed) {
            if board.read_exact(&mut byte).is_ok() {
                request.push(byte[0]);
                if byte == [END] {
                    board.write_all(&answer(&std::mem::take(&mut request))).unwrap();
                }
            }
        }
        command.join().unwrap()
    })
}

/// A simulated board, which may take far longer to answer than a real one.
struct Bench {
    sandbox: Sandbox,
    rig: Rig,
}

impl Bench {
    fn new(options: &Options) -> Self {
        Self { sandbox: Sandbox::new(), rig: Rig::new(&setup(&small_code(), options)) }
    }

    fn run(&mut self, arguments: &str) -> Run {
        self.run_with(arguments, |rig, request| rig.exchange(request))
    }

    fn run_with(&mut self, arguments: &str, mut line: impl FnMut(&mut Rig, &[u8]) -> Vec<u8>) -> Run {
        against(&self.sandbox, &format!("{arguments} --timeout 60000"), |request| {
            self.rig.run(300);
            line(&mut self.rig, request)
        })
    }
}

#[test]
fn status_shows_the_design_and_the_self_test() {
    let mut bench = Bench::new(&options(|o| o.lanes = 4));
    let status = bench.run("status --json").exits(0).json();
    assert_eq!([&status["n"], &status["k"], &status["poly"], &status["lanes"]], [15, 11, 0x13, 4]);
    assert_eq!(status["self_test"], "pass");
    assert_eq!(status["corrected_symbols"], 2 * status["words"].as_u64().unwrap());

    assert!(bench.run("status --errors 3").exits(1).text().ends_with("fail\n"));
    bench.run("status --errors 16").refuses("only 15 symbols");
}

#[test]
fn decode_gives_what_the_model_gives() {
    for (flags, options) in [
        ("", options(|o| o.lanes = 2)),
        ("--interleave 2", options(|o| (o.lanes, o.interleave, o.strip_parity) = (4, Some(2), true))),
        ("--variable-length", options(|o| (o.lanes, o.variable_length, o.erasures) = (4, true, true))),
    ] {
        let depth = options.interleave.unwrap_or(1);
        let (codec, mut random) = (FrameCodec::new(&small_code(), depth, false), seeded(5));
        // Clean, damaged, hopeless, and a damaged short one at the end.
        let frames = [(11 * depth, 0), (11 * depth, 2), (11 * depth, 7), (5, 1)].map(|(length, errors)| {
            let mut frame = codec.encode(&random_symbols(length, 4, &mut random));
            (0..errors).for_each(|error| frame[2 * error] ^= 9);
            frame
        });
        let mut text = hex_lines(&frames, 4);
        if options.erasures {
            text.replace_range(..5, "?? ?? ??");
        }
        let mut bench = Bench::new(&options);
        bench.sandbox.write("in.hex", text);
        let model =
            format!("decode in.hex model.hex --n 15 --k 11 --m 4 --first-root 1 --format hex --json {flags}");
        let expected = bench.sandbox.run(&model).exits(1).json();
        assert_eq!(bench.run("decode in.hex board.hex --format hex --json").exits(1).json(), expected);
        assert_eq!(bench.sandbox.text("board.hex"), bench.sandbox.text("model.hex"));
    }
}

#[test]
fn what_the_demo_was_not_built_for_is_refused_and_nothing_is_written() {
    let mut bench = Bench::new(&options(|o| o.strip_parity = true));
    bench.sandbox.write("in.hex", "?? 0 0 0 0 0 0 0 0 0 0 0 0 0 0");
    bench.run("decode in.hex out --format hex").refuses("without --erasures");
    bench.run("decode in.hex out --keep-parity").refuses("without --strip-parity");
    assert_eq!(bench.sandbox.names(), ["in.hex"]);
}

#[test]
fn a_lost_or_garbled_byte_is_asked_for_again() {
    let mut bench = Bench::new(&options(|_| {}));
    bench.sandbox.write("in", [0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let mut exchanges = 0;
    let run = bench.run_with("decode in out --json", |rig, request| {
        exchanges += 1;
        match exchanges {
            2 => rig.exchange(&[&request[..4], &request[5..]].concat()),
            3 => rig.exchange(request).iter().map(|&byte| byte.max(1)).collect(),
            _ => rig.exchange(request),
        }
    });
    assert_eq!(run.exits(0).json()["corrected_symbols"], 1);
    assert_eq!((exchanges, bench.sandbox.read("out")), (4, vec![0; 11]));
}

#[test]
fn a_silent_garbled_or_missing_port_is_named() {
    let sandbox = Sandbox::new();
    against(&sandbox, "status --timeout 20", |_| Vec::new()).refuses("no reply from /dev/");
    against(&sandbox, "status --timeout 60000", |_| b"login: \x84".to_vec()).refuses("garbled replies");
    sandbox.run("board --port nowhere status").refuses("cannot open the port nowhere");
    sandbox.run("board status").refuses("--port");
}
