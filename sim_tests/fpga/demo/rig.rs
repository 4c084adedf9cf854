//! The demo in RustHDL's simulator, with a serial port at its pins.

use rsfec::internals::hdl::clock_cycle;
use rsfec::internals::protocol::{self, Status, END, STATUS};
use rsfec::internals::{Demo, Setup, Surroundings};
use rsfec::{Code, Options};

pub const HEARTBEAT: usize = 1500;
const DIVISOR: usize = 4;
/// Past the reset at power-up, and some words further.
const STARTUP: usize = 1400;

/// RS(15,11), which corrects two errors.
pub fn small_code() -> Code {
    Code::new(15, 11, 0x13, 1, 1).unwrap()
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

pub fn setup(code: &Code, options: &Options) -> Setup {
    let board =
        Surroundings { mhz: 12.0, pll: None, baud: 3_000_000, leds_active_low: false, hold_high: false };
    Setup { heartbeat: HEARTBEAT, ..Setup::new(code, options, board).unwrap() }
}

pub struct Rig {
    pub demo: Demo,
    /// The transmit line, since the start of the byte that is on it.
    levels: Vec<bool>,
    pub heard: Vec<u8>,
}

impl Rig {
    pub fn new(setup: &Setup) -> Self {
        let mut rig = Self { demo: Demo::new(setup), levels: Vec::new(), heard: Vec::new() };
        rig.demo.uart_rx.next = true;
        rig.run(STARTUP);
        rig
    }

    pub fn run(&mut self, cycles: usize) {
        for _ in 0..cycles {
            clock_cycle(&mut self.demo);
            if !self.levels.is_empty() || !self.demo.uart_tx.val() {
                self.levels.push(self.demo.uart_tx.val());
            }
            if self.levels.len() == 10 * DIVISOR {
                let bits: Vec<bool> = self.levels.drain(..).skip(DIVISOR / 2).step_by(DIVISOR).collect();
                assert!(bits[9], "no stop bit");
                self.heard.push(bits[1..9].iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit)));
            }
        }
    }

    pub fn send(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let bits = u16::from(byte) << 1 | 1 << 9;
            for bit in 0..10 {
                self.demo.uart_rx.next = bits >> bit & 1 == 1;
                self.run(DIVISOR);
            }
        }
    }

    /// Sends `request`, and returns what comes back up to the end mark or a silence.
    pub fn exchange(&mut self, request: &[u8]) -> Vec<u8> {
        self.send(request);
        self.heard.clear();
        let mut silence = 0;
        while self.heard.last() != Some(&END) && silence < HEARTBEAT / 2 {
            self.run(1);
            silence = if self.levels.is_empty() { silence + 1 } else { 0 };
        }
        std::mem::take(&mut self.heard)
    }

    pub fn ask(&mut self, command: u8, values: &[u16]) -> Vec<u16> {
        let request = protocol::request(command, values);
        protocol::reply_values(&request, &self.exchange(&request)).expect("a whole reply")
    }

    pub fn status(&mut self) -> Status {
        Status::from_values(&self.ask(STATUS, &[])).unwrap()
    }

    /// The pass and fail LEDs.
    pub fn leds(&self) -> (bool, bool) {
        (self.demo.led_pass.val(), self.demo.led_fail.val())
    }
}
