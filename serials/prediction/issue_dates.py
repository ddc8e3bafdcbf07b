"""This module places the start in the calendar, and finds how far issues lead their cover dates."""

from dataclasses import dataclass
from datetime import date

from .calendar import Calendar, Slot, calendar_for, phase_of, steps_by_month
from .chronology import CoverPeriod, Naming, cover_period, no_date
from .errors import start_error
from .month_arithmetic import day_in_month, first_month, month_index, new_year, season_of
from .pattern_definition import Definition
from .starting_point import Start
from .translation import _

LONGEST_LEAD_IN_YEARS = 100


@dataclass(frozen=True)
class Timing:
    """Holds the starting issue's place in the calendar, and the lead that later issues keep.

    If the calendar steps by month, `lead` is in months and lands on `issue_day`. Otherwise it is in
    days.
    """

    calendar: Calendar
    slot: Slot
    published: bool
    first_date: date
    lead: int
    issue_day: int

    @property
    def has_lead(self) -> bool:
        return bool(self.lead) or (self.calendar.by_month and self.issue_day != self.calendar.day)

    def date_of(self, cover: date) -> date:
        if self.calendar.by_month:
            return day_in_month(month_index(cover) + self.lead, self.issue_day)
        return date.fromordinal(cover.toordinal() + self.lead)


class Changes:
    """Finds the days on which a new volume begins under $x."""

    def __init__(self, definition: Definition, naming: Naming) -> None:
        self.points = sorted(
            {(self._month(code, naming), day or 1) for code, day in definition.changes}
        )

    @staticmethod
    def _month(code: int, naming: Naming) -> int:
        """Returns the month of a change, moved to a season's start if issues bear seasons."""
        if not naming.winter:
            return first_month(code)
        if code in (1, 2) and naming.winter != "opens":
            return 3
        return first_month(season_of(first_month(code)))

    def after(self, day: int) -> int:
        year = date.fromordinal(day).year
        for each in (year, year + 1):
            for month, day_of_month in self.points:
                if (change := day_in_month(each * 12 + month - 1, day_of_month).toordinal()) > day:
                    return change
        return date.max.toordinal()

    def on_or_before(self, day: int) -> int:
        change = self.after(day - 367)
        while (following := self.after(change)) <= day:
            change = following
        return change


def timing_of(definition: Definition, start: Start, naming: Naming, issues_before: int) -> Timing:
    period = cover_period(definition, start, naming)
    dated = start.issue_date or (date.today() if definition.irregular and not period else None)
    if period is None:
        if dated is None:
            raise no_date()
        period = CoverPeriod(dated, dated, "")
    inside = dated is not None and period.first <= dated <= period.last
    anchor = start.resumed_date("cover") or _anchor(definition, period, dated, inside)
    calendar = _calendar(definition, start, anchor, period, dated)
    cover = anchor.toordinal()
    if "cover" not in start.resume and period.unit not in ("day", ""):
        cover = _published_in(definition, calendar, period, cover, inside, issues_before)
    slot, published = _slot_at(calendar, cover, period)
    first = date.fromordinal(slot[0])
    if dated and abs(dated.year - first.year) > LONGEST_LEAD_IN_YEARS:
        raise start_error("3", _("This date is far from the date on the issue. Correct one."))
    lead = 0
    if dated and not inside:
        by_month = month_index(dated) - month_index(first)
        lead = by_month if calendar.by_month else (dated - first).days
    issue_day = dated.day if dated and dated != first and period.unit == "day" else calendar.day
    most = (LONGEST_LEAD_IN_YEARS + 1) * (12 if calendar.by_month else 366)
    lead = start.resumed_number("lead", lead, -most, most)
    issue_day = start.resumed_number("out", issue_day, 1, 31)
    return Timing(calendar, slot, published, dated or first, lead, issue_day)


def _anchor(definition: Definition, period: CoverPeriod, dated: date | None, inside: bool) -> date:
    """Returns the cover date that steps count from."""
    if period.unit in ("day", ""):
        return period.first
    month = month_index(period.first)
    by_month = steps_by_month(definition.rhythm, definition.regularity)
    if dated and inside:
        if not by_month or period.unit in ("year", "week"):
            return dated
        month += (month_index(dated) - month) % 3 if period.unit == "season" else 0
    elif period.unit == "week":
        return period.first
    elif period.unit == "year" and definition.changes and definition.has_volumes:
        code, day = definition.changes[0]
        month += (first_month(code) - 1 - month) % 12
        return day_in_month(month, day or (dated.day if dated and by_month else 1))
    keeps_day = by_month or definition.rhythm.twice
    return day_in_month(month, dated.day if dated and keeps_day else 1)


def _calendar(
    definition: Definition, start: Start, anchor: date, period: CoverPeriod, dated: date | None
) -> Calendar:
    rhythm, regularity = definition.rhythm, definition.regularity
    day = anchor.day
    if steps_by_month(rhythm, regularity):
        day = dated.day if dated and period.unit not in ("day", "week") else day
    elif rhythm.days or (regularity.lists_days and not rhythm.twice):
        day = day if any(code.is_months for code in regularity.published) else 1
    if rhythm.days or (regularity.published and all(code.is_day for code in regularity.published)):
        day = 1
    return calendar_for(
        rhythm,
        regularity,
        start.resumed_number("day", day, 1, 31),
        start.resumed_number("phase", phase_of(rhythm, regularity, anchor), 0, 107),
    )


def _published_in(
    definition: Definition,
    calendar: Calendar,
    period: CoverPeriod,
    anchor: int,
    dated_inside: bool,
    issues_before: int,
) -> int:
    """Returns the day of a cover period on which the starting issue falls."""
    slots = calendar.between(period.first.toordinal(), period.last.toordinal())
    if len(slots) == 1:
        return slots[0][0]
    if dated_inside or not slots:
        return anchor
    if period.unit == "year":
        opening = anchor if definition.changes else 0
        passed = sum(slot[0] < opening for slot in slots)
        return slots[(passed + issues_before) % len(slots)][0]
    if definition.regularity.lists_dates:
        year = calendar.between(new_year(period.first.year), period.last.toordinal())
        return next((s for s in year[issues_before:][:1] if s in slots), slots[0])[0]
    return next((slot[0] for slot in slots if slot[1] >= anchor), anchor)


def _slot_at(calendar: Calendar, cover: int, period: CoverPeriod) -> tuple[Slot, bool]:
    """Returns the starting issue's whole slot, and whether the pattern publishes on that date."""
    found = calendar.between(cover, cover)
    first, last, dates = found[0] if found else (cover, cover, 1)
    if period.unit == "day":
        last = max(last, period.last.toordinal())
    elif period.unit in ("month", "season"):
        final = month_index(period.last) - (2 if period.unit == "season" else 0)
        if final > month_index(period.first):
            offset = (month_index(date.fromordinal(first)) - month_index(period.first)) % 3
            final += offset if period.unit == "season" and calendar.by_month else 0
            day = calendar.day if calendar.by_month else 1
            last = max(last, day_in_month(final, day).toordinal())
    return (first, last, dates), bool(found)
