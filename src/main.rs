//! The `rsfec` command.

fn main() -> std::process::ExitCode {
    rsfec::cli::main()
}
