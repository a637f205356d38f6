//! The `lfgc` command.

#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    lfgc::command(std::env::args_os()).into()
}
