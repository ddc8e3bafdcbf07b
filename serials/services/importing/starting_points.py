"""Works out where an imported pattern's prediction begins. "" stands for no starting point."""

import re
from datetime import date
from itertools import islice

from serials.exchange.marc.patterns import LinkedField, PatternGroup, stored_subfields
from serials.prediction import (
    PatternError,
    parse_pattern,
    read_subfields,
    sort_key,
    write_subfields,
)

_VALUE_CODES = frozenset("abcdefghijklm")


def stated(group: PatternGroup) -> str:
    """Return the 853X that is not tied to a single copy by $9."""
    shared = [each for each in group.starts if not _copy_number(each)]
    return _without_copy(shared[-1]) if shared else ""


def own(group: PatternGroup) -> dict[int, str]:
    """Return the 853X fields that are tied to single copies, by copy number."""
    return {copy: _without_copy(each) for each in group.starts if (copy := _copy_number(each))}


def _copy_number(start: LinkedField) -> int:
    stated = dict(start.subfields).get("9", "")
    return int(stated) if re.fullmatch("[0-9]{1,9}", stated) else 0


def _without_copy(start: LinkedField) -> str:
    return write_subfields(pair for pair in start.subfields if pair[0] != "9")


def after_last_entry(pattern: str, group: PatternGroup) -> str:
    if not group.entries:
        return ""
    # In an 863, $3 is not a date, and $t and $o describe only the piece that is held.
    values = [pair for pair in group.entries[-1][1].subfields if pair[0] in _VALUE_CODES]
    # An open range, such as 12-, does not say which issue came last.
    if any(value.rstrip(" >]").endswith("-") for _code, value in values):
        return ""
    try:
        following = list(islice(parse_pattern(pattern).issues(write_subfields(values)), 1, 2))
        return following[0].start if following else ""
    except PatternError:
        return ""


def can_predict(pattern: str, start: str) -> bool:
    try:
        return bool(start and parse_pattern(pattern).cycle(start).issues)
    except PatternError:
        return False


def is_later(pattern: str, start: str, other: str) -> bool:
    """Say whether `start` is later than `other`, or predicts where `other` does not."""
    if start == other or not can_predict(pattern, start):
        return False
    return not can_predict(pattern, other) or _place(pattern, start) > _place(pattern, other)


def _place(pattern: str, start: str) -> tuple[str, str, date]:
    """Return a start's sort key, with the chronology first because numbers may restart."""
    issue = next(parse_pattern(pattern).issues(start))
    chronology = {code: value for code, value in issue.subfields.items() if code in "ijkl"}
    return sort_key(chronology), sort_key(issue.subfields), issue.date


def type_of_unit(pattern: str) -> str:
    try:
        return dict(read_subfields(pattern)).get("o", "").casefold()
    except PatternError:
        return ""


def respelled(text: str) -> str:
    """Spell a pattern as an import would store it."""
    return write_subfields(stored_subfields(text))
