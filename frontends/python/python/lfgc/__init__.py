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
from .errors import (
    Diagnostic,
    Error,
    FStructureError,
    GrammarError,
    LimitError,
    SourceError,
    SuiteError,
    UnknownNameError,
)
from .generated import Generated

__all__ = [
    "Analysis",
    "Diagnostic",
    "Error",
    "Explanation",
    "FStructure",
    "FStructureError",
    "Failure",
    "Generated",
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
