mod ber;
mod code_args;
mod completions;
