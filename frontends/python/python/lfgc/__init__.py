"""Lexical Functional Grammar: parse, explain, generate and draw.

>>> grammar = Grammar.from_text("S → N: (↑ SUBJ)=↓; V.  dogs: N, (↑ NUM)=PL.  bark: V.")
>>> grammar.parse("dogs bark")[0].fstructure["SUBJ"]["NUM"]
'PL'
"""

from ._lfgc import (
    Analysis,
    Explanation,
    Failure,
    FStructure,
    Grammar,
    Parses,
    SemanticForm,
    Suite,
    Tree,
    __version__,
)
from .errors import Diagnostic, Error, GrammarError, LimitError, SourceError, SuiteError, UnknownNameError

__all__ = [
    "Analysis",
    "Diagnostic",
    "Error",
    "Explanation",
    "FStructure",
    "Failure",
    "Grammar",
    "GrammarError",
    "LimitError",
    "Parses",
    "SemanticForm",
    "SourceError",
    "Suite",
    "SuiteError",
    "Tree",
    "UnknownNameError",
    "__version__",
]
