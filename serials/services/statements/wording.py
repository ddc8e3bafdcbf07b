"""A run in words, and as the values of an 863."""

from collections.abc import Iterable
from dataclasses import replace
from os.path import commonprefix

from serials.prediction import CHRONOLOGY, describe
from serials.services.statements.numbering import Values
from serials.services.statements.pieces import Piece, Point
from serials.services.statements.sequence import Sequence


def compressed(run: Piece, sequence: Sequence) -> tuple[Point, Point]:
    """Its ends, each without the lower levels if the run has all of that volume."""
    first, last = run.first, run.last
    opens = sequence.opens(first, 2)
    closes = sequence.closes(last, 2) and not run.open_below
    if first.position[:2] == last.position[:2]:
        opens = closes = opens and closes
    return _volume(first) if opens else first, _volume(last) if closes else last


def _volume(point: Point) -> Point:
    if len(point.numbering.levels) < 2 or len(point.position) < 3:
        return point
    top = point.numbering.levels[0]
    kept = (top.code,) if top.unit == "year" else (top.code, point.numbering.year_code)
    values = {code: value for code, value in point.values.items() if code in kept}
    return replace(point, values=values, position=point.position[:2])


def in_words(first: Point, last: Point, language: str) -> str:
    def worded(values: Values, point: Point = first) -> str:
        return describe(point.numbering.text, values, language)

    if first.values == last.values:
        return worded(first.values)
    codes = [each.code for each in first.numbering.levels if each.code in first.values]
    dates = [code for code in CHRONOLOGY if code in first.values and code not in codes]
    alike = first.values.keys() == last.values.keys() and first.position[0] == last.position[0]
    if not (alike and _differ_only_at_the_end(first, last, codes)):
        return f"{worded(first.values)}-{worded(last.values, last)}"
    both = _ranges(first, last)
    if _differ_only_at_the_end(first, last, dates):
        return worded(both)
    since, until = (worded({code: end.values[code] for code in dates}) for end in (first, last))
    year = "".join(commonprefix([since, until]).partition(":")[:2])
    numbers = worded({code: value for code, value in both.items() if code not in dates})
    return f"{numbers} ({since}-{until.removeprefix(year) if year.endswith(':') else until})"


def _differ_only_at_the_end(first: Point, last: Point, codes: Iterable[str]) -> bool:
    # Under a split year, a range of months would be taken for a December/January issue.
    return all(
        first.values[code] == last.values[code]
        and not (code in CHRONOLOGY and "/" in first.values[code])
        for code in list(codes)[:-1]
    )


def _ranges(first: Point, last: Point) -> dict[str, str]:
    """What both ends have. One volume over two years has them with a slash."""
    is_one = first.position == last.position
    return {
        code: ("/" if is_one else "-").join(dict.fromkeys([value, last.values[code]]))
        for code, value in sorted(first.values.items())
        if code in last.values
    }


def as_values(run: Piece, sequence: Sequence) -> dict[str, str]:
    """An 863 gives each level for both ends, so a whole volume at one end is spelled out."""
    first, last = compressed(run, sequence)
    if len(first.position) != len(last.position):
        first, last = sequence.spelled_out(run.first, run.last)
    values = _ranges(first, last)
    if run.open_below:
        code = first.numbering.levels[run.open_below - 1].code
        values[code] = f"{first.values[code]}-"
    return values
