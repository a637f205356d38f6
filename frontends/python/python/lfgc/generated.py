"""What generation gives."""

from __future__ import annotations

from collections.abc import Iterable


class Generated(list[str]):
    """Sentences, shortest first.

    `complete` says whether they are known to be all. If there are none, `reason` says why.
    """

    def __init__(self, sentences: Iterable[str], complete: bool, reason: str | None) -> None:
        super().__init__(sentences)
        self.complete = complete
        self.reason = reason
