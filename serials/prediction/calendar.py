"""This module works out which cover dates have an issue under a pattern's $w and $y."""

from calendar import isleap
from collections.abc import Iterator
from datetime import date
from functools import cached_property, lru_cache
from typing import NamedTuple

from .frequencies import Rhythm
from .month_arithmetic import LAST_YEAR, day_in_month, month_index, new_year
from .public_holidays import holidays_in
from .regularity import Code, Period, Regularity
from .regularity_days import days_of, month_of, months_covered, occurrences

# First and last cover date as ordinals, and how many dates of the calendar the issue joins.
Slot = tuple[int, int, int]

# Weekdays and leap years repeat in 28 years, or 40 across a century.
_LONGEST_PAUSE = 40
_SAMPLE_YEARS = (2001, 2002, 2003, 2005, 2006, 2010)


class YearCount(NamedTuple):
    """Counts an ordinary year in pieces, in uncombined dates, and in months covered."""

    pieces: int
    dates: int
    months: int


class Calendar:
    """Lists the cover dates that have an issue: the `p` dates or the rhythm, less `o`, joined by
    `c`.

    `day` is the day of the month that steps keep, and `phase` places the steps in time.
    """

    def __init__(self, rhythm: Rhythm, regularity: Regularity, day: int, phase: int) -> None:
        self.rhythm, self.regularity, self.day, self.phase = rhythm, regularity, day, phase
        self.by_month = steps_by_month(rhythm, regularity)
        self._years = {code.year for code in regularity.published if code.year}
        self._omitted_years = {code.year for code in regularity.omitted if code.year}
        self._joined_years = {
            year
            for group in regularity.combined
            if group[0].year
            for year in range(group[0].year, group[-1].year + 1)
        }
        self._by_weekday = not self.by_month or any(
            code.weekday is not None for code in regularity.codes
        )
        self._plans: dict[tuple[int, ...], list[Slot]] = {}

    def slots(self, year: int) -> Iterator[Slot]:
        """Yields every issue that begins in `year` or later."""
        pause = 0
        for current in range(year, LAST_YEAR + 1):
            if current in self._omitted_years:
                continue
            if self._years and current not in self._years:
                continue
            opening = new_year(current)
            plan = self._plan(current, opening)
            pause = 0 if plan else pause + 1
            if pause > _LONGEST_PAUSE:
                return
            for first, last, dates in plan:
                yield opening + first, opening + last, dates

    def between(self, first: int, last: int) -> list[Slot]:
        """Returns the issues that cover any day from `first` to `last`."""
        found = []
        for slot in self.slots(self.year_to_search_from(first)):
            if slot[0] > last:
                break
            if slot[1] >= first:
                found.append(slot)
        return found

    def omits(self, day: int) -> bool:
        """Says whether an `o` rule or a public holiday takes this day out."""
        return day in self._omitted((date.fromordinal(day).year,))

    def year_to_search_from(self, day: int) -> int:
        reach = 10 if self._joined_years else bool(self.regularity.combined)
        return date.fromordinal(day).year - reach

    @cached_property
    def year_count(self) -> YearCount:
        return min(
            (self._count(year) for year in _SAMPLE_YEARS),
            key=lambda count: (not count.pieces, count),
        )

    def _count(self, year: int) -> YearCount:
        opening = new_year(year)
        plan = self._plan(year, opening)
        months = sum(months_covered(opening + slot[0], opening + slot[1]) for slot in plan)
        return YearCount(len(plan), sum(slot[2] for slot in plan), months)

    def _plan(self, year: int, opening: int) -> list[Slot]:
        """Returns a year's issues as days from 1 January, cached for years of the same shape."""
        neighbours = (year - 1, year + 1) if self.regularity.combined else ()
        shape = (
            opening % max(self.rhythm.days, 7) * self._by_weekday,
            *map(isleap, (year, *neighbours)),
            year % 6 if self.rhythm.months > 12 else 0,
            year if year in self._joined_years or self.regularity.holidays else 0,
        )
        if shape not in self._plans:
            slots = self._work_out(year)
            self._plans[shape] = [(a - opening, b - opening, dates) for a, b, dates in slots]
        return self._plans[shape]

    def _work_out(self, year: int) -> list[Slot]:
        years = (year - 1, year, year + 1) if self.regularity.combined else (year,)
        omitted = self._omitted(years)
        singles = {day for each in years for day in self._published(each)} - omitted
        slots = []
        for group, periods in self._groups(year):
            inside = singles.intersection(range(periods[0][0], periods[-1][1] + 1))
            singles -= inside
            days = self._joined(group, periods, inside)
            if not group[0].is_yearly:
                days -= omitted
            if days and self._in_step(periods[0][0]):
                slots.append((min(days), max(days), len(days)))
        slots += [(day, day, 1) for day in singles]
        return sorted(slot for slot in slots if new_year(year) <= slot[0] < new_year(year + 1))

    def _omitted(self, years: tuple[int, ...]) -> set[int]:
        codes = [code for code in self.regularity.omitted if not code.year]
        # The winter before reaches into the first year.
        omitted = days_of(codes, years) | days_of((c for c in codes if c.season), [years[0] - 1])
        if place := self.regularity.holidays:
            omitted.update(*(holidays_in(place, year) for year in years))
        return omitted

    def _published(self, year: int) -> set[int]:
        codes = self.regularity.published
        if not self.regularity.lists_dates:
            return self._beats(year)
        months = [code for code in codes if code.is_months]
        recurring = [code for code in codes if code.is_day and not code.is_yearly]
        days = self._recurring(recurring, year, keep_step=not months)
        if months and recurring:
            days &= days_of(months, (year - 1, year))
        elif months:
            days = self._within(months, year)
        days |= days_of((code for code in codes if code.is_day and code.is_yearly), (year,))
        days |= self._within([code for code in codes if code.is_week], year)
        return days if self._in_step(new_year(year)) else set()

    def _beats(self, year: int) -> set[int]:
        first, end = new_year(year), new_year(year + 1)
        if step := self.rhythm.days:
            return set(range(first + (self.phase - first) % step, end, step))
        months = range(year * 12 - 1, year * 12 + 12)
        days = {self._day_in(m) for m in months if (m - self.phase) % self.rhythm.months == 0}
        if self.rhythm.twice:
            days |= {day + 14 for day in days}
        return {day for day in days if first <= day < end}

    def _recurring(self, codes: list[Code], year: int, keep_step: bool) -> set[int]:
        """Returns the days that $y names for every week or month, thinned out if $w is slower."""
        days = days_of((code for code in codes if not code.day), (year,))
        months = range(year * 12, year * 12 + 12)
        days |= {day_in_month(m, c.day).toordinal() for c in codes if c.day for m in months}
        if self.rhythm.skips_weeks and not any(code.day or code.week for code in codes):
            return {day for day in days if (day - self.phase) % self.rhythm.days < 7}
        if keep_step and (step := self.rhythm.months) > 1:
            return {day for day in days if (month_of(day) - self.phase) % step == 0}
        return days

    def _within(self, codes: list[Code], year: int) -> set[int]:
        """Returns the days in listed weeks, months or seasons: the rhythm's, or one in each."""
        if codes and self.rhythm.within_month:
            return self._beats(year) & days_of(codes, (year - 1, year))
        days = (
            self._one_day(code, period)
            for code in codes
            for each in (year - 1, year)
            for period in code.periods(each)
        )
        return {day for day in days if new_year(year) <= day < new_year(year + 1)}

    def _one_day(self, code: Code, period: Period) -> int:
        first, last = period
        if code.is_day or code.is_week:
            return first if self.rhythm.months else min(first + (self.phase - first) % 7, last)
        month = month_of(first)
        if self.by_month and not code.month:
            month += (self.phase - month) % (3 if code.season else 12)
        return self._day_in(month)

    def _groups(self, year: int) -> Iterator[tuple[tuple[Code, ...], list[Period]]]:
        """Yields the combined issues around `year`, except any that begins inside another."""
        found = [
            (group, periods)
            for group in self.regularity.combined
            for periods in occurrences(group, year)
        ]
        reached = 0
        for group, periods in sorted(found, key=lambda each: (each[1][0][0], -each[1][-1][1])):
            if periods[0][0] > reached:
                yield group, periods
            reached = max(reached, periods[-1][1])

    def _joined(self, group: tuple[Code, ...], periods: list[Period], inside: set[int]) -> set[int]:
        """Returns a combined issue's days, adding one for each member that the calendar lacks."""
        return inside | {
            self._one_day(code, period)
            for code, period in zip(group, periods, strict=True)
            if not any(period[0] <= day <= period[1] for day in inside)
        }

    def _in_step(self, day: int) -> bool:
        years = self.rhythm.months // 12
        return years < 2 or (date.fromordinal(day).year - self.phase // 12) % years == 0

    def _day_in(self, month: int) -> int:
        return day_in_month(month, self.day).toordinal()


calendar_for = lru_cache(maxsize=128)(Calendar)


def steps_by_month(rhythm: Rhythm, regularity: Regularity) -> bool:
    """Says whether issues keep one day of the month, so that a lead is counted in months."""
    joins_days = any(group[0].is_day or group[0].is_week for group in regularity.combined)
    return not (rhythm.within_month or regularity.lists_days or joins_days)


def phase_of(rhythm: Rhythm, regularity: Regularity, anchor: date) -> int:
    """Returns the phase of a calendar that steps from `anchor`, or 0 if it makes no difference."""
    listed = regularity.published
    if rhythm.days:
        if listed and all(code.is_day for code in listed):
            return (
                (anchor.toordinal() - anchor.weekday()) % rhythm.days if rhythm.skips_weeks else 0
            )
        return anchor.toordinal() % rhythm.days
    if not rhythm.months and any(code.is_week for code in listed):
        return anchor.toordinal() % 7
    step = rhythm.months or 1
    if step <= 12 and regularity.lists_dates and all(code.is_yearly for code in listed):
        step = 1
    elif step > 12 and regularity.lists_dates and all(code.month for code in listed):
        return anchor.year * 12 % step
    if step % 3 and any(code.season for code in listed + sum(regularity.combined, ())):
        step *= 3
    return month_index(anchor) % step
