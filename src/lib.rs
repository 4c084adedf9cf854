//! Reed-Solomon encoders and decoders for FPGAs, written in RustHDL.

mod block;
#[doc(hidden)]
pub mod cli;
mod code;
mod cores;
mod decoder;
mod demo;
mod encoder;
mod error;
mod export;
mod files;
mod flow;
mod framing;
mod gf;
mod hdl;
mod interrupt;
mod model;
mod sim;
mod small;
mod stream;
mod transfer;

pub use block::Core;
pub use code::{Code, Symbol};
pub use cores::{Family, Floorplan, Forney, Kind, Options, Solver};
pub use error::{Error, Result};

/// What this package's own tests and benchmarks need. It is no part of the API, and changes freely.
#[doc(hidden)]
pub mod internals {
    pub use crate::code::{code_flags, dual_basis, Field, Preset, PRESETS};
    pub use crate::cores::{Plan, PortValue, Ports};
    pub use crate::demo::{
        comparator, injector, long_counter, pattern, pll, protocol, Demo, Setup, Surroundings,
    };
    pub use crate::export::{core_verilog, manifest, verilog};
    pub use crate::flow::{bench, board, constraints, measure, measurement, nextpnr, part, tools};
    pub use crate::model::{detect, rates, Codec, FrameCodec};
    pub use crate::sim::{Driver, Pace, Received, Sent, Verdict};

    pub mod hdl {
        pub use crate::hdl::*;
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
