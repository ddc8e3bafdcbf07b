"""This module decides which of a title's issues a cover code names."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from serials.models import Issue, Title, Unit
from serials.scans import Scan


def matches_sici(scan: Scan, issue: Issue) -> bool:
    own = issue.designation
    if scan.is_extra != (issue.unit != Unit.MAIN):
        return False
    if scan.chronology and own.years and scan.chronology[0] not in own.years:
        return False
    if scan.numbering and own.numbering:
        scanned = replace(own, values=dict(zip("abcdef", scan.numbering, strict=False)))
        return scanned.shares_a_number_with(own)
    stated = [own.numbers_at(code) for code in "ijk" if issue.values.get(code)]
    pairs = list(zip(scan.chronology, stated, strict=False))
    return bool(stated) and len(pairs) == len(stated) and all(part in own for part, own in pairs)


def meanings_that_fit(scan: Scan, issue: Issue) -> list[str]:
    if not scan.add_on or issue.unit != Unit.MAIN:
        return []
    own, cover = issue.designation, _cover_day(issue)
    lowest = [numbers[-1] for numbers in own.numbers if own.numbering]
    values: dict[str, Iterable[int]] = {
        Title.AddOn.NUMBER: map(int, re.findall("[0-9]{1,9}", " ".join(lowest))),
        Title.AddOn.MONTH: own.numbers_at("j") or [cover.month],
        Title.AddOn.WEEK: [cover.isocalendar().week],
        Title.AddOn.RUNNING: own.numbers_at("g"),
    }
    modulus = 10 ** len(scan.add_on)
    return [
        meaning
        for meaning, numbers in values.items()
        if any(number % modulus == int(scan.add_on) for number in numbers)
    ]


def on_the_weekday(scan: Scan, issues: list[Issue]) -> list[Issue]:
    """Narrow several issues of one week, as a newspaper has, to those on the scan's weekday."""
    weeks = {_cover_day(issue).isocalendar()[:2] for issue in issues}
    if len(weeks) == len(issues):
        return issues
    return [issue for issue in issues if _cover_day(issue).isoweekday() == scan.weekday] or issues


def _cover_day(issue: Issue) -> date:
    return ("k" in issue.values and issue.designation.cover_date) or issue.date
