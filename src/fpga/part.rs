//! FPGAs by name, what each holds, and whether a design fits.

use super::area::Area;
use super::device::Device;

/// What to try with a design that is too large.
pub const SMALLER: &str = "lower --lanes or --rate, give --cycles-per-symbol, try --forney shared, \
    or take a code with fewer parity symbols";
const FEWER_RAMS: &str = "lower --interleave, --lanes or --rate, or take a shorter code";

/// An FPGA. Its LUTs and block RAMs are counted as in a measured area.
#[derive(Clone, Debug)]
pub struct Part {
    pub name: &'static str,
    pub device: Device,
    pub capacity: Area,
}

/// One kind of resource of a part.
pub struct Resource {
    pub name: &'static str,
    pub used: u64,
    pub available: u64,
    remedy: &'static str,
}

impl Part {
    pub fn all() -> Vec<Self> {
        let part = |name, device, [logic, flip_flops, block_rams]: [u64; 3]| Self {
            name,
            device,
            capacity: Area { logic, flip_flops, block_rams },
        };
        let ice40 = |name: &'static str, package: &str, cells, rams| {
            part(name, Device::Ice40 { part: name.into(), package: package.into() }, [cells, cells, rams])
        };
        let ecp5 = |name: &'static str, luts, rams| {
            part(
                name,
                Device::Ecp5 { part: name.into(), package: "CABGA381".into(), speed: 8 },
                [luts, luts, rams],
            )
        };
        let artix = |name: &'static str, luts, rams| {
            part(name, Device::Xc7 { part: name.into() }, [luts, 2 * luts, rams])
        };
        let gowin = Device::Gowin { part: "GW2AR-LV18QN88C8/I7".into(), die: "GW2A-18C".into() };
        vec![
            ice40("lp1k", "cm81", 1280, 16),
            ice40("hx1k", "tq144", 1280, 16),
            ice40("up5k", "sg48", 5280, 30),
            ice40("lp8k", "cm81", 7680, 32),
            ice40("hx8k", "ct256", 7680, 32),
            ecp5("25k", 24288, 56),
            ecp5("45k", 43848, 108),
            ecp5("85k", 83640, 208),
            part("gw2a-18", gowin, [20736, 15552, 46]),
            artix("xc7a35t", 20800, 100),
            artix("xc7a100t", 63400, 270),
            part("xc3s500e", Device::Xc3se { part: "xc3s500e".into() }, [9312, 9312, 20]),
        ]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|part| part.name.eq_ignore_ascii_case(name))
    }

    /// The part that `device` is, in whatever package and speed grade.
    pub fn of(device: &Device) -> Option<Self> {
        let name = match device {
            Device::Gowin { die, .. } => die,
            // Those with transceivers, such as um5g-85k, have the same logic.
            Device::Ecp5 { part, .. } => part.rsplit('-').next()?,
            Device::Ice40 { part, .. } | Device::Xc7 { part } | Device::Xc3se { part } => part,
        };
        Self::all().into_iter().find(|part| name.to_lowercase().starts_with(part.name))
    }

    /// LUTs, flip-flops and block RAMs.
    pub fn resources(&self, used: Area) -> [Resource; 3] {
        let resource = |name, count: fn(&Area) -> u64, remedy| Resource {
            name,
            used: count(&used),
            available: count(&self.capacity),
            remedy,
        };
        [
            resource("LUTs", |area| area.logic, SMALLER),
            resource("flip-flops", |area| area.flip_flops, SMALLER),
            resource("block RAMs", |area| area.block_rams, FEWER_RAMS),
        ]
    }

    /// What a design of this size is short of, and what to try.
    pub fn shortage(&self, used: Area) -> Option<String> {
        let short: Vec<Resource> =
            self.resources(used).into_iter().filter(|of| of.used > of.available).collect();
        let remedy = short.first()?.remedy;
        let needs: Vec<String> = short.iter().map(|of| excess(of.name, of.used, of.available)).collect();
        Some(format!(
            "the core does not fit the {}: it needs {}; {remedy}; or use a larger part",
            self.name,
            needs.join(" and ")
        ))
    }
}

/// Such as "6000 LUTs of 5280 (720 too many)".
pub fn excess(what: &str, used: u64, available: u64) -> String {
    format!("{used} {what} of {available} ({} too many)", used - available)
}
