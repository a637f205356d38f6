"""What a call from Python costs, and what parse_many gains. Run it with an optimised wheel installed."""

import random
import time
from collections.abc import Callable
from pathlib import Path

import lfgc

GRAMMAR = Path(__file__).parents[2] / "grammars/english.lfg"


def microseconds(work: Callable[[], object], calls: int) -> float:
    """The best of several runs, for each call."""
    times = []
    for _ in range(15):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times) / calls * 1e6


def main() -> None:
    tiny = lfgc.Grammar.from_text("S → W: (↑ A)=B.  a: W.")
    words = ["a"] * 20_000
    whole = microseconds(lambda: [tiny.parse(word).count for word in words], len(words))
    print(f"parse(…).count of one word, the parsing included: {whole:.2f} µs")
    analysis = tiny.parse("a")[0]
    lookup = microseconds(lambda: [analysis.fstructure["A"] for _ in words], len(words))
    print(f'analysis.fstructure["A"]: {lookup:.2f} µs')

    english = lfgc.Grammar.load(GRAMMAR)
    sentences = random.Random(1).choices(lfgc.Suite.load(GRAMMAR.with_suffix(".suite")).sentences, k=10_000)
    runs: dict[str, Callable[[], object]] = {
        "a loop of parse": lambda: [english.parse(sentence) for sentence in sentences],
        "parse_many, one thread": lambda: english.parse_many(sentences, jobs=1),
        "parse_many, all cores": lambda: english.parse_many(sentences),
    }
    for name, work in runs.items():
        print(f"English, warm, {name}: {microseconds(work, len(sentences)):.2f} µs a sentence")


if __name__ == "__main__":
    main()
