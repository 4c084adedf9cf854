//! A board's pin and clock constraints, in the format of its tool.

use rust_hdl::prelude::*;
use rust_hdl_fpga_support::toolchains::{ecp5, icestorm, ise, vivado};

use super::board::{Board, Pin};
use super::device::Family;

/// The files that constrain the demo on `board`, as extension and text. The pins are in the first.
pub fn files(board: &Board) -> Vec<(&'static str, String)> {
    let ports = Ports::new(board);
    // Each format has comments to the end of the line, and the name holds no line break.
    let file = |extension, comment, body: String| {
        let title =
            format!("{comment} The rsfec demo on the board \"{}\". Written by `rsfec build`.", board.name);
        (extension, format!("{title}\n{}\n", body.trim_end()))
    };
    match board.device.family() {
        Family::Ice40 => vec![file("pcf", "#", icestorm::generate_pcf(&ports))],
        Family::Ecp5 => vec![file("lpf", "#", ecp5::generate_lpf(&ports))],
        Family::Xc7 => vec![file("xdc", "#", vivado::generate_xdc(&ports))],
        // The generator leaves the last statement open.
        Family::Xc3se => vec![file("ucf", "#", ise::generate_ucf(&ports) + ";")],
        // RustHDL has no Gowin format, and that format has no clocks.
        Family::Gowin => {
            let place = |Pin { port, site, io_standard }: &Pin| {
                format!("IO_LOC \"{port}\" {site};\nIO_PORT \"{port}\" IO_TYPE={io_standard};\n")
            };
            let clock =
                format!("create_clock -period {} [get_ports {{{}}}]", period_ns(board), board.pins[0].port);
            vec![file("cst", "//", board.pins.iter().map(place).collect()), file("sdc", "#", clock)]
        }
    }
}

fn period_ns(board: &Board) -> f64 {
    (1e9 / board.oscillator_mhz).round() / 1e6
}

/// The demo's ports with their constraints, which is all that RustHDL's generators look at.
struct Ports(Vec<(&'static str, Signal<In, Bit>)>);

impl Ports {
    fn new(board: &Board) -> Self {
        let family = board.device.family();
        let port = |(index, pin): (usize, &Pin)| {
            let mut constraints = vec![Constraint::Location(pin.site.clone())];
            constraints.extend(io_standard(family, pin));
            constraints.extend((index == 0).then(|| clock(board, pin)));
            let mut signal = Signal::default();
            for constraint in constraints {
                signal.add_constraint(PinConstraint { index: 0, constraint });
            }
            (pin.port, signal)
        };
        Self(board.pins.iter().enumerate().map(port).collect())
    }
}

fn io_standard(family: Family, Pin { port, io_standard, .. }: &Pin) -> Option<Constraint> {
    match family {
        // An iCE40 bank's supply sets its levels.
        Family::Ice40 => None,
        // The LPF generator knows 3.3 V only.
        Family::Ecp5 => Some(Constraint::Custom(format!("IOBUF PORT \"{port}\" IO_TYPE={io_standard}"))),
        _ => Some(Constraint::Kind(SignalType::Custom(io_standard.clone()))),
    }
}

fn clock(board: &Board, pin: &Pin) -> Constraint {
    if board.device.family() == Family::Ice40 {
        return Constraint::Custom(format!("set_frequency {} {}", pin.port, board.oscillator_mhz));
    }
    let timing =
        PeriodicTiming { net: pin.port.into(), period_nanoseconds: period_ns(board), duty_cycle: 50.0 };
    Constraint::Timing(Timing::Periodic(timing))
}

impl Logic for Ports {
    fn update(&mut self) {}
}

impl Block for Ports {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        for (port, signal) in &self.0 {
            signal.accept(port, probe);
        }
        probe.visit_end_scope(name, self);
    }
}
