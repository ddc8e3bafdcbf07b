"""This module pages a long list of issues, so that it opens at the current ones."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.http import HttpRequest

from library.web import id_in

ROWS = 40
_ROWS_OF_CONTEXT, _LATE_ROWS_KEPT_IN_VIEW = 3, 20


@dataclass(frozen=True)
class IssuePager:
    """A pager shows rows `first` to `last` of `total`, counted from 1."""

    first: int
    total: int

    @property
    def last(self) -> int:
        return min(self.first + ROWS - 1, self.total)

    @property
    def is_paged(self) -> bool:
        return self.total > ROWS

    @property
    def rows(self) -> slice:
        return slice(self.first - 1, self.last)

    @property
    def earlier(self) -> int:
        return max(self.first - ROWS, 1) if self.first > 1 else 0

    @property
    def later(self) -> int:
        return self.last + 1 if self.last < self.total else 0


def pager_for(
    request: HttpRequest, arrived: Sequence[bool], selected: int | None = None
) -> IssuePager:
    total = len(arrived)
    asked = id_in(request.GET, "from")
    if 0 < asked <= total:
        return IssuePager(asked, total)
    turn = max((place + 1 for place, here in enumerate(arrived) if here), default=0)
    recent = range(max(turn - _LATE_ROWS_KEPT_IN_VIEW, 0), turn)
    anchor = (
        next((place for place in recent if not arrived[place]), turn)
        if selected is None
        else selected
    )
    start = 0 if total <= ROWS else min(anchor - _ROWS_OF_CONTEXT, total - ROWS // 2)
    return IssuePager(max(start, 0) + 1, total)
