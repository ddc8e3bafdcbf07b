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

    A jump in the numbers names them. The end of the volume before is another matter, since the
    publisher may have cut it short: see `_end_of_volume`.
    """
    before, after = arrivals[-2:]
    room = room_between(before, after, gaps(arrivals[:-1])[-_GAPS_COMPARED:])
    counted = _counted_between(before, after, foreseen)
    spare = None if room is None else room - len(counted)
    issues = [*_end_of_volume(arrivals, foreseen, spare), *counted]
    return PassedOver(_dated(issues, before, after), room is not None and room < len(issues))


def _end_of_volume(
    arrivals: Sequence[Designation], foreseen: Sequence[Designation], room: int | None
) -> list[Designation]:
    """The last issues of the volume that has just ended, if it is likely that they came out.

    If the new volume begins just when it was foreseen, they did, unless there are more than two
    and no volume has gone so far. Otherwise the publisher has changed course, and only a single
    issue is believed in: one with a number at which volumes have ended before.
    """
    before, after = arrivals[-2:]
    ending = [each for each in foreseen if _ends_the_volume(each, before, after)]
    if not after.numbering:
        return ending if room is None or room == len(ending) else []
    if settled_size(arrivals) or not _starts_again(before, after):
        return []
    ends = [end or 0 for end in _volume_ends(arrivals[:-1])[-_VOLUMES_COMPARED:]]
    is_cut_short = any(_goes_on_from(before, each) and each not in ending for each in foreseen)
    if ending and not is_cut_short and room in (None, len(ending)):
        is_usual = (_lowest(ending[-1], -1) or 0) <= max(ends, default=0)
        return ending if len(ending) <= 2 or is_usual else []
    following = (_lowest(before, -1) or 0) + 1
    if following not in ends or not room or (room > 1 and len(ending) != 1):
        return []
    return ending[:1] or [_numbered(before, following, after)]


def _volume_ends(arrivals: Sequence[Designation]) -> list[int | None]:
    return [_lowest(one, -1) for one, other in pairwise(arrivals) if _starts_again(one, other)]


def _numbered(beside: Designation, number: int, dated_like: Designation) -> Designation:
    """The issue of this number in the same volume."""
    codes = [code for code in NUMBERING if beside.values.get(code)]
    levels = dict(zip(codes, beside.numbers[0 if beside is dated_like else -1], strict=True))
    dates = {code: value for code, value in dated_like.values.items() if code in "ijk"}
    return replace(dated_like, values=levels | {codes[-1]: str(number)} | dates)


def settled_size(arrivals: Sequence[Designation]) -> int | None:
    """The number at which a volume has just ended, if the one before ended there too.

    That is no chance loss in the post, unless a recent volume went further.
    """
    ends = _volume_ends(arrivals)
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
    counted = [_numbered(model, number, after) for number in numbers]
    # A forecast knows double issues, and in which volume a running number falls.
    volumes = {after.numbers[0][:-1], model.numbers[0 if starts_again else -1][:-1]}
    known = {own[-1]: each for each in foreseen for own in each.numbers if own[:-1] in volumes}
    found = [known.get(each.numbers[0][-1], each) for each in counted]
    return [each for place, each in enumerate(found) if each not in found[:place]]


def _ends_the_volume(issue: Designation, before: Designation, after: Designation) -> bool:
    """Where covers have no numbers, whatever was foreseen before the second arrival counts."""
    if not (before.date and after.date and issue.date and before.date < issue.date < after.date):
        return False
    return not after.numbering or (_starts_again(before, after) and _goes_on_from(before, issue))


def _goes_on_from(before: Designation, issue: Designation) -> bool:
    is_same_volume = issue.numbering[:-1] == before.numbering[:-1]
    return (
        is_same_volume and not _starts_again(before, issue) and before.number_key < issue.number_key
    )


def _dated(issues: list[Designation], before: Designation, after: Designation) -> list[Designation]:
    """Keep the foreseen dates if all lie between the arrivals, or else spread the issues out."""
    start, end = before.date, after.date
    if not (start and end):
        return issues
    days = [start, *(each.date or end for each in issues), end]
    if all(one < other for one, other in pairwise(days)):
        return issues
    step = (end - start) / (len(issues) + 1)
    return [each.moved_to(start + step * place) for place, each in enumerate(issues, 1)]
