//! Every test, in one binary so that it links once. The folders mirror those of `src/`.
mod capture;
mod cli;
mod code;
mod codec;
mod docs;
mod formal;
mod fpga;
mod hdl;
mod ip;
mod link;
mod mutation;
mod primer;
mod release;
mod source;
mod support;
