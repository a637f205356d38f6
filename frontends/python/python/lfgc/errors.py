"""The exceptions. Each keeps all its parts in `args`, so that it can be pickled."""

from __future__ import annotations

from typing import NamedTuple


class Diagnostic(NamedTuple):
    """An error or warning about a grammar. `str` shows it with its source lines."""

    severity: str
    message: str
    file: str
    line: int
    column: int
    text: str

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<{self.severity} at {self.file}:{self.line}:{self.column}: {self.message}>"


class Error(Exception):
    """The base of this package's exceptions."""

    def __str__(self) -> str:
        return str(self.args[0])


class SourceError(Error):
    """A fault in some text. The line counts from 1, and is None if the whole file is at fault."""

    def __init__(self, message: str, file: str, line: int | None) -> None:
        super().__init__(message, file, line)
        self.file = file
        self.line = line


class GrammarError(SourceError):
    """A grammar has errors. `file`, `line` and `column` are those of the first."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        first = next(each for each in diagnostics if each.severity == "error")
        super().__init__(first.message, first.file, first.line)
        self.args = (diagnostics,)
        self.column = first.column
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


class SuiteError(SourceError):
    """A suite cannot be read."""


class FStructureError(Error, ValueError):
    """The input of generation is malformed, or describes no f-structure."""


class LimitError(Error):
    """A sentence passed the limit on its `words`, `work` or `memory`; nothing is known of its analyses."""

    def __init__(self, limit: str, value: int) -> None:
        super().__init__(limit, value)
        self.limit = limit
        self.value = value

    def __str__(self) -> str:
        unit = " MiB" if self.limit == "memory" else ""
        return (
            f"the sentence passes the {self.limit} limit of {self.value}{unit}; "
            f"load the grammar with a higher max_{self.limit}"
        )


class UnknownNameError(Error, LookupError):
    """The grammar has no such category."""

    def __init__(self, message: str, name: str, suggestion: str | None) -> None:
        super().__init__(message, name, suggestion)
        self.name = name
        self.suggestion = suggestion
