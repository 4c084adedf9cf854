//! A serial port: 8 data bits, no parity, one stop bit.

use crate::hdl::prelude::*;

/// The start bit, the data and the stop bit.
pub const BITS_IN_A_BYTE: usize = 10;

/// Receives bytes from `line`, at one bit every `divisor` cycles.
///
/// `valid` is set for one cycle in the middle of the stop bit, and `byte` stays until the next start bit.
#[derive(LogicBlock, Default, Documented)]
pub struct UartReceiver {
    pub reset: Flag<In>,
    pub line: Flag<In>,
    pub byte: Wire<Out>,
    pub valid: Flag<Out>,
    synchroniser: Delay<Flag>,
    busy: FlagReg,
    phase: Counter,
    bit: Counter,
    bits: Reg,
    received: FlagReg,
    middle: Const<Number>,
}

impl UartReceiver {
    pub fn new(divisor: usize) -> Self {
        Self {
            byte: number(8).wire(),
            synchroniser: flag().synchroniser(),
            phase: Counter::new(divisor),
            bit: Counter::new(BITS_IN_A_BYTE),
            bits: number(8).register(),
            middle: (divisor / 2 - 1).into(),
            ..Self::default()
        }
    }
}

impl Logic for UartReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.byte.next = self.bits.q.val();
        self.valid.next = self.received.q.val();
        self.synchroniser.d.next = self.line.val();
        self.phase.clear.next = !self.busy.q.val();
        self.phase.step.next = true;
        self.bit.clear.next = !self.busy.q.val();
        self.bit.step.next = self.phase.value.val() == self.middle.val();

        self.received.d.next = false;
        if self.reset.val() {
            self.busy.d.next = false;
        } else if !self.busy.q.val() {
            self.busy.d.next = !self.synchroniser.q.val();
        } else if self.bit.step.val() {
            if self.bit.last.val() {
                self.busy.d.next = false;
                self.received.d.next = self.synchroniser.q.val();
            } else {
                // A start bit that has gone by its middle was a glitch.
                self.busy.d.next = self.bit.value.val().any() | !self.synchroniser.q.val();
                self.bits.d.next = self.bits.q.val() >> 1;
                if self.synchroniser.q.val() {
                    self.bits.d.next = (self.bits.q.val() >> 1) | 0x80;
                }
            }
        }
    }
}

/// Sends each `byte` on `line`, at one bit every `divisor` cycles.
///
/// The start bit begins in the next cycle, and it is ready again after the stop bit.
#[derive(LogicBlock, Default, Documented)]
pub struct UartSender {
    pub reset: Flag<In>,
    pub byte: Stream<Wire, In>,
    pub line: Flag<Out>,
    busy: FlagReg,
    phase: Counter,
    bit: Counter,
    /// Inverted, so that the line is idle at power-up and the stop bit shifts in by itself.
    spaces: Reg,
}

impl UartSender {
    pub fn new(divisor: usize) -> Self {
        Self {
            byte: number(8).stream(),
            phase: Counter::new(divisor),
            bit: Counter::new(BITS_IN_A_BYTE),
            spaces: number(9).register(),
            ..Self::default()
        }
    }
}

impl Logic for UartSender {
    #[hdl_gen]
    fn update(&mut self) {
        self.byte.ready.next = !self.busy.q.val();
        self.line.next = !self.spaces.q.val().get_bit(0);
        self.phase.clear.next = self.byte.ready.val();
        self.phase.step.next = true;
        self.bit.clear.next = self.byte.ready.val();
        self.bit.step.next = self.phase.last.val();

        if self.reset.val() {
            self.busy.d.next = false;
            self.spaces.d.next = 0.into();
        } else if self.byte.ready.val() {
            self.busy.d.next = self.byte.valid.val();
            self.spaces.d.next = ((self.byte.payload.val() << 1) ^ 0x1ff) * self.byte.valid.val();
        } else if self.phase.last.val() {
            self.busy.d.next = !self.bit.last.val();
            self.spaces.d.next = self.spaces.q.val() >> 1;
        }
    }
}
