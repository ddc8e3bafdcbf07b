"""Joins one location's pieces into unbroken runs, and finds what lies between them."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from itertools import pairwise
from operator import attrgetter

from serials.services.statements.pieces import HELD, UNPUBLISHED, Piece, Point
from serials.services.statements.sequence import Sequence

GAP, BREAK = "g", "n"
WANTED = ("missing", "late", "claimed")
_REMOVED = ("missing", "withdrawn")
_START = attrgetter("start")


@dataclass
class Coverage:
    # Each has the mark of the break that follows it.
    runs: list[Piece] = field(default_factory=list)
    lacking: list[Piece] = field(default_factory=list)
    # Neighbours between which issues came out that have no item.
    jumps: list[tuple[Point, Point]] = field(default_factory=list)


def coverage_of(pieces: list[Piece], sequence: Sequence, *, compress: bool = True) -> Coverage:
    pieces = sorted(pieces, key=lambda each: (each.start, each.is_entry))
    absent = [each for each in pieces if each.state != HELD]
    held = [each for each in pieces if each.state == HELD]
    held = [_ended(each, pieces, sequence) if each.open_below else each for each in held]
    removed = [each for each in absent if each.state in _REMOVED]
    held = [part for each in held for part in _without(each, removed, sequence)]
    coverage = Coverage(_joined(sorted(held, key=_START), absent, sequence, compress))
    absent = _uncovered(absent, coverage.runs)
    for run, following in pairwise(coverage.runs):
        _mark_break(run, following, _between(absent, run, following), sequence, coverage)
    if coverage.runs:
        coverage.runs[-1].mark = ""
    # What was withdrawn from either end is no longer wanted, and what is to come is not yet.
    coverage.lacking = [
        each
        for each in absent
        if each.state in WANTED or (each.state != UNPUBLISHED and _is_inside(each, coverage.runs))
    ]
    return coverage


def _ended(piece: Piece, pieces: list[Piece], sequence: Sequence) -> Piece:
    """A range with no end lasts until the items take over."""
    fixed = piece.start[: piece.open_below]
    later = (each for each in pieces if each.start > piece.end)
    following = next((each for each in later if each.start[: len(fixed)] == fixed), None)
    if not following:
        return piece
    last = sequence.before(following.first)
    reaches = last and last.position > piece.last.position
    return replace(piece, last=last if last and reaches else piece.last, open_below=0)


def _without(piece: Piece, removed: list[Piece], sequence: Sequence) -> list[Piece]:
    """An item's state is newer than what an imported entry says of it."""
    parts = []
    for each in removed if piece.is_entry else ():
        if each.start > piece.end or each.end < piece.start:
            continue
        last, first = sequence.before(each.first), sequence.after(each.last)
        if last and (head := replace(piece, last=last, mark="")).end > piece.start:
            parts.append(head)
        if not first or first.position > piece.end:
            return parts
        piece = replace(piece, first=first)
    return [*parts, piece]


def _joined(
    held: list[Piece], absent: list[Piece], sequence: Sequence, compress: bool
) -> list[Piece]:
    runs: list[Piece] = []
    for piece in held:
        run = runs[-1] if runs else None
        if not run:
            joins = False
        elif not compress:
            joins = (run.start, run.end) == (piece.start, piece.end)
        elif not (joins := piece.start < run.end):
            is_marked = bool(run.mark) and piece.is_entry
            is_interrupted = is_marked or _between(absent, run, piece)
            joins = not is_interrupted and sequence.follows(run.last, piece.first)
        if not (run and joins):
            runs.append(replace(piece))
        elif piece.end > run.end:
            run.last, run.mark, run.open_below = piece.last, piece.mark, piece.open_below
        elif piece.end == run.end:
            run.mark = run.mark or piece.mark
    return runs


def _between(absent: list[Piece], one: Piece, other: Piece) -> list[Piece]:
    low = bisect_right(absent, one.end, key=_START)
    return absent[low : bisect_left(absent, other.start, key=_START)]


def _uncovered(absent: list[Piece], runs: list[Piece]) -> list[Piece]:
    """One for each issue that no copy supplies. That it was never published outranks the rest."""
    unpublished = [each for each in absent if each.state == UNPUBLISHED]
    found: dict[object, Piece] = {}
    for each in sorted(absent, key=lambda each: (each.start, each.state not in WANTED)):
        is_void = each.state != UNPUBLISHED and _is_covered(each, unpublished)
        if not is_void and not _is_covered(each, runs):
            found.setdefault((each.start, each.end), each)
    return list(found.values())


def _is_covered(piece: Piece, others: list[Piece]) -> bool:
    index = bisect_right(others, piece.start, key=_START)
    return bool(index) and piece.end <= others[index - 1].end


def _is_inside(piece: Piece, runs: list[Piece]) -> bool:
    return bool(runs) and runs[0].start < piece.start < runs[-1].start


def _mark_break(
    run: Piece, following: Piece, between: list[Piece], sequence: Sequence, coverage: Coverage
) -> None:
    jumps = [
        (one.last, other.first)
        for one, other in pairwise([run, *between, following])
        if one.mark != BREAK
        and not one.open_below
        and other.start > one.end
        and (one.mark == GAP and not between or not _goes_on(one.last, other.first, sequence))
    ]
    coverage.jumps += jumps
    is_gap = jumps or run.open_below or any(each.state != UNPUBLISHED for each in between)
    run.mark = GAP if is_gap else BREAK


def _goes_on(last: Point, first: Point, sequence: Sequence) -> bool:
    """A new series that starts from 1 in the next year leaves no gap."""
    is_renumbered = (
        first.position[0] > last.position[0]
        and set(first.position[1:]) == {1}
        and first.year - last.year <= 1
        and (len(last.position) > 2 or not sequence.restarts_yearly(last))
    )
    return is_renumbered or sequence.follows(last, first)
