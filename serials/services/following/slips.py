"""Telling a mistyped or misprinted number, such as no. 50 for no. 5, from a change of course."""

from collections.abc import Mapping, Sequence
from datetime import date

from serials.designation import Designation, usual_gap
from serials.models import Issue

# A leap passes over more issues than this, and many times more than there was time for.
_LONGEST_STEP, _TIMES_TOO_QUICK = 5, 3


def ends_in_a_leap(arrivals: Sequence[Designation]) -> bool:
    """Say whether the last number is so far ahead that those in between cannot have come out."""
    if len(arrivals) < 3 or not (gap := usual_gap(arrivals[:-1])):
        return False
    before, after = arrivals[-2:]
    if not (before.date and after.date) or (step := _step(before, after)) <= _LONGEST_STEP:
        return False
    return step * gap > _TIMES_TOO_QUICK * (after.date - before.date)


def without_slips(arrived: Sequence[Issue], came: Mapping[int, date]) -> list[Issue]:
    """Leave out each issue after which the numbering went on from lower down."""
    kept: list[Issue] = []
    for issue in arrived:
        lower = kept[-1] if kept else None
        if not (
            lower
            and lower.predicted
            and lower.date >= issue.date
            and came[lower.pk] >= came[issue.pk]
            and (_step(lower.designation, issue.designation) > 1 or _belongs_among(kept, issue))
        ):
            kept.append(issue)
    return kept


def _belongs_among(arrived: Sequence[Issue], issue: Issue) -> bool:
    """Say whether the issue names another volume, but fills a gap in the last of these."""
    volume = arrived[-1].volume
    if issue.volume == volume or len(issue.designation.numbering) < 2:
        return False
    here = [n for each in arrived if each.volume == volume for n in lowest_numbers(each)]
    own = lowest_numbers(issue)
    return bool(here and own) and all(min(here) < n < max(here) and n not in here for n in own)


def lowest_numbers(issue: Issue) -> list[int]:
    designation = issue.designation
    return [
        int(own[-1]) for own in designation.numbers if designation.numbering and own[-1].isdecimal()
    ]


def _step(before: Designation, after: Designation) -> int:
    """How many numbers the second is ahead of the first. Across volumes it is 0."""
    if not (before.numbering and after.numbering):
        return 0
    last, first = before.numbers[-1], after.numbers[0]
    is_comparable = last[:-1] == first[:-1] and last[-1].isdecimal() and first[-1].isdecimal()
    return int(first[-1]) - int(last[-1]) if is_comparable else 0
