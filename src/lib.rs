#![doc = include_str!("../docs/library.md")]
// Much that the command line alone uses lies in shared files. The default build still finds what nothing uses.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod block;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod code;
mod cores;
mod decoder;
#[cfg(feature = "cli")]
mod demo;
mod encoder;
mod error;
mod export;
#[cfg(feature = "cli")]
mod files;
#[cfg(feature = "cli")]
mod flow;
mod framing;
mod gf;
mod hdl;
#[cfg(feature = "cli")]
mod interrupt;
mod library;
mod link;
mod model;
mod sim;
mod small;
mod stream;
#[cfg(feature = "cli")]
mod transfer;

pub use block::{Core, Receiver, Transmitter};
pub use code::link::Link;
pub use code::{Code, Preset, Symbol};
pub use cores::{Family, Floorplan, Forney, Kind, Options, Solver};
pub use error::{Error, ErrorKind, Result};
pub use library::{Export, FrameIn, FrameOut, Model, Simulator};

/// What this package's own tests and benchmarks need. It is no part of the API, and changes freely.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internals {
    pub use crate::code::link::{dvb, Framing, LineFormat, Marker, Scrambler};
    pub use crate::code::{code_flags, dual_basis, Field, Preset, PRESETS};
    pub use crate::cores::{Plan, PortValue, Ports};
    pub use crate::demo::{
        comparator, injector, long_counter, pattern, pll, protocol, Demo, Setup, Surroundings,
    };
    pub use crate::export::{core_verilog, manifest, verilog};
    pub use crate::flow::{bench, board, constraints, measure, measurement, nextpnr, part, tools};
    pub use crate::model::link::{LineBits, LinkFrame, LinkState, ModelReceiver, ModelTransmitter};
    pub use crate::model::{detect, rates, Codec, FrameCodec};
    pub use crate::sim::{Driver, Pace, Received, ReceiverDriver, Sent, TransmitterDriver, Verdict};

    pub mod hdl {
        pub use crate::hdl::*;
    }

    pub mod link {
        pub use crate::link::*;
    }

    pub mod gf {
        pub use crate::gf::*;
    }

    pub mod stream {
        pub use crate::stream::*;
    }

    pub mod decoder {
        pub use crate::decoder::*;
    }

    pub mod encoder {
        pub use crate::encoder::*;
    }

    pub mod framing {
        pub use crate::framing::*;
    }
}
