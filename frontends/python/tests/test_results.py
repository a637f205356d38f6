import math
import xml.etree.ElementTree as xml

import nltk
import pytest

import lfgc


def test_fstructures_are_read_as_dicts(english):
    f = english.parse("the girls tried to sleep")[0].fstructure
    assert f["SUBJ"]["NUM"] == "PL" and type(f["SUBJ"]["NUM"]) is str
    assert f["PRED"].name.lower() == "try"
    assert f["PRED"].arguments[0] == f["SUBJ"] == f["XCOMP"]["SUBJ"] != f["XCOMP"]
    assert len({f["SUBJ"], f["XCOMP"]["SUBJ"]}) == 1
    assert "SUBJ" in f and "OBJ" not in f and f.get("OBJ", 1) == 1
    assert list(f) == list(dict(f)) == [name for name, _ in f.items()]
    assert f.to_dict()["SUBJ"]["NUM"] == "PL"
    with pytest.raises(KeyError):
        f["OBJ"]


def test_sets_are_read_as_lists():
    grammar = lfgc.Grammar.from_text(
        """nondistributive CONJ.  S → N: ↓∈↑; "and": (↑ CONJ)=AND; N: ↓∈↑.
        Kim: N, (↑ PRED)='KIM'.  Lee: N, (↑ PRED)='LEE'."""
    )
    f = grammar.parse("Kim and Lee")[0].fstructure
    assert [member["PRED"].name for member in f] == ["KIM", "LEE"]
    assert (len(f), f["CONJ"], f[-1] in f, f.keys()) == (2, "AND", True, ["CONJ"])


def test_trees():
    grammar = lfgc.Grammar.from_text("S → NP: (↑ SUBJ)=↓; V.  NP → N.  𐌰é: N, (↑ NUM)=SG.  犬: V.")
    analysis = grammar.parse("𐌰é 犬")[0]
    tree = analysis.tree
    assert str(tree) == "(S (NP (N 𐌰é)) (V 犬))"
    assert [each.label for each in tree.subtrees()] == ["S", "NP", "N", "V"]
    assert (tree[1][0], tree[1].span, tree.words) == ("犬", (3, 4), ["𐌰é", "犬"])
    assert tree[0].fstructure == analysis.fstructure["SUBJ"]
    assert tree[0].annotation == ["(↑ SUBJ)=↓"]
    assert tree.to_nltk() == nltk.Tree.fromstring(str(tree))
    assert analysis.to_dict()["tree"] == tree.to_dict()


def test_counts_are_exact_and_analyses_lazy(pairs):
    parses = pairs.parse(["a"] * 41)
    assert parses.count == math.comb(80, 40) // 41 > 2**64
    assert parses and str(next(iter(parses)).tree) == str(parses[0].tree)
    assert str(parses[-1].tree) == str(parses[parses.count - 1].tree) == str(parses[-2:][1].tree)
    with pytest.raises(OverflowError, match="use count"):
        len(parses)
    few = pairs.parse("a a a a")
    assert len(few) == len({str(each.tree) for each in few}) == 5
    for index in (5, -6, 2**200):
        with pytest.raises(IndexError):
            few[index]


def test_dispreferred_analyses_come_last():
    grammar = lfgc.Grammar.from_text("ranking Rare.  S → { N: Rare ∈ o::*; | V }.  fish: N; V.")
    parses = grammar.parse("fish")
    assert (parses.count, parses.dispreferred) == (1, 1)
    assert [(it.marks, it.is_optimal) for it in parses.with_dispreferred()] == [([], True), (["Rare"], False)]


def test_notebooks_draw(english):
    parses = english.parse("the girls sleep")
    for drawn in (parses, parses[0], english.explain("the girls sleeps")):
        assert "SUBJ" in "".join(xml.fromstring(drawn._repr_svg_()).itertext())
    assert "NUM" in parses[0].to_latex() and "NUM" not in parses[0].to_svg(hidden=["NUM"])
    with pytest.raises(TypeError, match="colour"):
        parses[0].to_svg(colour=True)


def test_explanations(english):
    assert not english.parse("a girls sleep")
    explanation = english.explain("a girls sleep")
    assert explanation.reason == "no_fstructure" and "NUM" in str(explanation)
    assert explanation.near_misses[0].tree.words == ["a", "girls", "sleep"]
    assert english.parse("the grils sleep").unknown_words == ["grils"]
    assert english.explain("the girls sleep").reason == "grammatical"


def test_generation():
    grammar = lfgc.Grammar.from_text(
        """S → N: (↑ SUBJ)=↓; V "now"*.  T → N: (↑ SUBJ)=↓; V.  start T.
        dog: N, (↑ PRED)='DOG' (↑ NUM)=SG.  dogs: N, (↑ PRED)='DOG' (↑ NUM)=PL.
        barks: V, (↑ PRED)='BARK<(↑ SUBJ)>' (↑ SUBJ NUM)=SG.
        bark: V, (↑ PRED)='BARK<(↑ SUBJ)>' (↑ SUBJ NUM)=PL."""
    )
    analysis = grammar.parse("dogs bark")[0]
    edited = analysis.fstructure.to_dict()
    edited["SUBJ"]["NUM"] = "SG"
    assert grammar.generate(analysis) == grammar.generate(analysis.fstructure) == ["dogs bark"]
    assert grammar.generate(edited) == ["dog barks"]
    assert grammar.generate(analysis.fstructure["SUBJ"], start="N") == ["dogs"]
    bare = "(f PRED)='BARK<(f SUBJ)>' (f SUBJ PRED)='DOG'"
    assert grammar.generate(bare) == [] and "NUM" in grammar.generate(bare).reason
    paradigm = grammar.regenerate("dogs bark", drop=["NUM"], add=["NUM"])
    assert paradigm.complete and paradigm == grammar.generate(bare, add_any=True) == [
        "dog barks",
        "dogs bark",
    ]
    endless = grammar.regenerate("dogs bark", start="S", max=2)
    assert not endless.complete and endless == ["dogs bark", "dogs bark now"]
    assert grammar.regenerate("dogs barks").reason == "the sentence has no analysis"
    with pytest.raises(lfgc.FStructureError):
        grammar.generate("(f NUM)=SG (f NUM)=PL")
