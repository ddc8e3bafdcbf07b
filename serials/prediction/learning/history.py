"""This module puts the past issues of a serial in order, oldest first, for the learner."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import pairwise
from statistics import median, mode

from ..captions import Caption
from .cover_periods import Cover, Dating, dating_of
from .history_entries import (
    Entry,
    Pairs,
    Span,
    captions_for,
    entries_in,
    is_number,
    ordinal,
    spans_in,
)
from .months_and_seasons import dated_like_last

MOST_ISSUES = 400
_MOSTLY = 0.8
_WILD_LEAP = 20


@dataclass(frozen=True)
class Seen:
    """Holds one past issue.

    `numbers` has its main levels, highest first, and `issued` is $3 as an ordinal, or 0.
    """

    values: Mapping[str, str]
    key: tuple[str, ...]
    spans: Mapping[str, Span]
    numbers: tuple[Span, ...]
    cover: Cover
    issued: int
    closes_range: bool

    @property
    def when(self) -> int:
        return self.cover.first or self.issued

    @property
    def opens_series(self) -> bool:
        return bool(self.numbers) and all(first == 1 for first, _last in self.numbers)


@dataclass(frozen=True)
class History:
    """Holds the past issues in order, with their captions.

    `levels` are the captions of the main numbering, and `given` counts unreadable issues too.
    """

    captions: tuple[Caption, ...]
    levels: tuple[Caption, ...]
    dating: Dating
    issues: tuple[Seen, ...]
    given: int
    # The values of a last issue that could not be read, such as one with month 60.
    garbled_end: Mapping[str, str] | None = None

    @cached_property
    def codes(self) -> tuple[str, ...]:
        """Lists the subfields that make up the key of an issue."""
        return tuple(self.issues[-1].spans)

    @cached_property
    def number_codes(self) -> tuple[str, ...]:
        return tuple(c.code for c in self.captions if c in self.levels or is_number(c))

    @cached_property
    def has_issue_dates(self) -> bool:
        recent = self.issues[-12:]
        return 2 * sum(bool(issue.issued) for issue in recent) > len(recent)

    @cached_property
    def timed_by_issue_date(self) -> bool:
        """Says whether only $3 tells when in its year an issue came out."""
        if self.dating.unit not in ("", "year") or not self.has_issue_dates:
            return False
        return not self.dating.unit or self.issued_within_cover

    @cached_property
    def issued_within_cover(self) -> bool:
        inside = [s.cover.first <= s.issued <= s.cover.end for s in self.issues if s.issued]
        return self.has_issue_dates and sum(inside) >= _MOSTLY * len(inside)

    @cached_property
    def keeps_day(self) -> bool:
        """Says whether $3 mostly falls on one day of the month."""
        days = [date.fromordinal(each.issued).day for each in self.issues[-12:] if each.issued]
        return bool(days) and 2 * days.count(mode(days)) > len(days)

    @cached_property
    def usual_gap(self) -> float:
        """Gives the median number of days between the latest issues."""
        days = [s.issued if self.timed_by_issue_date else s.when for s in self.issues[-9:]]
        return median([b - a for a, b in pairwise(days) if 0 < a < b] or [30])

    @cached_property
    def steady(self) -> tuple[Seen, ...]:
        """Lists the issues, without those whose numbers are out of line with their neighbours'."""
        issues = self.issues
        if len(self.levels) < 2 or len(issues) < 3:
            return issues
        inner = (
            issue
            for before, issue, after in zip(issues, issues[1:], issues[2:], strict=False)
            if before.numbers > after.numbers or before.numbers <= issue.numbers <= after.numbers
        )
        return (issues[0], *inner, issues[-1])

    def continues(self, depth: int) -> bool | None:
        """Says whether a level counts on when the one above advances, or None if that never has."""
        votes = [
            later.numbers[depth][0] > earlier.numbers[depth][1]
            for earlier, later in pairwise(self.steady)
            if later.numbers[:depth] > earlier.numbers[:depth]
            and later.numbers[0][0] - earlier.numbers[0][1] <= 1
            and not later.closes_range
        ][-5:]
        return 2 * sum(votes) > len(votes) if votes else None


def history_of(texts: Sequence[str], given: Pairs) -> History | None:
    read = _latest(list(dict.fromkeys(texts)), given)
    entries = [entry for each in read for entry in each]
    history = _as_given(entries, given)
    if history is None:
        return None
    unread = len(entries) - len(history.issues) + sum(not each for each in read)
    issues = _in_order(history.issues)[-MOST_ISSUES:]
    is_readable = any(spans_in(entries[-1:], history.captions))
    garbled = None if is_readable else entries[-1].start.values
    return replace(history, issues=tuple(issues), given=len(issues) + unread, garbled_end=garbled)


def _latest(texts: list[str], given: Pairs) -> list[list[Entry]]:
    """Returns the entries of the latest texts, oldest first even if the newest was given first."""
    stride = len(texts) // 24 + 1
    sample = _as_given([e for text in texts[::stride] for e in entries_in(text)[:1]], given)
    if sample and _share_rising(sample.issues) < 0.5:
        texts = texts[::-1]
    return [entries_in(text) for text in texts[-2 * MOST_ISSUES :] if text.strip()]


def _as_given(entries: list[Entry], given: Pairs) -> History | None:
    captions = captions_for(entries, given) if entries else ()
    read = dated_like_last(list(spans_in(entries, captions)), captions)
    if not read or not read[-1][1]:
        return None
    levels = _levels(captions)
    spans = [each for _entry, each in read]
    if len(levels) > 1:
        spans.sort(key=lambda each: [each[level.code] for level in levels])
    dating = dating_of(captions, spans)
    issues = tuple(_seen(entry, each, levels, dating) for entry, each in read)
    return History(captions, levels, dating, issues, len(issues))


def _seen(entry: Entry, spans: dict[str, Span], levels: Sequence[Caption], dating: Dating) -> Seen:
    values = entry.start.values
    return Seen(
        values=values,
        key=tuple(values[code] for code in spans),
        spans=spans,
        numbers=tuple(spans[level.code] for level in levels),
        cover=dating.cover(spans),
        issued=ordinal(entry.start.issue_date),
        closes_range=entry.closes_range,
    )


def _levels(captions: Sequence[Caption]) -> tuple[Caption, ...]:
    counted = [each for each in captions if is_number(each) and not each.is_alternative]
    dates = [each for each in captions if each.unit]
    if counted and dates and dates[0].unit == "year" and dates[0].code < counted[0].code:
        own_year = len(dates) == 1 or any(each.unit == "year" for each in dates[1:])
        return (*dates[:own_year], *counted)
    return tuple(counted)


def _position(issue: Seen) -> tuple[int, tuple[Span, ...], int]:
    return issue.when, issue.numbers, issue.issued


def _share_rising(issues: Sequence[Seen]) -> float:
    rises = [a < b for a, b in pairwise(map(_position, issues)) if a != b]
    return sum(rises) / len(rises) if rises else 1


def _in_order(issues: Sequence[Seen]) -> list[Seen]:
    """Sorts the issues, moving one back only if both its number and its date are older."""
    unique: dict[object, Seen] = {}
    for issue in issues:
        unique.setdefault((issue.key, 0 if issue.numbers else issue.issued), issue)
    issues = list(unique.values())
    if _share_rising(issues) < _MOSTLY:
        return sorted(issues, key=_position)
    if not issues[-1].numbers:
        return _without_wild_end(sorted(issues, key=_position), issues[-1])
    ordered: list[Seen] = []
    for issue in issues:
        place = len(ordered)
        while place and _is_older(issue, ordered[place - 1]):
            place -= 1
        ordered.insert(place, issue)
    return ordered


def _is_older(issue: Seen, other: Seen) -> bool:
    return issue.numbers < other.numbers and issue.when <= other.when


def _without_wild_end(ordered: list[Seen], given_last: Seen) -> list[Seen]:
    """Drops a last issue that is last only because its year was mistyped as far too late."""
    steps = [later.when - earlier.when for earlier, later in pairwise(ordered)]
    is_wild = len(steps) > 2 and steps[-1] > _WILD_LEAP * median(steps)
    return ordered[:-1] if is_wild and ordered[-1] is not given_last else ordered
