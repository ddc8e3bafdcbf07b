"""Finding the issues that a cover names, among those that a title has or is about to have."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

from django.db.models import Min
from django.utils import timezone

from library.plain_text import squash
from serials.designation import Designation
from serials.designation.value import NUMBERING
from serials.models import Issue, Item, Subscription, Title, Unit
from serials.prediction import PatternError
from serials.services import following
from serials.services.catching_up import title_forecasts
from serials.services.covers.reading import Reading

# How far a cover's date may be from that of the issue with its number, and still be that issue.
_NEAR, _NEAR_IF_PASSED = timedelta(days=100), timedelta(days=200)
_A_YEAR = timedelta(days=370)
_WINTER = 24
_MOST_CYCLES, _ARRIVALS_COMPARED = 25, 14


@dataclass
class KnownIssues:
    title: Title
    unit: str
    # In the title's order.
    stored: list[Issue] = field(default_factory=list)
    # The day on which each issue's first copy came.
    arrived: dict[int, date] = field(default_factory=dict)
    # The issues that one of the clerk's copies has yet to get.
    awaited: set[int] = field(default_factory=set)
    # The unsaved issues that `named_by` had to look at.
    coming: list[Issue] = field(default_factory=list)

    @classmethod
    def of(cls, title: Title, unit: str, copies: Sequence[Subscription]) -> "KnownIssues":
        issues = title.issues.filter(unit=unit, is_volume=False, merged_into=None)
        items = Item.objects.filter(title=title).order_by().values_list("issue")
        came = items.exclude(arrived_on=None).annotate(Min("arrived_on"))
        awaited = items.filter(subscription__in=copies, arrived_on=None, extra_copy=False)
        return cls(title, unit, list(issues), dict(came), {row[0] for row in awaited})

    @cached_property
    def latest(self) -> Issue | None:
        """The last issue in the title's order that has arrived, unless it may be mistyped."""
        came = [each for each in self.stored if each.pk in self.arrived][-_ARRIVALS_COMPARED:]
        came = following.without_slips([i for i in came if i.designation.numbers], self.arrived)
        if following.ends_in_a_leap([each.designation for each in came]):
            came.pop()
        return came[-1] if came else None

    def unopened(self, until: date) -> list[Issue]:
        """The unsaved issues of the cycles that would be opened by a year after this day."""
        found: list[Issue] = []
        for forecast in title_forecasts(self.title.pk):
            try:
                for _cycle in range(_MOST_CYCLES if forecast.unit == self.unit else 0):
                    if found and forecast.first_date() > until + _A_YEAR:
                        break
                    found += map(forecast.issue_of, forecast.cycle())
                    if forecast.irregular:
                        break
                    forecast.move_on()
            except PatternError:
                continue
        return found

    def named_by(self, reading: Reading) -> list[Issue]:
        """One issue for each number on the cover that has one. Those not opened yet are unsaved."""
        found = self._among(self.stored, reading)
        is_settled = not any(each.pk in self.arrived or self._is_passed(each) for each in found)
        # A double issue may reach into a cycle that is not open.
        is_double = "/" in "".join(reading.values().values())
        if not (found and is_settled) or (is_double and found[-1] is self.stored[-1]):
            until = max(reading.day() or date.min, timezone.localdate())
            self.coming = self.unopened(until)
            found = self._among([*self.stored, *self.coming], reading)
        return found or self._in_another_volume(reading)

    def _in_another_volume(self, reading: Reading) -> list[Issue]:
        """Where numbers run on, an issue of this number and date is it, in whatever volume."""
        if len(reading.cover.numbers) != 2 or "j" not in reading.cover.chronology:
            return []
        lowest = replace(reading, cover=replace(reading.cover, numbers=reading.cover.numbers[1:]))
        return [
            each
            for each in self._among(self.stored, lowest)
            if each.pk not in self.arrived and "j" in each.values
            if not lowest.dates(each.date).contradicts(each.designation)
        ]

    def _among(self, issues: list[Issue], reading: Reading) -> list[Issue]:
        found: list[Issue] = []
        for numbers in Designation(reading.numbers).numbers or [()]:
            near = found[-1].date if found else reading.day() or timezone.localdate()
            alike = [each for each in issues if self._has_the_number(each, numbers, reading)]
            if found:
                alike = [each for each in alike if each.date >= near - _NEAR]
            alike.sort(key=lambda each: abs(each.date - near))
            fitting = [each for each in alike[:8] if self._has_the_date(each, reading)]
            if not numbers and not found:
                return _of_the_period(fitting, reading, self.arrived)
            if fitting and not any(self._likeliest(fitting) is each for each in found):
                found.append(self._likeliest(fitting))
        return found

    def _likeliest(self, fitting: list[Issue]) -> Issue:
        """Copies may have one number on different issues, and then the clerk's own is meant."""
        near = (each for each in fitting if abs(each.date - fitting[0].date) < _NEAR)
        return next((each for each in near if each.pk in self.awaited), fitting[0])

    def _has_the_number(self, issue: Issue, numbers: tuple[str, ...], reading: Reading) -> bool:
        if self.unit != Unit.MAIN and not issue.predicted:
            return squash(issue.description) == squash(reading.text)
        if not numbers:
            return True
        if any(
            issue.values.get(code, year)[:4] != year[:4]
            for code, year in reading.year_as_number.items()
        ):
            return False
        codes = [code for code in NUMBERING if issue.values.get(code)]
        if not set(codes).issuperset(reading.codes):
            return False
        places = [codes.index(code) for code in reading.codes]
        return any(tuple(own[n] for n in places) == numbers for own in issue.designation.numbers)

    def _has_the_date(self, issue: Issue, reading: Reading) -> bool:
        """Say whether the cover's date, if it has one, allows it to be this issue."""
        day, own = reading.day(issue.date), issue.designation
        if not day:
            return not reading.levels_above or abs(issue.date - timezone.localdate()) < _A_YEAR
        distance = abs(day - (issue.date - own.lead))
        dates = reading.dates(issue.date)
        if "j" not in dates.values and not own.years:
            return (issue.date - _NEAR).year <= dates.years[-1] and distance < _A_YEAR
        if _is_a_year_off(dates, own):
            return False
        if not dates.contradicts(own) and (own.years or distance < _A_YEAR):
            return True
        if not reading.numbers:
            return False
        if "j" not in reading.cover.chronology and day.year < min(own.years, default=0):
            return False
        if not issue.pk:
            return distance < _NEAR
        if not self.latest:
            return distance < _A_YEAR - _NEAR
        if issue.pk in self.arrived or self._is_passed(issue):
            return distance < _NEAR_IF_PASSED or day.year in own.years
        return distance < _NEAR or day >= self.latest.date - self.latest.designation.lead

    def _is_passed(self, issue: Issue) -> bool:
        return bool(issue.pk and self.latest and issue.place < self.latest.place)


def _is_a_year_off(cover: Designation, own: Designation) -> bool:
    """Winter 2027/28 is not Winter 2028, and 2025/26 is not 2026/27, though they share a year."""
    if len(cover.years) < 2 or not (own.cover_date and cover.cover_date):
        return False
    months = cover.numbers_at("j")
    spans_new_year = months == [_WINTER] or months[:1] > months[-1:]
    is_exact = len(own.years) > 1 or (spans_new_year and "j" in own.values)
    return is_exact and abs(own.cover_date - cover.cover_date) > _NEAR_IF_PASSED + _NEAR


def _of_the_period(issues: list[Issue], reading: Reading, arrived: Container[int]) -> list[Issue]:
    """For a cover with no number: the nearest issue of its date, or one for each of two months."""
    months = reading.dates().numbers_at("j")
    dated = [
        each
        for each in issues
        if "j" in each.values or not months or each.date.month in months or max(months) > 12
    ]
    if len(months) > 1 and "k" not in reading.cover.chronology:
        by_month = {tuple(each.designation.numbers_at("j")): each for each in reversed(dated)}
        return sorted(by_month.values(), key=lambda each: each.date)
    return sorted(dated, key=lambda each: each.pk in arrived)[:1]
