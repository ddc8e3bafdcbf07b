"""This module predicts from the Schedule form, a simple pattern, one volume at a time."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta

from .errors import PatternError
from .issue import Issue
from .schedule_conversion import pattern_for
from .schedule_fields import (
    CONTINUOUS,
    UNIT_DAYS,
    UNIT_MONTHS,
    YEAR_IN_DAYS,
    ScheduleFields,
    in_days,
    issues_passed,
    opening_date,
    stepped,
    template_of,
)
from .schedule_template import filled_in
from .subfields import write_subfields

# Long enough for weekdays and leap years to go through every combination.
_YEARS_COMPARED = 29
_MOST_COMPARED = 4000


@dataclass(frozen=True)
class Schedule(ScheduleFields):
    """Predicts issues from the fields of a Schedule form, one volume at a time.

    Steps count from `anchor`, which is disregarded if it does not lead to `first_date`.
    """

    def cycle(self) -> tuple[Issue, ...]:
        """Returns the issues from the form's first to the end of its volume."""
        anchor, volumes = self._position()
        # After a short month the anchor still knows the day that was meant.
        day = anchor.day if volumes and self.volume_unit in UNIT_MONTHS else self.first_date.day
        return tuple(
            self._issue(
                index, stepped(self.first_date, index * self.issue_every, self.issue_unit, day)
            )
            for index in range(self.issues_per_volume - issues_passed(self))
        )

    def following(self) -> "Schedule":
        """Returns the form for the volume after this one."""
        anchor, volumes = self._position()
        return replace(
            self,
            year=self._next_year(anchor, volumes),
            volume=_counted_on(self.volume),
            number=self._number(self.issues_per_volume - issues_passed(self)),
            part=_counted_on(self.part),
            first_date=self._volume_start(anchor, volumes + 1),
            anchor=anchor,
        )

    def as_pattern(self) -> tuple[str, str] | None:
        """Returns an 853 and 863 that predict the same issues, or None if there are none."""
        return pattern_for(self, self._issues_to_compare())

    def _issues_to_compare(self) -> list[Issue]:
        schedule, issues = self, list(self.cycle())
        last_year, cycles = self.first_date.year + _YEARS_COMPARED, 1
        with suppress(PatternError):
            while cycles < 4 or (issues[-1].date.year < last_year and len(issues) < _MOST_COMPARED):
                schedule, cycles = schedule.following(), cycles + 1
                issues += schedule.cycle()
        return issues

    def _issue(self, index: int, day: date) -> Issue:
        number = self._number(index)
        numbering = (
            [self.volume] * bool(self.volume) + [str(number)] + [self.part] * bool(self.part)
        )
        subfields = dict(zip("abc", numbering, strict=False)) | {"i": self.year}
        return Issue(subfields, day, self._described(subfields, day, self._name(index, number)))

    def describe(self, values: Mapping[str, str], day: date | None = None) -> str:
        """Describe any issue of the title as this Schedule does, a double issue included."""
        numbers = values.get("b" if self.volume else "a", "").split("/")
        names = (
            self._name(int(number) - self.number, int(number))
            for number in numbers
            if number.isdecimal() and len(number) < 10
        )
        return self._described(values, day, "/".join(filter(None, names)))

    def captions(self) -> str:
        """The 853 captions of this Schedule's levels."""
        levels = ["v."] * bool(self.volume) + ["no."] + ["pt."] * bool(self.part)
        return write_subfields([*zip("abc", levels, strict=False), ("i", "(year)")])

    def _described(self, values: Mapping[str, str], day: date | None, name: str) -> str:
        codes = "abc" if self.volume else " ab"
        words = {mark: values.get(code, "") for mark, code in zip("VIPY", f"{codes}i", strict=True)}
        return filled_in(
            template_of(self), words | {"N": name, "D": day.isoformat() if day else ""}
        )

    def _number(self, index: int) -> int:
        if self.issues_per_cycle == CONTINUOUS or not index:
            return self.number + index
        return (self.number + index - 1) % self.issues_per_cycle + 1

    def _name(self, index: int, number: int) -> str:
        """Returns the issue's name by place in the volume, or by number in a longer cycle."""
        index = (index + issues_passed(self)) % self.issues_per_volume
        if self.issues_per_volume < self.issues_per_cycle <= len(self.issue_names):
            index = number - 1
        return self.issue_names[index] if 0 <= index < len(self.issue_names) else ""

    def _position(self) -> tuple[date, int]:
        """Returns the anchor, and how many volumes lie between it and this volume."""
        opening = opening_date(self)
        if self.anchor and self.anchor < opening:
            length = in_days(self.volume_every, self.volume_unit)
            volumes = round((opening - self.anchor).days / length)
            if self._volume_start(self.anchor, volumes) == opening:
                return self.anchor, volumes
        return opening, 0

    def _volume_start(self, anchor: date, volumes: int) -> date:
        start = stepped(anchor, volumes * self.volume_every, self.volume_unit, anchor.day)
        if self.issue_unit in UNIT_DAYS and self.issue_every * UNIT_DAYS[self.issue_unit] % 7 == 0:
            start += timedelta((anchor.weekday() - start.weekday() + 3) % 7 - 3)
        return start

    def _next_year(self, anchor: date, volumes: int) -> str:
        first, mark, last = self.year[:4], self.year[4:5], self.year[5:]
        length = in_days(self.volume_every, self.volume_unit) / YEAR_IN_DAYS
        named = int(last) - int(first) + 1 if mark == "-" else 1
        if length > 0.9 and abs(length - round(length)) < 0.1:
            passed = max(round(length), named)
        elif mark:
            this, following = (int(n * length / named + 0.02) for n in (volumes, volumes + 1))
            passed = (following - this) * named
        else:
            # A volume belongs to the year of its middle, or of its first half-year if longer.
            inside = timedelta(min(length, 1) * YEAR_IN_DAYS // 2)
            next_start = self._volume_start(anchor, volumes + 1)
            passed = (next_start + inside).year - (opening_date(self) + inside).year
        return mark.join(str(int(year) + passed) for year in (first, last) if year)


def _counted_on(value: str) -> str:
    return str(int(value) + 1).zfill(len(value)) if re.fullmatch("[0-9]+", value) else value
