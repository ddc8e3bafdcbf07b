"""Which issues came out between two arrivals, going by their numbers and the time between them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import pairwise
from statistics import median

from serials.designation.value import NUMBERING, Designation

# A longer jump is a slip or a new numbering, and not issues lost in the post.
_LONGEST_JUMP = 60
_GAPS_COMPARED, _GAPS_AVERAGED, _VOLUMES_COMPARED = 3, 11, 4


@dataclass(frozen=True)
class PassedOver:
    issues: list[Designation]
    # The numbers say that they came out, but the dates leave no time for them.
    lack_room: bool = False


def passed_over(arrivals: Sequence[Designation], foreseen: Sequence[Designation]) -> PassedOver:
    """Name the issues between the last two of these arrivals, given what was foreseen there.

    A jump in the numbers names them. Only a forecast can name the end of the volume before, and it
    is believed only where the time between the arrivals has room for it.
    """
    before, after = arrivals[-2:]
    room = room_between(before, after, gaps(arrivals[:-1])[-_GAPS_COMPARED:])
    counted = _counted_between(before, after, foreseen)
    ending = [each for each in foreseen if _ends_the_volume(each, before, after)]
    if settled_size(arrivals):
        ending = []
    if ending and room is not None and room != len(ending) + len(counted):
        ending = ending if len(ending) == 1 and room > len(counted) + 1 and not counted else []
    issues = [*ending, *counted]
    return PassedOver(_dated(issues, before, after), room is not None and room < len(issues))


def settled_size(arrivals: Sequence[Designation]) -> int | None:
    """The number at which a volume has just ended, if the one before ended there too.

    That is no chance loss in the post, unless a recent volume went further.
    """
    ends = [_lowest(one, -1) for one, other in pairwise(arrivals) if _starts_again(one, other)]
    if len(ends) < 2 or not _starts_again(*arrivals[-2:]) or None in ends:
        return None
    return (
        ends[-1]
        if ends[-1] == ends[-2] == max(end or 0 for end in ends[-_VOLUMES_COMPARED:])
        else None
    )


def gaps(arrivals: Sequence[Designation]) -> list[float]:
    """The days from each issue to the next, allowing for numbers that did not arrive."""
    found = []
    for before, after in pairwise(arrivals):
        if before.date and after.date and after.date > before.date:
            issues = len(_counted_between(before, after, ())) + len(before.numbers or [()])
            found.append((after.date - before.date).days / issues)
    return found


def usual_gap(arrivals: Sequence[Designation]) -> timedelta | None:
    recent = gaps(arrivals)[-_GAPS_AVERAGED:]
    return timedelta(round(median(recent))) if recent else None


def room_between(before: Designation, after: Designation, known: Sequence[float]) -> int | None:
    """How many issues would fit between these at the shortest of the known gaps."""
    if not (known and before.date and after.date and after.cover_date):
        return None
    return max(round((after.date - before.date).days / min(known)) - len(before.numbers or [()]), 0)


def _lowest(designation: Designation, end: int) -> int | None:
    if not designation.numbering or not designation.numbers[end][-1].isdecimal():
        return None
    return int(designation.numbers[end][-1])


def _starts_again(before: Designation, after: Designation) -> bool:
    last, first = _lowest(before, -1), _lowest(after, 0)
    if before.numbering[:-1] != after.numbering[:-1] or len(before.numbering) != len(
        after.numbering
    ):
        return last is None or first is None or first <= last or first <= 2
    return last is not None and first is not None and first < last and before.years != after.years


def _counted_between(
    before: Designation, after: Designation, foreseen: Sequence[Designation]
) -> list[Designation]:
    last, first = _lowest(before, -1), _lowest(after, 0)
    if last is None or first is None or len(before.numbering) != len(after.numbering):
        return []
    starts_again = _starts_again(before, after)
    numbers = range(1 if starts_again else last + 1, first)
    if len(numbers) > _LONGEST_JUMP:
        return []
    model = after if starts_again else before
    codes = [code for code in NUMBERING if model.values.get(code)]
    dates = {code: value for code, value in after.values.items() if code in "ijk"}
    levels = dict(zip(codes, model.numbers[0 if starts_again else -1], strict=True))
    counted = [replace(after, values=levels | {codes[-1]: str(n)} | dates) for n in numbers]
    # A forecast knows double issues, and in which volume a running number falls.
    known = {
        numbers[-1]: each
        for each in foreseen
        for numbers in each.numbers
        if not starts_again or numbers[:-1] == after.numbers[0][:-1]
    }
    found = [known.get(each.numbers[0][-1], each) for each in counted]
    return [each for place, each in enumerate(found) if each not in found[:place]]


def _ends_the_volume(issue: Designation, before: Designation, after: Designation) -> bool:
    """Where covers have no numbers, whatever was foreseen before the second arrival counts."""
    if not (before.date and after.date and issue.date and before.date < issue.date < after.date):
        return False
    if not after.numbering:
        return True
    is_same_volume = issue.numbering[:-1] == before.numbering[:-1]
    return _starts_again(before, after) and is_same_volume and not _starts_again(before, issue)


def _dated(issues: list[Designation], before: Designation, after: Designation) -> list[Designation]:
    """Keep the foreseen dates if they all lie between the arrivals, or else spread the issues out."""
    start, end = before.date, after.date
    if not (start and end):
        return issues
    days = [start, *(each.date or end for each in issues), end]
    if all(one < other for one, other in pairwise(days)):
        return issues
    step = (end - start) / (len(issues) + 1)
    return [each.moved_to(start + step * place) for place, each in enumerate(issues, 1)]
