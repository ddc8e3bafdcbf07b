"""Which of a title's issues a cover code names."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from serials.models import Issue, Title, Unit
from serials.scans import Scan
from serials.services.issue_index import levels, numbers_covered


def matches_sici(scan: Scan, issue: Issue) -> bool:
    if scan.is_extra != (issue.unit != Unit.MAIN):
        return False
    own = _numbers(issue.values.get("i", ""))
    if scan.chronology and own and scan.chronology[0] not in own:
        return False
    if scan.numbering and levels(issue.values):
        return tuple(level.lstrip("0") for level in scan.numbering) == levels(issue.values)
    stated = [_numbers(issue.values[code]) for code in "ijk" if issue.values.get(code)]
    pairs = list(zip(scan.chronology, stated, strict=False))
    return bool(stated) and len(pairs) == len(stated) and all(part in own for part, own in pairs)


def meanings_that_fit(scan: Scan, issue: Issue) -> list[str]:
    if not scan.add_on or issue.unit != Unit.MAIN:
        return []
    cover = _cover_date(issue)
    lowest = [numbers[-1] for numbers in numbers_covered(issue.values) if levels(issue.values)]
    values: dict[str, Iterable[int]] = {
        Title.AddOn.NUMBER: _numbers(" ".join(lowest)),
        Title.AddOn.MONTH: _numbers(issue.values.get("j", "")) or [cover.month],
        Title.AddOn.WEEK: [cover.isocalendar().week],
        Title.AddOn.RUNNING: _numbers(issue.values.get("g", "")),
    }
    modulus = 10 ** len(scan.add_on)
    return [
        meaning
        for meaning, numbers in values.items()
        if any(number % modulus == int(scan.add_on) for number in numbers)
    ]


def on_the_weekday(scan: Scan, issues: list[Issue]) -> list[Issue]:
    """A newspaper has several issues in the week that its add-on names."""
    weeks = {_cover_date(issue).isocalendar()[:2] for issue in issues}
    if len(weeks) == len(issues):
        return issues
    return [issue for issue in issues if _cover_date(issue).isoweekday() == scan.weekday] or issues


def _numbers(text: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]{1,9}", text)]


def _cover_date(issue: Issue) -> date:
    with suppress(KeyError, IndexError, ValueError):
        return date(*(_numbers(issue.values[code])[0] for code in "ijk"))
    return issue.date
