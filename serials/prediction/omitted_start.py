"""This module moves a start that has no issue, such as an omitted month, to the next that has."""

from dataclasses import replace
from datetime import date
from itertools import islice

from .month_arithmetic import day_in_month, month_index
from .numbering import Numbering
from .predictor import Predictor
from .starting_point import Start


def published_start(predictor: Predictor) -> Start | None:
    """Returns the start's numbers with the next published date, or None if it need not move."""
    if not _is_omitted(predictor):
        return None
    fresh = Predictor(predictor.definition, predictor.start)
    first, *later = islice(fresh.issues(), 2)
    if not later:
        return None
    (second,), numbering = later, predictor.numbering
    # No. 12 of an omitted December cannot come out in January, when the next volume has begun.
    turns = bool(numbering.by_calendar and second._position[1] and _is_under_way(numbering))
    kept = [level for level in numbering.levels if level.continuous or not turns]
    kept += [level for scheme in predictor.alternatives for level in scheme.levels]
    numbers = {level.code: first.subfields[level.code] for level in kept if level.code}
    position = second._position if turns else (*second._position[:2], *first._position[2:])
    return replace(
        predictor.start,
        values=second.subfields | numbers,
        issue_date=second.date,
        resume=fresh.state(position),
    )


def _is_under_way(numbering: Numbering) -> bool:
    """Says whether the start's volume is a year or has had issues, and so cannot begin later."""
    return bool(numbering.captions[0].unit) or any(level.place > 1 for level in numbering.lower)


def _is_omitted(predictor: Predictor) -> bool:
    """Says whether the start's day is left out, or its whole month.

    A start that is merely off the usual day stays, since that issue may well come out then.
    """
    timing = predictor.timing
    if timing.published or predictor.definition.irregular:
        return False
    month = month_index(date.fromordinal(timing.slot[0]))
    first, last = (day_in_month(month, day).toordinal() for day in (1, 31))
    return timing.calendar.omits(timing.slot[0]) or not timing.calendar.between(first, last)
