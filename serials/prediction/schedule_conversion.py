"""This module converts a Schedule to an 853 and 863 by trying each likely coding against it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from .errors import PatternError
from .frequencies import RHYTHMS, Rhythm
from .issue import Issue
from .month_arithmetic import compact, day_in_month, month_index
from .pattern import parse_pattern
from .schedule_fields import (
    CONTINUOUS,
    UNIT_DAYS,
    UNIT_MONTHS,
    ScheduleFields,
    opening_date,
    template_of,
)
from .starting_point import RESUME
from .subfields import write_subfields

Pairs = list[tuple[str, str]]


def pattern_for(schedule: ScheduleFields, expected: list[Issue]) -> tuple[str, str] | None:
    """Returns the first likely 853 and 863 that predict the `expected` issues, or None."""
    for calendar, start in product(_calendars(schedule, expected), _starts(schedule, expected[0])):
        texts = write_subfields(_captions(schedule) + calendar), write_subfields(start)
        with suppress(PatternError):
            issues = parse_pattern(texts[0]).issues(texts[1])
            if all(_same(wanted, next(issues, None)) for wanted in expected):
                return texts
    return None


def _same(wanted: Issue, got: Issue | None) -> bool:
    return got is not None and (got.date, got.subfields) == (wanted.date, _coded(wanted))


def _coded(issue: Issue) -> dict[str, str]:
    """Returns an issue's values for an 863, where two years take a slash as a hyphen is a range."""
    return issue.subfields | {"i": issue.subfields["i"].replace("-", "/")}


def _captions(schedule: ScheduleFields) -> Pairs:
    texts = _caption_texts(template_of(schedule), "VIY" if schedule.volume else "IY")
    continuous = schedule.issues_per_cycle == CONTINUOUS
    size = schedule.issues_per_volume if continuous else schedule.issues_per_cycle
    counting = [("u", str(size)), ("v", "c" if continuous else "r")]
    if schedule.volume:
        return [("a", texts["V"]), ("b", texts["I"]), *counting, ("i", texts["Y"])]
    return [("a", texts["I"]), *([] if continuous else counting), ("i", texts["Y"])]


def _caption_texts(template: str, marks: str) -> dict[str, str]:
    """Cut the template into one caption a value, if it names them in the order of the levels."""
    template = re.sub(rf"[ :,]*\$[^{marks}]", "", re.sub(rf"\(\$[^{marks}][ :,]*", "(", template))
    pieces = re.findall(r"[^$]*\$.(?:[^$]*$|[^$\s:]*:?)", template)
    if "".join(re.findall(r"\$(.)", template)) != marks or len(pieces) != len(marks):
        return {"V": "v.", "I": "no.", "Y": "(year)"}
    texts = {
        mark: piece.strip().replace(f"${mark}", "(year)" if mark == "Y" else "^")
        for mark, piece in zip(marks, pieces, strict=True)
    }
    return {mark: "(*)" if text == "^" else text for mark, text in texts.items()}


def _calendars(schedule: ScheduleFields, expected: list[Issue]) -> Iterator[Pairs]:
    codes = {rhythm: code for code, rhythm in RHYTHMS.items()}
    steps = [(schedule.issue_every, schedule.issue_unit)]
    if schedule.issues_per_volume == 1:
        steps.insert(0, (schedule.volume_every, schedule.volume_unit))
    rhythms = [_rhythm(*step) for step in steps]
    yield from ([("w", codes[rhythm])] for rhythm in rhythms if rhythm in codes)
    year = sorted({issue.date.month for issue in expected})
    if rhythms[0].months and year:
        yield [("w", "m"), ("y", "pm" + ",".join(f"{month:02}" for month in year))]


def _rhythm(count: int, unit: str) -> Rhythm:
    return Rhythm(days=count * UNIT_DAYS.get(unit, 0), months=count * UNIT_MONTHS.get(unit, 0))


def _starts(schedule: ScheduleFields, first: Issue) -> Iterator[Pairs]:
    plain = [*_coded(first).items(), ("3", compact(first.date))]
    yield plain
    day = (schedule.anchor or schedule.first_date).day
    # The form's year holds for a whole volume, as if every volume began in January.
    lead = month_index(opening_date(schedule)) - int(schedule.year[:4]) * 12
    cover = compact(day_in_month(month_index(first.date) - lead, day))
    for words in (f"day={day}", f"day={day} cover={cover} lead={lead}"):
        yield [*plain, (RESUME, words)]
