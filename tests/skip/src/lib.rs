//! How a test says that it cannot run. With `LFG_NO_SKIPS` set, as it is in CI, the test fails instead.

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, io, thread};

/// Reports that the running test is left out, or the rest of it is. The caller returns.
#[track_caller]
pub fn skip(reason: &str) {
    assert!(variable("LFG_NO_SKIPS").is_none(), "LFG_NO_SKIPS forbids this skip: {reason}");
    let line = format!("SKIPPED {}: {reason}\n", thread::current().name().unwrap_or("a test"));
    // The test harness hides what `eprintln!` writes, but not what goes straight to the stream.
    io::stderr().write_all(line.as_bytes()).expect("the skip can be reported");
}

/// The folder of other people's grammars and data, or else a skip.
#[track_caller]
pub fn corpora() -> Option<PathBuf> {
    let folder = variable("LFG_CORPORA");
    if folder.is_none() {
        skip("LFG_CORPORA is not set");
    }
    folder.map(PathBuf::from)
}

/// Whether the program is installed, and if not a skip. It is run once, with `--version`.
#[track_caller]
pub fn has_program(program: &str) -> bool {
    let output = Command::new(program).arg("--version").stdin(Stdio::null()).output();
    let is_missing = output.is_err_and(|error| error.kind() == ErrorKind::NotFound);
    if is_missing {
        skip(&format!("{program} is not installed"));
    }
    !is_missing
}

fn variable(name: &str) -> Option<std::ffi::OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The test runs itself again, as a child that lacks a program.
    #[test]
    fn a_skip_is_shown_or_forbidden() {
        if variable("LFG_SKIP_CHILD").is_some() {
            return assert!(!has_program("lfg-no-such-program"));
        }
        let child = |forbidden| {
            let mut command = Command::new(env::current_exe().unwrap());
            command.env("LFG_SKIP_CHILD", "1").env("LFG_NO_SKIPS", forbidden).output().unwrap()
        };
        let allowed = child("");
        assert!(allowed.status.success());
        assert!(String::from_utf8_lossy(&allowed.stderr).contains(": lfg-no-such-program is not installed"));
        assert!(!child("1").status.success());
    }
}
