//! Every test, in one binary so that it links once.
mod cli;
mod code;
mod cores;
mod demo;
mod export;
mod files;
mod flow;
mod link;
mod model;
mod support;
