"""Recognises a predicted issue among those that a title already has."""

import re
from collections.abc import Iterable, Mapping

from serials.models import Issue, Unit

NUMBERING, CHRONOLOGY = "abcdef", "ijkl"
LONGEST_SPAN = 400
_SPAN = re.compile(r"(\d{1,9})\s*[/-]\s*(?:\d+\s*/\s*)*(\d{1,9})", re.ASCII)
Key = tuple[object, ...]


def levels(values: Mapping[str, str], codes: str = NUMBERING) -> tuple[str, ...]:
    return tuple(values[code].lstrip("0") for code in codes if values.get(code))


def numbers_covered(values: Mapping[str, str]) -> list[tuple[str, ...]]:
    """No. 3/4 covers nos. 3 and 4, and a bound 1-6 covers six."""
    numbering = levels(values) or levels(values, CHRONOLOGY)
    span = _SPAN.fullmatch(numbering[-1]) if numbering and not numbering[-1].isdecimal() else None
    if not span or not 0 < int(span[2]) - int(span[1]) < LONGEST_SPAN:
        return [numbering]
    return [(*numbering[:-1], str(n)) for n in range(int(span[1]), int(span[2]) + 1)]


class IssueIndex:
    def __init__(self, issues: Iterable[Issue] = ()) -> None:
        self._issues: dict[Key, list[Issue]] = {}
        for issue in issues:
            self.add(issue)

    def add(self, issue: Issue) -> None:
        for key in self._keys(issue):
            self._issues.setdefault(key, []).append(issue)

    def twin_of(self, issue: Issue, *, same_date: bool = False) -> Issue | None:
        """The issue with these numbers in this year; `same_date` where numbers do not tell."""
        for key in self._keys(issue):
            for other in self._issues.get(key, ()):
                if (
                    other.date == issue.date
                    if same_date and other.predicted
                    else _same_year(issue, other)
                ):
                    return other
        return None

    @staticmethod
    def _keys(issue: Issue) -> list[Key]:
        series = None if issue.unit == Unit.MAIN else (issue.unit, issue.pattern_id)
        return [(issue.title_id, series, numbers) for numbers in numbers_covered(issue.values)]


def _same_year(one: Issue, other: Issue) -> bool:
    if one.values.get("i") and other.values.get("i"):
        return bool(one.values["i"][:4] == other.values["i"][:4])
    return abs((one.date - other.date).days) < 350
