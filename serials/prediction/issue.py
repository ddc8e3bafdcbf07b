"""This module defines the results of prediction: an issue, and a cycle of issues."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field

from .month_arithmetic import compact
from .subfields import write_subfields


@dataclass(slots=True)
class Issue:
    """Holds one predicted issue. It is not frozen, because that would slow a long run."""

    subfields: dict[str, str]
    date: datetime.date
    description: str
    _write_start: "Callable[[Issue], str] | None" = field(default=None, repr=False, compare=False)
    # Cover date as an ordinal, volumes since the start, and the places of continuous levels.
    _position: tuple[int, ...] = field(default=(), repr=False, compare=False)

    @property
    def start(self) -> str:
        """Gives the 863 text from which the same run continues, beginning with this issue."""
        if self._write_start:
            return self._write_start(self)
        return write_subfields([*self.subfields.items(), ("3", compact(self.date))])


@dataclass(frozen=True)
class Cycle:
    """Holds the issues of one volume or year, and the next issue's 863, or "" if there is none."""

    issues: tuple[Issue, ...]
    next_start: str
