"""The fields of the Schedule form are declared and checked here."""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from .cycles import MOST_ISSUES
from .errors import PatternError
from .month_arithmetic import FIRST_YEAR, LAST_YEAR, day_in_month, month_index
from .numerals import MOST_DIGITS
from .schedule_template import without
from .subfields import LONGEST_TEXT
from .translation import _

CONTINUOUS = 999
MOST_NAMES = 24

UNIT_DAYS = {"D": 1, "W": 7}
UNIT_MONTHS = {"M": 1, "Y": 12}
YEAR_IN_DAYS = 365.25
_YEARS = re.compile("([1-9][0-9]{3})(?:([/-])([0-9]{4}))?")


@dataclass(frozen=True)
class ScheduleFields:
    """Holds what a Schedule form says, and raises PatternError for values that cannot predict."""

    year: str
    volume: str
    number: int
    part: str
    first_date: date
    volume_every: int
    volume_unit: str
    issue_every: int
    issue_unit: str
    issues_per_volume: int
    issues_per_cycle: int
    description: str = ""
    issue_names: tuple[str, ...] = ()
    anchor: date | None = None

    def __post_init__(self) -> None:
        _check_fields(self)
        _check_together(self)


def template_of(schedule: ScheduleFields) -> str:
    if schedule.description.strip():
        unused = {"V": schedule.volume, "P": schedule.part, "N": any(schedule.issue_names)}
        return without(schedule.description, [mark for mark, used in unused.items() if not used])
    if schedule.volume:
        return _("Vol. $V, no. $I, pt. $P ($Y)") if schedule.part else _("Vol. $V, no. $I ($Y)")
    return _("No. $I, pt. $P ($Y)") if schedule.part else _("No. $I ($Y)")


def issues_passed(schedule: ScheduleFields) -> int:
    """Counts the volume's issues before the form's first, as six are before no. 7 of 12.

    Only numbers that restart together with a volume tell this.
    """
    per_cycle, per_volume = schedule.issues_per_cycle, schedule.issues_per_volume
    if per_cycle == CONTINUOUS or per_cycle % per_volume:
        return 0
    return max(schedule.number - 1, 0) % per_volume


def opening_date(schedule: ScheduleFields) -> date:
    """Returns the date of the volume's first issue, which may lie before the form's first."""
    first, steps = schedule.first_date, issues_passed(schedule) * schedule.issue_every
    return stepped(first, -steps, schedule.issue_unit, first.day)


def stepped(start: date, count: int, unit: str, day: int) -> date:
    if unit in UNIT_DAYS or not count:
        return start + timedelta(count * UNIT_DAYS.get(unit, 0))
    return day_in_month(month_index(start) + count * UNIT_MONTHS[unit], day)


def in_days(count: int, unit: str) -> float:
    return count * (UNIT_DAYS.get(unit) or UNIT_MONTHS[unit] * YEAR_IN_DAYS / 12)


def _check_fields(schedule: ScheduleFields) -> None:
    years = _YEARS.fullmatch(schedule.year)
    if not years or (years[3] and years[3] <= years[1]):
        raise PatternError("year", _("Write the year as 1999, 1999/2000 or 1999-2000."))
    for name, lowest, highest in (
        ("number", 0, 10**MOST_DIGITS - 1),
        ("volume_every", 1, 999),
        ("issue_every", 1, 999),
        ("issues_per_volume", 1, MOST_ISSUES),
        ("issues_per_cycle", 1, CONTINUOUS),
    ):
        value = getattr(schedule, name)
        if not isinstance(value, int) or not lowest <= value <= highest:
            message = _("Give a whole number from %(lowest)s to %(highest)s.")
            raise PatternError(name, message % {"lowest": lowest, "highest": highest})
    for name in ("volume_unit", "issue_unit"):
        if getattr(schedule, name) not in UNIT_DAYS | UNIT_MONTHS:
            raise PatternError(name, _("Choose days, weeks, months or years."))
    for name in ("volume", "part", "description"):
        if len(getattr(schedule, name)) > LONGEST_TEXT:
            message = _("The field is too long. Shorten it to %(limit)s characters.")
            raise PatternError(name, message % {"limit": LONGEST_TEXT})
    if len(schedule.issue_names) > MOST_NAMES:
        message = _("Give at most %(limit)s issue names.")
        raise PatternError("issue_names", message % {"limit": MOST_NAMES})


def _check_together(schedule: ScheduleFields) -> None:
    volume = in_days(schedule.volume_every, schedule.volume_unit)
    first = schedule.first_date
    if not isinstance(first, date) or not FIRST_YEAR <= first.year <= LAST_YEAR - volume / 365:
        message = _("Give a date such that the volume falls between the years 1000 and 9996.")
        raise PatternError("first_date", message)
    issue = in_days(schedule.issue_every, schedule.issue_unit)
    stuck_on_weekday = schedule.issue_unit in UNIT_DAYS and issue % 7 == 0 and volume < 7
    if stuck_on_weekday or (schedule.issues_per_volume - 1) * issue >= volume - 1e-6:
        message = _(
            "So many issues do not fit before the next volume begins. Give fewer issues, a "
            "shorter time between them or a longer time between volumes."
        )
        raise PatternError("issues_per_volume", message)
    if schedule.issues_per_cycle != CONTINUOUS and schedule.number > schedule.issues_per_cycle:
        message = _(
            "The issue number is higher than the issues per cycle. If numbering is continuous, "
            "give 999 issues per cycle."
        )
        raise PatternError("number", message)
