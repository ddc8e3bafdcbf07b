"""Works out on which days and at which hours a sublibrary is open."""

from collections.abc import Container, Sequence
from datetime import date, datetime, timedelta

import holidays
from django.db.models import F
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from circulation.clock import WHOLE_DAY, moment, read_opening
from circulation.models import Calendar, Closure
from circulation.models.calendars import WEEKDAYS
from library.errors import Refusal

MOST_CLOSED_DAYS = 731


class OpeningTimes:
    """Holds a sublibrary's calendar in memory. A sublibrary without a calendar is always open."""

    def __init__(self, calendar: Calendar | None = None, closures: Sequence[Closure] = ()) -> None:
        self.calendar, self._closures = calendar, closures
        self.adjustment = calendar.adjustment if calendar else Calendar.Adjustment.SAME_HOUR
        self._holidays: Container[date] = ()
        if calendar and calendar.country:
            self._holidays = holidays.country_holidays(calendar.country, calendar.region or None)

    def is_open(self, day: date) -> bool:
        return not self.calendar or (
            bool(getattr(self.calendar, WEEKDAYS[day.weekday()]))
            and not any(closure.covers(day) for closure in self._closures)
            and day not in self._holidays
        )

    def hours_on(self, open_day: date) -> tuple[datetime, datetime]:
        opens, closes = timedelta(), WHOLE_DAY
        if self.calendar:
            opens, closes = read_opening(getattr(self.calendar, WEEKDAYS[open_day.weekday()]))
        return moment(open_day, opens), moment(open_day, closes)

    def next_open_day(self, day: date) -> date:
        """Return the first open day on or after the given day."""
        for ahead in range(MOST_CLOSED_DAYS):
            if self.is_open(day + timedelta(ahead)):
                return day + timedelta(ahead)
        raise Refusal(
            _(
                "The calendar of %(sublibrary)s has no open day in the two years from %(day)s. "
                "An administrator can correct it under Admin, Calendars."
            )
            % {"sublibrary": self.calendar, "day": date_format(day)}
        )

    def last_open_day(self, since: date, until: date) -> date | None:
        days = (until - timedelta(back) for back in range((until - since).days + 1))
        return next(filter(self.is_open, days), None)


def calendar_of(sublibrary_id: int) -> OpeningTimes:
    # One query, because a check-in scan waits for it: the calendar comes once for each closure.
    names = ("first_day", "last_day", "every_year")
    calendars = Calendar.objects.filter(sublibrary=sublibrary_id).order_by()
    rows = list(calendars.annotate(**{name: F(f"closures__{name}") for name in names}))
    closures = [Closure(**{name: getattr(row, name) for name in names}) for row in rows]
    return OpeningTimes(rows[0] if rows else None, [each for each in closures if each.first_day])
