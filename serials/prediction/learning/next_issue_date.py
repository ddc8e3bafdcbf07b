"""This module dates the next issue as far from its cover date as past issues usually were."""

from datetime import date
from itertools import islice
from statistics import median_low

from ..errors import PatternError
from ..issue import Issue
from ..month_arithmetic import compact, day_in_month, month_index
from ..pattern import parse_pattern
from ..regularity_days import month_of
from ..subfields import read_subfields, write_subfields
from .history import History

_RECENT = 7
_COMPARED = 30


def start_of(text: str, issue: Issue, history: History, by_month: bool) -> str:
    start = issue.start
    if not history.has_issue_dates or not history.dating.unit:
        return start
    try:
        day = _usual_date(issue.date, history, by_month)
        moved = write_subfields(
            (code, compact(day) if code == "3" else value) for code, value in read_subfields(start)
        )
        return moved if _values(text, moved) == _values(text, start) else start
    except (PatternError, ValueError, OverflowError):
        return start


def _usual_date(cover: date, history: History, by_month: bool) -> date:
    recent = [seen for seen in history.issues if seen.issued][-_RECENT:]
    if history.dating.unit == "day":
        lead = median_low(seen.issued - seen.cover.first for seen in recent)
        return date.fromordinal(cover.toordinal() + lead)
    if not by_month or (history.dating.unit == "year" and history.usual_gap < 300):
        return cover
    months, day = median_low(
        (month_of(seen.issued) - month_of(seen.cover.first), date.fromordinal(seen.issued).day)
        for seen in recent
    )
    if history.timed_by_issue_date:
        return day_in_month(cover.year * 12 + months, day)
    return day_in_month(month_index(cover) + months, day)


def _values(text: str, start: str) -> list[dict[str, str]]:
    return [issue.subfields for issue in islice(parse_pattern(text).issues(start), _COMPARED)]
