mod ber;
mod code_args;
