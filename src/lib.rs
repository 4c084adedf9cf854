#![doc = include_str!("../docs/library.md")]

#[cfg(feature = "cli")]
mod capture;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod code;
mod codec;
mod error;
#[cfg(feature = "cli")]
mod fpga;
mod hdl;
#[cfg(feature = "cli")]
mod interrupt;
mod ip;
mod link;

pub use code::model::Zeros;
pub use code::{Code, Preset, Symbol};
pub use error::{Error, ErrorKind, Result};
pub use ip::block::{Core, Receiver, Transmitter};
pub use ip::cores::{Family, Floorplan, Forney, Kind, Options, Solver};
pub use ip::library::{Export, FrameIn, FrameOut, Model, Simulator};
pub use link::ethernet::Sublayer;
pub use link::inner::{InnerRate, InnerTaps, Viterbi};
pub use link::Link;

/// What this package's own tests and benchmarks need. It is no part of the API, and changes freely.
#[doc(hidden)]
pub mod internals {
    #[cfg(feature = "cli")]
    pub use crate::capture::files::soft;
    #[cfg(feature = "cli")]
    pub use crate::capture::{detect, opinion, rates};
    pub use crate::code::model::{deinterleave, Codec, FrameCodec, Reversal};
    pub use crate::code::{code_flags, dual_basis, Field, Preset, PRESETS};
    #[cfg(feature = "cli")]
    pub use crate::fpga::demo::{
        comparator, injector, long_counter, pattern, pll, protocol, Demo, Setup, Surroundings,
    };
    #[cfg(feature = "cli")]
    pub use crate::fpga::{bench, board, constraints, measure, measurement, nextpnr, part, tools};
    pub use crate::hdl::verilog::verilog;
    pub use crate::ip::cores::{Architecture, Plan, PortValue, Ports};
    pub use crate::ip::export::{core_verilog, manifest};
    pub use crate::ip::sim::{
        Driver, Pace, Received, ReceiverDriver, Sent, SublayerDriver, TransmitterDriver, Verdict,
    };
    pub use crate::link::{dvb, Line, LineFormat, Marker, Scrambler};
    pub use crate::link::{LineBits, LinkFrame, LinkState, ModelReceiver, ModelTransmitter};

    pub mod hdl {
        pub use crate::hdl::*;
    }

    pub mod link {
        pub use crate::link::*;
    }

    pub mod gf {
        pub use crate::codec::gf::*;
    }

    pub mod stream {
        pub use crate::codec::beats::*;
    }

    pub mod decoder {
        pub use crate::codec::decoder::*;
    }

    pub mod encoder {
        pub use crate::codec::encoder::*;
    }

    pub mod framing {
        pub use crate::codec::framing::*;
    }
}
