//! Every test, in one binary so that it links once.
mod cli;
mod code;
mod demo;
mod files;
mod flow;
mod link;
mod model;
mod support;
