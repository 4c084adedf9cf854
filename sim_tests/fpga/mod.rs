mod board;
mod constraints;
pub mod demo;
mod measure;
mod nextpnr;
mod workspace;
