//! Every test, in one binary so that it links once.
mod block;
mod cli;
mod code;
mod cores;
mod demo;
mod detect;
mod docs;
mod export;
mod files;
mod flow;
mod formal;
mod hdl;
mod model;
mod mutation;
mod stages;
mod support;
mod transfer;
