"""The Schedule form: a simple pattern, predicted one volume at a time."""

import re
from dataclasses import dataclass, replace
from datetime import date, timedelta

from .cycles import MOST_ISSUES
from .dates import FIRST_YEAR, LAST_YEAR, day_in_month, month_index
from .errors import PatternError
from .issue import Issue
from .numerals import MOST_DIGITS
from .subfields import LONGEST_TEXT
from .translation import _

CONTINUOUS = 999
MOST_NAMES = 24

_DAYS = {"D": 1, "W": 7}
_MONTHS = {"M": 1, "Y": 12}
_YEAR_IN_DAYS = 365.25
_YEARS = re.compile("([1-9][0-9]{3})(?:([/-])([0-9]{4}))?")


@dataclass(frozen=True)
class Schedule:
    """Steps count from `anchor`. One that does not lead to `first_date` is disregarded."""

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

    def cycle(self) -> tuple[Issue, ...]:
        """The issues of the next volume."""
        anchor, _volumes = self._position()
        # After a short month the anchor still knows the day that was meant.
        day = anchor.day if self.volume_unit in _MONTHS else self.first_date.day
        return tuple(
            self._issue(
                index, _step(self.first_date, index * self.issue_every, self.issue_unit, day)
            )
            for index in range(self.issues_per_volume)
        )

    def following(self) -> "Schedule":
        """The form for the volume after this one."""
        anchor, volumes = self._position()
        return replace(
            self,
            year=self._next_year(anchor, volumes),
            volume=_counted_on(self.volume),
            number=self._number(self.issues_per_volume),
            part=_counted_on(self.part),
            first_date=self._volume_start(anchor, volumes + 1),
            anchor=anchor,
        )

    def as_pattern(self) -> tuple[str, str] | None:
        """853 and 863 text that predict the same issues, or None if there is no such text."""
        # Imported here because the conversion is checked against this class.
        from .conversion import pattern_for

        return pattern_for(self)

    def _issue(self, index: int, day: date) -> Issue:
        number = self._number(index)
        numbering = (
            [self.volume] * bool(self.volume) + [str(number)] + [self.part] * bool(self.part)
        )
        words = {"Y": self.year, "V": self.volume, "I": str(number), "P": self.part}
        words |= {"N": self._name(index, number), "D": day.isoformat()}
        description = re.sub(r"\$([YVIPND])", lambda mark: words[mark[1]], template_of(self))
        subfields = dict(zip("abc", numbering, strict=False)) | {"i": self.year}
        return Issue(subfields, day, description.strip())

    def _number(self, index: int) -> int:
        if self.issues_per_cycle == CONTINUOUS or not index:
            return self.number + index
        return (self.number + index - 1) % self.issues_per_cycle + 1

    def _name(self, index: int, number: int) -> str:
        """Names go by place in the volume, or by number if they cover a longer cycle."""
        if self.issues_per_volume < self.issues_per_cycle <= len(self.issue_names):
            index = number - 1
        return self.issue_names[index] if 0 <= index < len(self.issue_names) else ""

    def _position(self) -> tuple[date, int]:
        """The anchor, and how many volumes lie between it and this one."""
        if self.anchor and self.anchor < self.first_date:
            length = _in_days(self.volume_every, self.volume_unit)
            volumes = round((self.first_date - self.anchor).days / length)
            if self._volume_start(self.anchor, volumes) == self.first_date:
                return self.anchor, volumes
        return self.first_date, 0

    def _volume_start(self, anchor: date, volumes: int) -> date:
        start = _step(anchor, volumes * self.volume_every, self.volume_unit, anchor.day)
        if self.issue_unit in _DAYS and self.issue_every * _DAYS[self.issue_unit] % 7 == 0:
            start += timedelta((anchor.weekday() - start.weekday() + 3) % 7 - 3)
        return start

    def _next_year(self, anchor: date, volumes: int) -> str:
        first, mark, last = self.year[:4], self.year[4:5], self.year[5:]
        length = _in_days(self.volume_every, self.volume_unit) / _YEAR_IN_DAYS
        named = int(last) - int(first) + 1 if mark == "-" else 1
        if length > 0.9 and abs(length - round(length)) < 0.1:
            passed = max(round(length), named)
        elif mark:
            this, following = (int(n * length / named + 0.02) for n in (volumes, volumes + 1))
            passed = (following - this) * named
        else:
            # A volume belongs to the year of its middle, or of its first half-year if longer.
            inside = timedelta(min(length, 1) * _YEAR_IN_DAYS // 2)
            next_start = self._volume_start(anchor, volumes + 1)
            passed = (next_start + inside).year - (self.first_date + inside).year
        return mark.join(str(int(year) + passed) for year in (first, last) if year)


def template_of(schedule: Schedule) -> str:
    if schedule.description.strip():
        return schedule.description
    if schedule.volume:
        return _("Vol. $V, no. $I, pt. $P ($Y)") if schedule.part else _("Vol. $V, no. $I ($Y)")
    return _("No. $I, pt. $P ($Y)") if schedule.part else _("No. $I ($Y)")


def _step(start: date, count: int, unit: str, day: int) -> date:
    if unit in _DAYS or not count:
        return start + timedelta(count * _DAYS.get(unit, 0))
    return day_in_month(month_index(start) + count * _MONTHS[unit], day)


def _in_days(count: int, unit: str) -> float:
    return count * (_DAYS.get(unit) or _MONTHS[unit] * _YEAR_IN_DAYS / 12)


def _counted_on(value: str) -> str:
    return str(int(value) + 1).zfill(len(value)) if re.fullmatch("[0-9]+", value) else value


def _check_fields(schedule: Schedule) -> None:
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
        if getattr(schedule, name) not in _DAYS | _MONTHS:
            raise PatternError(name, _("Choose days, weeks, months or years."))
    for name in ("volume", "part", "description"):
        if len(getattr(schedule, name)) > LONGEST_TEXT:
            message = _("The field is too long. Shorten it to %(limit)s characters.")
            raise PatternError(name, message % {"limit": LONGEST_TEXT})
    if len(schedule.issue_names) > MOST_NAMES:
        message = _("Give at most %(limit)s issue names.")
        raise PatternError("issue_names", message % {"limit": MOST_NAMES})


def _check_together(schedule: Schedule) -> None:
    volume = _in_days(schedule.volume_every, schedule.volume_unit)
    first = schedule.first_date
    if not isinstance(first, date) or not FIRST_YEAR <= first.year <= LAST_YEAR - volume / 365:
        message = _("Give a date such that the volume falls between the years 1000 and 9996.")
        raise PatternError("first_date", message)
    issue = _in_days(schedule.issue_every, schedule.issue_unit)
    stuck_on_weekday = schedule.issue_unit in _DAYS and issue % 7 == 0 and volume < 7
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
