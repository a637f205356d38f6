from pathlib import Path

import pytest

import lfgc


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[3]


@pytest.fixture(scope="session")
def english(repository):
    return lfgc.Grammar.load(repository / "grammars/english.lfg")


@pytest.fixture(scope="session")
def pairs():
    """A sentence of n words has the (n - 1)th Catalan number of analyses."""
    return lfgc.Grammar.from_text("S → { S: ↓∈(↑ A); S: ↓∈(↑ A) | W }.  a: W.")
