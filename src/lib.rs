//! Reed-Solomon encoders and decoders for FPGAs, written in RustHDL.
