import _thread
import itertools
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import lfgc


def test_parse_many_keeps_the_order(english, repository):
    sentences = lfgc.Suite.load(repository / "grammars/english.suite").sentences
    with ThreadPoolExecutor(4) as pool:
        singly = [(it.sentence, it.count) for it in pool.map(english.parse, sentences)]
    assert [(it.sentence, it.count) for it in english.parse_many(iter(sentences))] == singly
    assert english.parse_many([]) == []
    with pytest.raises(TypeError):
        english.parse_many("the girls sleep")


@pytest.mark.parametrize(
    "work",
    [
        lambda grammar: grammar.parse_many(itertools.repeat("a " * 100, 500)),
        lambda grammar: grammar.parse("a " * 1000),
    ],
)
def test_other_threads_run_and_ctrl_c_works(pairs, work):
    # A process that was started in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer can fire only while the interpreter lock is free.
    timer = threading.Timer(0.05, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        work(pairs)
    assert pairs.parse("a a a").count == 2
