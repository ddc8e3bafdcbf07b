"""A forecast gives the cycles that a title will open next, by its Schedule or by a pattern."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from library.models import LibrarySettings
from serials import prediction
from serials.designation import Designation, told_apart
from serials.designation.description import Style
from serials.models import Issue, Item, Pattern, Schedule, StartingPoint, Subscription, Title, Unit
from serials.models.claim_dates import Doubt

CONTINUOUS = 999
_USUAL_CAPTIONS = "$a v. $b no. $i (year) $j (month)"
SCHEDULE_STATE = ("year", "volume", "number", "part", "first_date", "anchor")
_SCHEDULE_RULES = (
    "volume_every",
    "volume_unit",
    "issue_every",
    "issue_unit",
    "issues_per_volume",
    "issues_per_cycle",
)

_parse = lru_cache(maxsize=512)(prediction.parse_pattern)


class Forecast(ABC):
    """A forecast steps through coming cycles. It changes its record in memory, and never saves."""

    title: Title
    record: Schedule | StartingPoint
    pattern: Pattern | None = None
    unit: str = Unit.MAIN
    irregular = False
    passed_over = 0
    numbers_repeat_within_a_year = False

    @abstractmethod
    def cycle(self) -> Sequence[prediction.Issue]: ...

    @abstractmethod
    def move_on(self) -> None: ...

    def first_date(self) -> date:
        return self.cycle()[0].date

    def designation_of(self, issue: prediction.Issue) -> Designation:
        series = self.pattern.pk if self.pattern else None
        return Designation(issue.subfields, self.unit, issue.date, True, series)

    @property
    def doubt(self) -> str:
        """Why claims for the items that it opens must wait for the arrivals, if they must."""
        if self.pattern and self.pattern.learned and self.title.follows_publisher is not False:
            return Doubt.UNCONFIRMED
        is_misnumbered = self.unit == Unit.MAIN and getattr(self.title, "is_misnumbered", False)
        return Doubt.OTHER_NUMBER if is_misnumbered else ""

    def issue_of(self, predicted: prediction.Issue) -> Issue:
        return Issue(
            title_id=self.title.pk,
            unit=self.unit,
            pattern_id=self.pattern.pk if self.pattern else None,
            values=dict(predicted.subfields),
            date=predicted.date,
            description=predicted.description[:300],
        )

    def subscriptions(self) -> list[Subscription]:
        return list(self.title.subscriptions.all())

    def pass_over_early_cycles(self) -> None:
        """Skip cycles that end before the first subscription, as an imported start may be old."""
        starts = [
            period.starts_on for each in self.subscriptions() for period in each.periods.all()
        ]
        while starts and not self.irregular and self.cycle()[-1].date < min(starts):
            self.move_on()
            self.passed_over += 1


class ScheduleForecast(Forecast):
    record: Schedule

    def __init__(self, schedule: Schedule, settings: LibrarySettings) -> None:
        self.title, self.record = schedule.title, schedule
        self.rule = prediction.Schedule(
            **{name: getattr(schedule, name) for name in (*SCHEDULE_STATE, *_SCHEDULE_RULES)},
            description=schedule.description or settings.default_description,
            issue_names=tuple(name.strip() for name in schedule.issue_names.splitlines()),
        )
        self.numbers_repeat_within_a_year = (
            not schedule.volume.isdecimal() and schedule.issues_per_cycle != CONTINUOUS
        )

    def cycle(self) -> Sequence[prediction.Issue]:
        return self.rule.cycle()

    def first_date(self) -> date:
        return self.rule.first_date

    def move_on(self) -> None:
        self.rule = self.rule.following()
        for name in SCHEDULE_STATE:
            setattr(self.record, name, getattr(self.rule, name))


class PatternForecast(Forecast):
    record: StartingPoint
    pattern: Pattern

    def __init__(self, start: StartingPoint) -> None:
        self.record, self.pattern = start, start.pattern
        self.title, self.unit = self.pattern.title, self.pattern.unit
        self.rule = _parse(self.pattern.text)
        self.irregular = self.rule.irregular
        self._cycle: prediction.Cycle | None = None
        self._has_moved = False

    def _current(self) -> prediction.Cycle:
        self._cycle = self._cycle or self.rule.cycle(self.record.text, self.title.language)
        return self._cycle

    def cycle(self) -> Sequence[prediction.Issue]:
        issues = self._current().issues
        if self.unit != Unit.MAIN:
            main_style = main_style_of(self.title)
            for issue in issues:
                designation = self.designation_of(issue)
                issue.description = told_apart(
                    issue.description, designation, main_style, self.title.language
                )
        if self.irregular:
            # An irregular issue is predicted when it turns up, so it is never dated before today.
            issues[0].date = max(issues[0].date, timezone.localdate())
        return issues

    def move_on(self) -> None:
        self.record.text, self._cycle = self._current().next_start, None
        self._has_moved = True

    def first_date(self) -> date:
        """Return the cycle's first date, without predicting it if the engine's start states it."""
        stated = self._has_moved and dict(prediction.read_subfields(self.record.text)).get("3")
        return date.fromisoformat(stated) if stated else super().first_date()

    def subscriptions(self) -> list[Subscription]:
        everyone = super().subscriptions()
        if self.record.subscription_id:
            return [each for each in everyone if each.pk == self.record.subscription_id]
        with_own_start = {start.subscription_id for start in self.pattern.starts.all()}
        return [each for each in everyone if each.pk not in with_own_start]


def with_forecasts(titles: QuerySet[Title]) -> QuerySet[Title]:
    return (
        titles.defer("source_record")
        .annotate(has_issues=Exists(Issue.objects.filter(title=OuterRef("pk"))))
        .annotate(
            is_misnumbered=Exists(
                Item.objects.contradicted().filter(title=OuterRef("pk"), doubt=Doubt.OTHER_NUMBER)
            )
        )
        .select_related("schedule")
        .prefetch_related("patterns__starts", "subscriptions__periods")
    )


def forecasts_of(title: Title, settings: LibrarySettings) -> list[Forecast]:
    if hasattr(title, "schedule"):
        return [ScheduleForecast(title.schedule, settings)]
    usable = [each for each in title.patterns.all() if each.current and not each.needs_attention]
    return [PatternForecast(start) for pattern in usable for start in pattern.starts.all()]


def main_style_of(title: Title) -> Style:
    """Return the Schedule or captions that describe a main issue with no pattern of its own."""
    if hasattr(title, "schedule"):
        return ScheduleForecast(title.schedule, LibrarySettings.current()).rule
    current = (each for each in title.patterns.all() if each.current and each.unit == Unit.MAIN)
    return next((each.text for each in current), _USUAL_CAPTIONS)
