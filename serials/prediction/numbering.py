"""This module advances the numbers from one issue to the next."""

from collections.abc import Callable, Sequence
from math import prod

from .calendar import Calendar
from .captions import ENUMERATION, Caption
from .numerals import STYLES, Scheme, scheme_for
from .pattern_definition import UNSEEN_VOLUME, Definition
from .regularity import NumberRule
from .starting_point import Start
from .translation import _

_HIGHEST_PLACE = 999_999_999


class Level:
    """Holds one level of enumeration as it stands at the current issue.

    `number` is the last number that the issue carries, and `place` is that number's position in the
    level above. The two differ only under continuous numbering.
    """

    def __init__(self, caption: Caption, start: Start, rules: Sequence[NumberRule]) -> None:
        self.code = caption.code
        self.scheme, self.first, self.number = _starting_numbers(caption, start)
        self.write: Callable[[int], str] = self.scheme.writer()
        self.year_span = self.number - self.first if caption.unit else 0
        self.continuous = caption.continuity == "c"
        self.place = self.number
        own = [rule for rule in rules if ENUMERATION[rule.level - 1] == caption.code]
        self.spans = {r.first: r.last for r in own if r.action != "o" and r.last > r.first}
        self.skipped = _skipped(own)
        self.has_rules = bool(own)
        named = [rule.last for rule in own if rule.action != "o"]
        self.size = max([caption.size or 0, *named]) if caption.size or _lists(own) else 0
        if _lists(own):
            self.skipped |= set(range(max(named) + 1, self.size + 1))

    @property
    def text(self) -> str:
        if self.first == self.number:
            return self.write(self.number)
        return f"{self.write(self.first)}/{self.write(self.number)}"

    @property
    def is_full(self) -> bool:
        if self.skipped:
            return 0 < self.size < self.next_place(self.place)
        return 0 < self.size <= self.place

    def next_place(self, place: int) -> int:
        place += 1
        while place in self.skipped:
            place += 1
        return place

    def step(self, width: int) -> None:
        """Go on to the next number, taking `width` numbers unless $y names a span there."""
        place = self.next_place(self.place)
        self.first = self.number + place - self.place - self.year_span
        self.number += place - self.place
        self.place = place
        self.widen(width)

    def restart(self, width: int) -> None:
        if not self.continuous:
            self.number = 0
        elif self.skipped and self.is_full:
            self.number += max(self.size - self.place, 0)
        self.place = 0
        self.step(width)

    def widen(self, width: int) -> None:
        more = self.spans.get(self.place, self.place + width - 1) - self.place
        self.number += more
        self.place += more


class Numbering:
    """Advances the levels of one numbering, highest first, like an odometer."""

    def __init__(self, captions: Sequence[Caption], start: Start, rules: Sequence[NumberRule]):
        self.captions = captions
        self.levels = [Level(caption, start, rules) for caption in captions]
        self.lower = self.levels[1:]
        self.by_calendar = False
        # Below this place the lowest level only has to add one, which is the common case.
        self._room = 0

    def settle(self, start: Start, volume_holds: int, pieces_before: int | None) -> None:
        """Find each level's place. `pieces_before` is known where $x divides the volumes."""
        self.by_calendar = pieces_before is not None
        if self.levels and not (lowest := self.levels[-1]).has_rules:
            unbounded = len(self.lower) <= self.by_calendar or not lowest.size
            self._room = _HIGHEST_PLACE if unbounded else lowest.size
        for caption, level in zip(self.captions[1:], self.lower, strict=True):
            counted = self.by_calendar and level is self.lower[0]
            if not caption.continuity:
                holds = max(level.size, volume_holds if counted else 0)
                guess = "c" if 0 < holds < level.first else "r"
                level.continuous = start.resumed_word(f"{level.code}.v", guess, ("c", "r")) == "c"
            if level.continuous:
                place = self._place(level, start, pieces_before if counted else None)
                level.place = start.resumed_number(f"{level.code}.place", place, 1, _HIGHEST_PLACE)

    def _place(self, level: Level, start: Start, pieces_before: int | None) -> int:
        width = level.number - level.first
        if pieces_before is not None:
            place = level.next_place(0)
            for _piece in range(pieces_before // prod(each.size or 1 for each in self.lower[1:])):
                place = level.next_place(level.spans.get(place, place))
            return place + width
        if not level.size or (start.issue_date and not self.by_calendar):
            return level.next_place(0) + width
        return (level.first - 1) % level.size + 1 + width

    def advance(self, width: int, calendar_changed: bool, values: dict[str, str]) -> bool:
        """Put the next issue's numbers in `values`; say whether the top level advanced."""
        levels = self.levels
        lowest = levels[-1]
        if width == 1 and not calendar_changed and lowest.place < self._room:
            lowest.place += 1
            lowest.first = lowest.number = lowest.number + 1
            values[lowest.code] = lowest.write(lowest.number)
            return not self.lower
        depth = 0 if calendar_changed else len(levels) - 1
        while depth > self.by_calendar and levels[depth].is_full:
            depth -= 1
        for level in levels[depth:]:
            move = level.step if level is levels[depth] else level.restart
            move(width if level is levels[-1] else 1)
            if level.code:
                values[level.code] = level.text
        return depth == 0

    def state(self) -> dict[str, str]:
        """Returns what decides the numbers to come besides their values: schemes and continuity."""
        state = {f"{level.code}.z": level.scheme.style for level in self.levels if level.code}
        for level in self.lower:
            state[f"{level.code}.v"] = "c" if level.continuous else "r"
        return state

    def placed_levels(self) -> list[Level]:
        """Returns the levels whose place matters and cannot be read from the number."""
        return [
            level
            for level in self.lower
            if level.continuous
            and (
                level.has_rules
                or (level.size and not (self.by_calendar and level is self.lower[0]))
            )
        ]


def issues_before(numbering: Numbering) -> int:
    """Counts the issues of its volume that precede the start, as far as restarting numbers tell."""
    count = 0
    for level in numbering.lower:
        known = not level.continuous and level.first <= (level.size or 366)
        count = count * (level.size or 1) + (max(level.first - 1, 0) if known else 0)
    return count


def counted_by_size(definition: Definition, calendar: Calendar) -> str:
    """Says what $u counts if dates are combined: "pieces", "dates" or "months", or else ""."""
    sizes = [caption.size or 0 for caption in definition.levels[1:] or definition.levels]
    if not definition.regularity.combined or not sizes or not all(sizes):
        return ""
    year = calendar.year_count
    counts = {"pieces": year.pieces, "dates": year.dates}
    if calendar.by_month and definition.rhythm.months == 1:
        counts["months"] = year.months
    size = prod(sizes) * (len(definition.changes) if definition.has_volumes else 0) or prod(sizes)
    for name, count in counts.items():
        if count == size:
            return name
    if not definition.changes:
        for name, count in counts.items():
            if count and (count % size == 0 or size % count == 0):
                return name
    return "dates" if year.pieces < size <= year.dates + 1 else "pieces"


def _starting_numbers(caption: Caption, start: Start) -> tuple[Scheme, int, int]:
    if caption is UNSEEN_VOLUME:
        return Scheme(), 1, 1
    if caption.unit:
        return Scheme(), *start.years(caption)
    ends = start.ends(caption)
    style = start.resumed_word(f"{caption.code}.z", "", STYLES)
    scheme = scheme_for(caption.scheme, ends[0], style)
    first, last = map(scheme.read, ends)
    if first is None or last is None or last < first:
        message = _(
            "“%(value)s” cannot be counted on from. Write a number of up to nine digits, a Roman "
            "numeral, a letter, or a rising pair such as 7/8."
        )
        raise start.refusal(caption, message)
    return scheme, first, last


def _lists(rules: Sequence[NumberRule]) -> bool:
    return any(rule.action == "p" for rule in rules)


def _skipped(rules: Sequence[NumberRule]) -> set[int]:
    places: dict[str, set[int]] = {"p": set(), "c": set(), "o": set()}
    for rule in rules:
        places[rule.action].update(range(rule.first, rule.last + 1))
    used = places["p"] | places["c"]
    unlisted = set(range(1, max(used))) - used if places["p"] else set()
    return unlisted | places["o"]
