//! The demo at the board's pins.

use super::application::ApplicationPorts;
use super::pll::ClockSource;
use super::relay::Relay;
use super::startup::Startup;
use super::system::System;
use super::Setup;
use crate::hdl::prelude::*;

/// The `System` with its clock, its reset and the polarity of its LEDs. Each port is a pin of the board.
///
/// The self-test starts about a thousand cycles after the clock is steady.
#[derive(LogicBlock, Default, Documented)]
pub struct Demo {
    pub clk_in: ClockIn,
    pub uart_rx: Flag<In>,
    pub uart_tx: Flag<Out>,
    pub led_alive: Flag<Out>,
    pub led_pass: Flag<Out>,
    pub led_fail: Flag<Out>,
    pub hold_high: Wire<Out>,
    domain: Domain,
    pll: Slot<ClockSource>,
    startup: Sub<Startup>,
    /// A link has the relay in the place of the system.
    system: Slot<ApplicationPorts>,
    leds_active_low: Const<bool>,
}

impl Demo {
    pub fn new(setup: &Setup) -> Self {
        let (board, is_link) = (&setup.surroundings, setup.decoder.line().is_some());
        Self {
            clk_in: clock_in(),
            hold_high: number(board.hold_high.into()).wire(),
            pll: ClockSource::slot(board.pll),
            startup: Startup::new().into(),
            system: if is_link { Slot::new(Relay::new(setup)) } else { Slot::new(System::new(setup)) },
            leds_active_low: board.leds_active_low.into(),
            ..Self::default()
        }
    }
}

impl Logic for Demo {
    #[hdl_gen]
    fn update(&mut self) {
        self.pll.clock_in.next = self.clk_in.val();
        self.domain.clock.next = self.pll.clock_out.val();
        self.startup.locked.next = self.pll.locked.val();
        self.system.reset.next = self.startup.reset.val();
        self.system.rx.next = self.uart_rx.val();
        self.uart_tx.next = self.system.tx.val();
        self.led_alive.next = self.system.alive.val() ^ self.leds_active_low.val();
        self.led_pass.next = self.system.pass.val() ^ self.leds_active_low.val();
        self.led_fail.next = self.system.fail.val() ^ self.leds_active_low.val();
        self.hold_high.next = 1.into();
    }
}
