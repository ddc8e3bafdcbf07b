"""This module warns of a pattern and start that predict, but perhaps not as intended."""

from collections.abc import Iterator
from datetime import date
from itertools import islice, pairwise
from math import prod

from .cycles import MOST_ISSUES
from .predictor import Predictor
from .translation import _


def warnings_about(predictor: Predictor) -> list[str]:
    warnings = list(_about_values(predictor))
    if not predictor.definition.irregular:
        warnings += [*_about_dates(predictor), *_about_counts(predictor), *_about_issues(predictor)]
    return warnings


def about_moved_start(given: Predictor, moved: Predictor) -> str:
    message = _(
        "The start, %(date)s, is not a date that the pattern publishes on, so it moves to %(next)s."
    )
    days = (date.fromordinal(each.timing.slot[0]).isoformat() for each in (given, moved))
    return message % dict(zip(("date", "next"), days, strict=True))


def _about_values(predictor: Predictor) -> Iterator[str]:
    captioned = {caption.code for caption in predictor.definition.captions}
    for code in sorted(predictor.start.values.keys() - captioned):
        message = _(
            "The start has $%(code)s, but the pattern has no caption for it. It is ignored."
        )
        yield message % {"code": code}
    for level in predictor.numbering.lower:
        by_calendar = predictor.numbering.by_calendar and level is predictor.numbering.lower[0]
        if not level.continuous and not by_calendar and 0 < level.size < level.first:
            message = _("The start has number %(number)s in $%(code)s, but $u allows %(size)s.")
            yield message % {"number": level.text, "code": level.code, "size": level.size}


def _about_dates(predictor: Predictor) -> Iterator[str]:
    timing, definition = predictor.timing, predictor.definition
    cover = date.fromordinal(timing.slot[0])
    if not timing.published:
        message = _("The start, %(date)s, is not a date that the pattern publishes on.")
        yield message % {"date": cover.isoformat()}
    if abs((timing.first_date - cover).days) > 366:
        yield _("The date in $3 is more than a year from the date on the issue.")
    if (
        definition.rhythm.twice
        and not definition.regularity.lists_days
        and timing.calendar.day > 14
    ):
        yield _(
            "The start is taken as the first issue of its month, with the second 14 days later. "
            "If it is the second, name both days in $y, as in pd01,15."
        )


def _about_counts(predictor: Predictor) -> Iterator[str]:
    definition, year = predictor.definition, predictor.timing.calendar.year_count
    frequency = "" if definition.weeks else definition.frequency
    if frequency.isdecimal() and not year.pieces <= int(frequency) <= year.dates + year.dates // 40:
        message = _("$w says %(stated)s issues a year, but $y gives %(found)s. $y decides.")
        yield message % {"stated": frequency, "found": year.pieces}
    size = prod(level.size for level in predictor.numbering.lower)
    if definition.changes or not definition.has_volumes or not size or not year.pieces:
        return
    if any(level.has_rules for level in predictor.numbering.lower):
        return
    if all(count % size and size % count for count in year if count):
        message = _(
            "$u gives %(size)s issues a volume, but a year has %(found)s, so volumes will begin "
            "at a different time each year."
        )
        yield message % {"size": size, "found": year.pieces}


def _about_issues(predictor: Predictor) -> Iterator[str]:
    """Predicts the first volume, and warns if issues read alike or their count differs from $u."""
    level = predictor.numbering.lower[0] if predictor.numbering.by_calendar else None
    issues = islice(predictor.issues(), MOST_ISSUES)
    if level is None:
        if any(a.subfields == b.subfields for a, b in pairwise(islice(issues, 60))):
            yield _("Some issues will read the same. Add a caption for a number or a finer date.")
        return
    place, full = 0, False
    for issue in issues:
        if issue._position[1]:
            if level.size and (place > level.size or not full):
                message = _(
                    "This volume gets %(found)s numbers, not the usual %(size)s, because the "
                    "date of the new volume ($x) decides over the count ($u)."
                )
                yield message % {"size": level.size, "found": place}
            return
        place, full = level.place, level.is_full
