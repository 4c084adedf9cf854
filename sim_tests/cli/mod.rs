mod bench;
mod ber;
mod board;
mod build;
mod code_args;
mod completions;
mod synth;
