import doctest
import pickle

import pytest

import lfgc


def test_errors_have_their_places(tmp_path):
    (tmp_path / "main.lfg").write_text('include "words.lfg".\nS → N.\n', encoding="utf-8")
    (tmp_path / "words.lfg").write_text("dog: N.\ncat: N, @NOUN.\n", encoding="utf-8")
    with pytest.raises(lfgc.GrammarError, match="no template `NOUN`") as caught:
        lfgc.Grammar.load(tmp_path / "main.lfg")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(tmp_path / "words.lfg"), 2, 9)
    with pytest.raises(lfgc.GrammarError, match="no such file"):
        lfgc.Grammar.load(tmp_path / "other.lfg")


def test_check():
    warnings = lfgc.Grammar.from_text("S → N.\nS → NP.\ndog: N.").check()
    assert [(it.severity, it.line) for it in warnings if "`NP`" in it.message] == [("warning", 2)]


def test_the_start_category_is_for_one_call(english):
    assert english.parse("the girls", start="NP").count == 1
    assert english.parse("the girls").count == 0
    with pytest.raises(lfgc.UnknownNameError) as caught:
        english.parse("the girls", start="np")
    assert caught.value.suggestion == "NP"


def test_limits():
    grammar = lfgc.Grammar.from_text("S → W+.  a: W.", max_words=2)
    with pytest.raises(lfgc.LimitError, match="max_words") as caught:
        grammar.parse("a a a")
    assert (caught.value.limit, caught.value.value) == ("words", 2)
    with pytest.raises(lfgc.LimitError):
        grammar.parse_many(["a", "a a a"])
    good, bad = grammar.parse_many(["a", "a a a"], return_exceptions=True)
    assert good.count == 1 and isinstance(bad, lfgc.LimitError)


def test_suites(english, repository):
    suite = lfgc.Suite.load(repository / "grammars/english.suite")
    assert len(suite) > 50 and suite.run(english) == []
    [failure] = lfgc.Suite.from_text("the girls sleep\n2: the girls sleep\n").run(english)
    assert failure.line == 2 and failure.reason.startswith("expected 2, found 1")
    with pytest.raises(lfgc.SuiteError) as caught:
        lfgc.Suite.from_text("the girls sleep\n   has (↑ A\n")
    assert caught.value.line == 2


def test_the_documented_examples(repository, monkeypatch):
    monkeypatch.chdir(repository)
    page = repository / "docs/python.md"
    text = page.read_text(encoding="utf-8").replace("```", "")
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for results in (
        runner.run(doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)),
        doctest.testmod(lfgc),
    ):
        assert results.attempted > 0 and results.failed == 0
