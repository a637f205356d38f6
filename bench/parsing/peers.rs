//! The other programs that are timed: the peers, and the `lfgc` command as a whole process.

use anyhow::{Context, Result, ensure};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::Duration;

fn run(command: &mut Command, input: &str) -> Result<Output> {
    let name = command.get_program().to_string_lossy().into_owned();
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().with_context(|| format!("cannot run {name}"))?;
    let mut stdin = child.stdin.take().context("no standard input")?;
    // The program may fill its output before it has read all its input.
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    })?;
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

/// The time that a Prolog DCG says it took to count the analyses of the sentences.
pub fn prolog(program: &Path, sentences: &[String]) -> Result<Duration> {
    let mut command = Command::new("swipl");
    command.args(["-O", "-q", "-g", "main", "-t", "halt"]).arg(program);
    Ok(Duration::from_secs_f64(last_number(&run(&mut command, &(sentences.join("\n") + "\n"))?.stderr)?))
}

/// The seconds that NLTK takes to fill its charts for the sentences.
pub fn nltk(corpora: &Path, grammar: &str, sentences: &[&str]) -> Result<f64> {
    let (script, grammar) = (corpora.join("../peers/nltk_time.py"), corpora.join("large/nltk").join(grammar));
    last_number(
        &run(Command::new("python3").arg(script).arg(grammar), &(sentences.join("\n") + "\n"))?.stdout,
    )
}

/// The `lfgc` that was built with this program.
pub fn own_command() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name("../lfgc"))
}

fn measured(lfgc: &Path) -> Command {
    let mut command = Command::new("/usr/bin/time");
    command.args(["-f", "%M"]).arg(lfgc);
    command
}

fn count_with(mut lfgc: Command, grammar: &Path, sentences: &[String]) -> Result<Output> {
    lfgc.args(["parse", "--quiet", "--format", "count", "--jobs", "1"]).arg(grammar);
    run(&mut lfgc, &(sentences.join("\n") + "\n"))
}

/// Counts the analyses of the sentences.
pub fn count(lfgc: &Path, grammar: &Path, sentences: &[String]) -> Result<Output> {
    count_with(Command::new(lfgc), grammar, sentences)
}

/// The peak memory of counting, in MiB. Measuring it takes a second process, which would blur a short time.
pub fn peak(lfgc: &Path, grammar: &Path, sentences: &[String]) -> Result<f64> {
    Ok(last_number(&count_with(measured(lfgc), grammar, sentences)?.stderr)? / 1024.0)
}

/// Runs a suite, which must pass, and gives the peak memory in MiB.
pub fn test(grammar: &Path, suite: &Path) -> Result<f64> {
    let output =
        run(measured(&own_command()?).args(["test", "--quiet", "--jobs", "1"]).args([grammar, suite]), "")?;
    ensure!(output.status.success(), "{} fails", suite.display());
    Ok(last_number(&output.stderr)? / 1024.0)
}
