"""This module predicts issues from one start by combining calendar, numbering and captions."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import chain, dropwhile, repeat

from .calendar import Slot
from .chronology import TWO_DIGITS, naming_of
from .description import layout_for
from .errors import PatternError
from .issue import Issue
from .issue_dates import Changes, timing_of
from .month_arithmetic import FIRST_YEAR, LAST_YEAR, compact, season_of
from .numbering import Numbering, counted_by_size, issues_before
from .pattern_definition import Definition
from .regularity_days import months_covered
from .starting_point import RESUME, Start
from .subfields import write_subfields
from .translation import _

_NEVER = date.max.toordinal()


class Predictor:
    """Predicts a pattern's issues from one start.

    Call `issues()` only once, because it moves the numbering on.
    """

    def __init__(self, definition: Definition, start: Start, language: str = "eng") -> None:
        self.definition, self.start, self.language = definition, start, language
        self.numbering = Numbering(definition.levels, start, definition.regularity.numbers)
        self.alternatives = [Numbering(each, start, ()) for each in definition.alternatives]
        before = issues_before(self.numbering)
        self.naming = naming_of(definition, start, before)
        self.timing = timing_of(definition, start, self.naming, before)
        self.changes = Changes(definition, self.naming)
        self.counted = counted_by_size(definition, self.timing.calendar)
        self._settle_numbers()
        schemes = [self.numbering, *self.alternatives]
        self.placed = [level for scheme in schemes for level in scheme.placed_levels()]
        self.first_position = (self.timing.slot[0], 0, *(level.place for level in self.placed))
        self.first_values = self._first_values()
        self._chronology = definition.chronology
        self._has_month = bool(definition.caption_of("month", "season"))
        self._is_plain = self._allows_short_way()

    def issues(self) -> Iterator[Issue]:
        if self.definition.stands_still:
            return self._walk(repeat(self.timing.slot))
        calendar, (first, last, _dates) = self.timing.calendar, self.timing.slot
        slots = calendar.slots(date.fromordinal(first).year)
        later = dropwhile(lambda slot: slot[0] <= last, slots)
        second = next(later, None)
        if not second and not calendar.year_count.pieces:
            raise PatternError("$y", _("No date is left on which to publish. Omit fewer dates."))
        return self._walk(chain([self.timing.slot], [second] if second else [], later))

    def _walk(self, slots: Iterator[Slot]) -> Iterator[Issue]:
        # Every issue passes through this loop, so it works on locals and has a short way for
        # the common case: a single date within a year that has already been named.
        timing, numbering, placed = self.timing, self.numbering, self.placed
        values = dict(self.first_values)
        describe = layout_for(self.definition.pairs, frozenset(values), self.language).describe
        write_start, from_ordinal = self._write_start, date.fromordinal
        month_code, day_code, months = self._short_way()
        moving, has_lead = not self.definition.stands_still, timing.has_lead
        change = self.changes.after(timing.slot[0]) if numbering.by_calendar else _NEVER
        named_until = self._name(next(slots), values)
        day, volume = timing.first_date, 0
        yield Issue(values.copy(), day, describe(values), write_start, self.first_position)
        for slot in slots:
            first, last, _dates = slot
            if moving:
                day = from_ordinal(first)
                if first == last < named_until:
                    if month_code:
                        values[month_code] = months[day.month]
                    if day_code:
                        values[day_code] = TWO_DIGITS[day.day]
                else:
                    named_until = self._name(slot, values)
                if has_lead:
                    if not (shifted := self._issue_date(day)):
                        return
                    day = shifted
            changed = first >= change
            if changed:
                change = self.changes.after(first)
            if numbering.levels:
                width = self._width(slot) if first != last else 1
                volume += numbering.advance(width, changed, values)
            for alternative in self.alternatives:
                alternative.advance(1, False, values)
            position = (
                (first, volume, *[each.place for each in placed]) if placed else (first, volume)
            )
            yield Issue(values.copy(), day, describe(values), write_start, position)

    def _issue_date(self, cover: date) -> date | None:
        with suppress(ValueError, OverflowError):
            if FIRST_YEAR <= (day := self.timing.date_of(cover)).year <= LAST_YEAR:
                return day
        return None

    def _allows_short_way(self) -> bool:
        units = [caption.unit.replace("season", "month") for caption in self._chronology]
        if "week" in units or units.count("month") > 1 or units.count("day") > 1:
            return False
        return not self.naming.extra_months and self.naming.winter != "spans"

    def _short_way(self) -> tuple[str, str, list[str]]:
        codes = {caption.unit: caption.code for caption in self.definition.chronology}
        months = [TWO_DIGITS[season_of(m) if self.naming.winter else m] for m in range(13)]
        return codes.get("month") or codes.get("season", ""), codes.get("day", ""), months

    def _name(self, slot: Slot, values: dict[str, str]) -> int:
        """Put the chronology in `values`; return the ordinal until which the year holds."""
        naming, first = self.naming, date.fromordinal(slot[0])
        named = naming.values(first, date.fromordinal(slot[1]), self._has_month)
        for caption in self._chronology:
            values[caption.code] = named[caption.unit]
        year = naming.year_of(first)
        if "m" in values:
            passed = year - naming.year_of(date.fromordinal(self.timing.slot[0]))
            values["m"] = re.sub(
                r"(?<!\d)\d{1,9}(?!\d)",
                lambda number: str(int(number[0]) + passed).zfill(len(number[0])),
                self.first_values["m"],
            )
        if slot[0] != slot[1] or not self._is_plain:
            return 0
        next_year, month = divmod((year + 1) * 12 + naming.shift, 12)
        return date(next_year, month + 1, 1).toordinal()

    def _width(self, slot: Slot) -> int:
        if self.numbering.levels[-1].spans or self.counted in ("", "pieces"):
            return 1
        return slot[2] if self.counted == "dates" else months_covered(slot[0], slot[1])

    def _settle_numbers(self) -> None:
        numbering, calendar, slot = self.numbering, self.timing.calendar, self.timing.slot
        holds, before = 0, None
        if self.definition.changes and numbering.lower:
            before = 0
            if numbering.captions[1].continuity != "r":
                opening = self.changes.on_or_before(slot[0])
                volume = calendar.between(opening, self.changes.after(slot[0]) - 1)
                holds = sum(each[2] for each in volume)
                before = sum(self._width(each) for each in volume if opening <= each[0] < slot[0])
        numbering.settle(self.start, holds, before)
        for alternative in self.alternatives:
            alternative.settle(self.start, 0, None)
        if numbering.levels:
            lowest = numbering.levels[-1]
            if (
                self.counted == "pieces"
                and calendar.year_count.pieces == numbering.captions[-1].size
            ):
                taken = sum(last - first for first, last in lowest.spans.items())
                lowest.size = max(lowest.size, calendar.year_count.pieces + taken)
            if lowest.first == lowest.number:
                lowest.widen(self._width(slot))

    def _first_values(self) -> dict[str, str]:
        definition, start = self.definition, self.start
        schemes = [self.numbering, *self.alternatives]
        counted = {level.code: level.text for scheme in schemes for level in scheme.levels}
        values = {
            caption.code: counted.get(caption.code) or start.value(caption)
            for caption in definition.captions
            if caption.code in start.values or caption.unit or caption.code not in "hl"
        }
        captioned = dict(definition.pairs)
        return values | {c: v for c, v in start.kept.items() if c in "ot" and c in captioned}

    def state(self, position: tuple[int, ...]) -> dict[str, str]:
        """Returns all that decides the issues from `position` on, causes before effects."""
        naming, timing, calendar = self.naming, self.timing, self.timing.calendar
        state: dict[str, object] = {}
        for scheme in (self.numbering, *self.alternatives):
            state |= scheme.state()
        state |= {"winter": naming.winter, "span": naming.span, "turn": naming.turn}
        if not self.definition.stands_still:
            state |= {"months": naming.extra_months, "day": calendar.day, "phase": calendar.phase}
            state |= {"cover": compact(date.fromordinal(position[0])), "lead": timing.lead}
            state |= {"out": timing.issue_day} if calendar.by_month else {}
        for level, place in zip(self.placed, position[2:], strict=True):
            state[f"{level.code}.place"] = place
        return {name: str(value) for name, value in state.items() if value != ""}

    def _write_start(self, issue: Issue) -> str:
        pairs = (issue.subfields | {"3": compact(issue.date)} | dict(self.start.kept)).items()
        words = " ".join(f"{name}={value}" for name, value in self._resume(issue).items())
        return write_subfields([*pairs, (RESUME, words)] if words else pairs)

    def _resume(self, issue: Issue) -> dict[str, str]:
        """Returns the words for $r: the state that the issue's values alone would get wrong."""
        wanted = self.state(issue._position)
        plain = replace(self.start, values=issue.subfields, issue_date=issue.date)
        resume: dict[str, str] = {}
        while True:
            try:
                fresh = Predictor(self.definition, replace(plain, resume=resume))
            except PatternError:
                return wanted
            got = fresh.state(fresh.first_position)
            wrong = [n for n in wanted if n not in resume and got.get(n) != wanted[n]]
            if not wrong:
                return resume
            resume[wrong[0]] = wanted[wrong[0]]
