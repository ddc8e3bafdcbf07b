"""Which issue follows which, from the pattern and from all the issues that the title has."""

from calendar import monthrange
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from serials.prediction import PatternError, read_subfields, write_subfields
from serials.services.statements import eras
from serials.services.statements.pieces import Piece, Point, Position, numbers_in, read_pieces

# A daily's or a weekly's years differ by a few issues, but a monthly's do not.
_NEARLY = 0.95


class Sequence:
    """An `index` is a place in a position: 1 is the top level."""

    def __init__(self, pieces: list[Piece]) -> None:
        self.winter_first = eras.winter_comes_first(pieces)
        for piece in pieces:
            piece.first, piece.last = self._placed(piece.first), self._placed(piece.last)
        eras.assign_eras(pieces)
        self._lowest: dict[Position, int] = {}
        self._highest: dict[Position, int] = {}
        self._years: dict[int, set[int]] = {}
        self._days = {each.start: each.day for each in pieces if each.day}
        self._predicted: dict[Position, Position | None] = {}
        for piece in pieces:
            self._learn(piece.first)
            self._learn(piece.last)

    def _placed(self, point: Point) -> Point:
        return eras.with_winter_first(point) if self.winter_first else point

    def _learn(self, point: Point) -> None:
        self._years.setdefault(point.position[0], set()).add(point.year)
        for index, number in enumerate(point.position[1:], 1):
            above = point.position[:index]
            self._lowest[above] = min(number, self._lowest.get(above, number))
            self._highest[above] = max(number, self._highest.get(above, number))

    def follows(self, last: Point, first: Point) -> bool:
        """Whether nothing came out between these two."""
        if self._counts_on(last, first):
            return True
        rule = last.numbering.rule
        if not (rule and last.numbering.is_dated):
            return False
        return rule.irregular or self._next(last) == first.position

    def _counts_on(self, last: Point, first: Point) -> bool:
        before, after = last.position, first.position
        pairs = enumerate(zip(before, after, strict=False))
        index = next((n for n, (one, other) in pairs if one != other), None)
        if index is None:
            return True
        if not self._is_next_at(index, last, first):
            return False
        if len(before) == len(after) > index + 1 and after[-1] == before[-1] + 1 > 2:
            # Under $v c the number runs on into the next volume.
            return not last.numbering.levels[len(before) - 2].unit
        return self.closes(last, index + 1) and self.opens(first, index + 1)

    def _is_next_at(self, index: int, last: Point, first: Point) -> bool:
        if not index:
            return first.year - last.year <= 1 and self.restarts_yearly(last)
        caption = last.numbering.levels[index - 1]
        steps = {last.position[index] + 1}
        if caption.unit != "season":
            steps |= {n + 1 for n in numbers_in(last.values[caption.code], caption.unit)[-1:]}
        return first.position[index] in steps

    def restarts_yearly(self, point: Point) -> bool:
        years = self._years[point.position[0]]
        return max(years) - min(years) <= 1

    def opens(self, point: Point, index: int) -> bool:
        """Whether it is the first issue at this level and those below."""
        return all(self._is_first(point, n) for n in range(index, len(point.position)))

    def closes(self, point: Point, index: int) -> bool:
        return all(self._is_last(point, n) for n in range(index, len(point.position)))

    def _is_first(self, point: Point, index: int) -> bool:
        above, number = point.position[:index], point.position[index]
        if number > self._lowest.get(above, number):
            return False
        if number <= 1 or self._highest.get(_beside(above, -1)) == number - 1:
            return True
        if point.numbering.is_dated:
            return point.position in self._predicted.values() or self._recurs(point, index)
        return self._is_full(point, index)

    def _recurs(self, point: Point, index: int) -> bool:
        """A quarterly's March opens the year if the next year opens with March too."""
        self._next(point)
        following = (*_beside(point.position[:index], 1), *point.position[index:])
        opening = (
            after
            for before, after in self._predicted.items()
            if after and before[:index] == point.position[:index] != after[:index]
        )
        return following in opening

    def _is_last(self, point: Point, index: int) -> bool:
        above, number = point.position[:index], point.position[index]
        if number < self._highest.get(above, number):
            return False
        if point.numbering.is_learned and index > 1 and _beside(above, 1) in self._highest:
            return True
        caption, size = point.numbering.levels[index - 1], _size(point, index)
        if size and caption.continuity != "c" and number >= size:
            return True
        if self._lowest.get(_beside(above, 1)) == number + 1 or self._is_full(point, index):
            return not caption.unit
        if index > 1 and (following := self._next(point)):
            return following[:index] != above
        return not size and self._is_as_long_as_a_neighbour(above, number)

    def _is_full(self, point: Point, index: int) -> bool:
        above, size = point.position[:index], _size(point, index)
        return bool(size and self._highest.get(above, 0) - self._lowest.get(above, 1) + 1 >= size)

    def _is_as_long_as_a_neighbour(self, above: Position, number: int) -> bool:
        """All that can be known of a volume when nothing says how many issues it has."""
        earlier, later = (self._highest.get(_beside(above, step)) for step in (-1, 1))
        if not later:
            return number == earlier
        restarts = self._lowest[_beside(above, 1)] <= number
        return restarts and number >= _NEARLY * min(earlier or later, later)

    def _next(self, point: Point) -> Position | None:
        """By the pattern. One look gives the answers for the rest of the volume too."""
        rule, numbering = point.numbering.rule, point.numbering
        is_whole = len(point.position) > len(numbering.levels)
        if point.position not in self._predicted and rule and is_whole and not rule.irregular:
            day = self._days.get(point.position)
            start = [*sorted(point.values.items()), *([("3", f"{day:%Y%m%d}")] if day else [])]
            with suppress(PatternError):
                cycle = rule.cycle(write_subfields(start))
                coming = [each.subfields for each in cycle.issues]
                coming.append(dict(read_subfields(cycle.next_start)))
                pieces = [piece for each in coming for piece in read_pieces(each, numbering)]
                for one, other in pairwise(pieces):
                    before, after = (
                        (point.position[0], *self._placed(end).position[1:])
                        for end in (one.last, other.first)
                    )
                    self._predicted[before] = after
        return self._predicted.setdefault(point.position, None)

    def spelled_out(self, first: Point, last: Point) -> tuple[Point, Point]:
        """With the same levels. A volume of unknown length is taken to match the other end's."""
        since, until = dict(first.values), dict(last.values)
        for index, caption in enumerate(first.numbering.levels, 1):
            offset = 20 if caption.unit == "season" else 0
            if index < len(last.position):
                since.setdefault(caption.code, str(offset + 1))
            elif index < len(first.position):
                size = first.numbering.size(index - 1) or self._highest.get(
                    first.position[:index], 1
                )
                until[caption.code] = str(offset + size)
        since = {code: value for code, value in since.items() if code in until}
        until = {code: until[code] for code in since}
        return replace(first, values=since), replace(last, values=until)

    def before(self, point: Point) -> Point | None:
        return self._neighbour(point, -1)

    def after(self, point: Point) -> Point | None:
        return self._neighbour(point, 1)

    def _neighbour(self, point: Point, step: int) -> Point | None:
        """The next issue or volume that way. Of its date, at most the year is known."""
        at_edge = self._is_last if step > 0 else self._is_first
        index = len(point.position) - 1
        while index > 1 and at_edge(point, index):
            index -= 1
        position = _beside(point.position[: index + 1], step)
        if position[-1] < 1:
            return None
        levels, year_code = point.numbering.levels[:index], point.numbering.year_code
        kept = [each.code for each in levels[:-1]] + [year_code] * (index > 1)
        values = {code: point.values[code] for code in kept if code in point.values}
        number = position[-1]
        if levels[-1].unit == "season":
            number = 21 + (number - 1 - self.winter_first) % 4
        return replace(point, values=values | {levels[-1].code: str(number)}, position=position)


def _beside(position: Position, step: int) -> Position:
    return *position[:-1], position[-1] + step


def _size(point: Point, index: int) -> int | None:
    if point.numbering.levels[index - 1].unit == "day" and 1 <= point.position[index - 1] <= 12:
        return monthrange(point.year or 1, point.position[index - 1])[1]
    return point.numbering.size(index - 1)
