import signal
import subprocess
import sys
from pathlib import Path

LFGC = Path(sys.executable).with_name("lfgc")


def run(*arguments, cwd):
    # With no PATH, nothing of Rust can be found.
    return subprocess.run([LFGC, *arguments], cwd=cwd, env={}, capture_output=True, encoding="utf-8")


def test_the_command_has_its_statuses(tmp_path):
    assert run("new", "toy", cwd=tmp_path).returncode == 0
    good = run("parse", "toy.lfg", "--format", "count", "the dog sleeps", cwd=tmp_path)
    assert (good.returncode, good.stdout) == (0, "1\n")
    assert run("parse", "toy.lfg", "the dog sleep", cwd=tmp_path).returncode == 1
    bad = run("prase", cwd=tmp_path)
    assert bad.returncode == 2 and "Usage: lfgc" in bad.stderr


def test_the_command_asks_a_database(repository):
    world = ["grammars/world/world.lfg", "--db", "grammars/world/db"]
    assert "Bolivia" in run("ask", *world, "Which countries border Peru?", cwd=repository).stdout


def test_ctrl_c_ends_the_command(repository):
    command = [LFGC, "parse", repository / "grammars/english.lfg", "--format", "count"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(b"the girls sleep\n")
        assert process.stdout.readline() == b"1\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
