//! The other programs that are timed: the peers, and the `lfgc` command as a whole process.

use anyhow::{Context, Result, ensure};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

fn run(command: &mut Command, input: &str) -> Result<Output> {
    let name = command.get_program().to_string_lossy().into_owned();
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().with_context(|| format!("cannot run {name}"))?;
    child.stdin.take().context("no standard input")?.write_all(input.as_bytes())?;
    let output = child.wait_with_output()?;
    // `lfgc parse` ends with 1 when a sentence has no analysis.
    let has_worked = matches!(output.status.code(), Some(0 | 1)) && !output.stdout.is_empty();
    ensure!(has_worked, "{name} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(output)
}

/// The last number in a program's output.
fn last_number(output: &[u8]) -> Result<f64> {
    let text = String::from_utf8_lossy(output);
    text.split_whitespace()
        .rev()
        .find_map(|word| word.parse().ok())
        .with_context(|| format!("no figure in: {text}"))
}

/// The seconds that the Prolog DCG takes for one pass over the kb82 suite.
pub fn prolog() -> Result<f64> {
    let program = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers/kb82.pl");
    let output = run(Command::new("swipl").args(["-O", "-q", "-g", "main", "-t", "halt"]).arg(program), "")?;
    Ok(last_number(&output.stdout)? / 1e6)
}

/// The seconds that NLTK takes to fill its charts for the sentences.
pub fn nltk(corpora: &Path, grammar: &str, sentences: &[&str]) -> Result<f64> {
    let (script, grammar) = (corpora.join("../peers/nltk_time.py"), corpora.join("large/nltk").join(grammar));
    last_number(
        &run(Command::new("python3").arg(script).arg(grammar), &(sentences.join("\n") + "\n"))?.stdout,
    )
}

/// Counts the sentences with the `lfgc` that was built with this program, and gives its peak memory in MiB.
pub fn lfgc(grammar: &Path, sentences: &[String]) -> Result<f64> {
    let lfgc = std::env::current_exe()?.with_file_name("../lfgc");
    let mut command = Command::new("/usr/bin/time");
    command.args(["-f", "%M"]).arg(lfgc).args(["parse", "--format", "count", "--jobs", "1"]).arg(grammar);
    Ok(last_number(&run(&mut command, &(sentences.join("\n") + "\n"))?.stderr)? / 1024.0)
}
