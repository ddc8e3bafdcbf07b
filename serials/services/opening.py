"""Opening: turning predicted cycles into issues, and into an item for each subscription."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from library.bulk import insert_all
from library.errors import Refusal
from library.models import LibrarySettings
from serials import prediction
from serials.designation import Designation
from serials.models import (
    Issue,
    Item,
    LogEntry,
    Pattern,
    Period,
    Schedule,
    StartingPoint,
    Subscription,
    Title,
)
from serials.models.claim_dates import usual_arrival
from serials.services import inheritance, issues, log
from serials.services.barcodes import Defaults
from serials.services.forecasts import (
    SCHEDULE_STATE,
    Forecast,
    forecasts_of,
    with_forecasts,
)
from serials.services.held_issues import HeldIssues
from serials.services.locks import changing, require_lock
from serials.services.stored_issues import StoredIssues

TITLES_PER_BATCH = 200


@dataclass
class Opened:
    cycles: int = 0
    items: int = 0
    problems: list[str] = field(default_factory=list)


def open_until(until: date) -> Opened:
    """Open every cycle that starts by this date, for all titles."""
    opened = Opened()
    ids = sorted(set(Subscription.objects.values_list("title", flat=True)))
    for start in range(0, len(ids), TITLES_PER_BATCH):
        open_titles_until(ids[start : start + TITLES_PER_BATCH], until, opened)
    return opened


def open_titles_until(title_ids: list[int], until: date, opened: Opened) -> None:
    with changing(*title_ids):
        opener = Opener(opened)
        for title in with_forecasts(Title.objects.filter(pk__in=title_ids)):
            try:
                for forecast in forecasts_of(title, opener.settings):
                    while not forecast.irregular and _is_due(forecast, until):
                        opener.take_cycle(forecast)
            except prediction.PatternError as error:
                opened.problems.append(f"{title} ({title.system_number}): {error}")
        opener.save()


def open_next_cycle(
    forecast: Forecast, *, late_starters: bool = True, by: User | None = None
) -> Opened:
    """Open the forecast's next cycle. It must have been loaded with its title locked."""
    opener = Opener(Opened(), by)
    if not opener.take_cycle(forecast, late_starters=late_starters, or_stay=True):
        raise Refusal(
            _(
                "No subscription is in force for this cycle, so there is nothing to open. "
                "Add a subscription, or change its dates or the starting point."
            )
        )
    opener.save()
    return opener.opened


def _is_due(forecast: Forecast, until: date) -> bool:
    """A title whose subscriptions have all ended keeps its starting point."""
    first_date = forecast.first_date()
    return first_date <= until and any(
        not period.direct_delivery and first_date <= (period.ends_on or date.max)
        for subscription in forecast.subscriptions()
        for period in subscription.periods.all()
    )


def receives(subscription: Subscription, day: date) -> bool:
    period = subscription.period_on(day)
    return period.covers(day) and not period.direct_delivery


class Opener:
    """Collects the cycles of many titles, and writes them in a fixed number of queries."""

    def __init__(self, opened: Opened, by: User | None = None) -> None:
        self.opened, self.by = opened, by
        self.settings = LibrarySettings.current()
        self._wanted: list[tuple[Issue, bool, bool, list[Subscription]]] = []
        # Each predicted issue that the title had already, with the issue that it is.
        self.met_again: list[tuple[Issue, Issue]] = []
        self._doubts: dict[tuple[int, str], str] = {}
        self._moved: dict[int, Forecast] = {}
        self._log: list[LogEntry] = []
        self._details: dict[int, dict[str, Any]] = {}

    def take_cycle(
        self, forecast: Forecast, *, late_starters: bool = False, or_stay: bool = False
    ) -> bool:
        """Move the forecast on by a cycle, and say whether any subscription gets some of it."""
        require_lock(forecast.title.pk)
        cycle, subscriptions = forecast.cycle(), forecast.subscriptions()
        from_the_start = [each for each in subscriptions if receives(each, cycle[0].date)]
        joining = [each for each in subscriptions if each not in from_the_start]
        # The issues are kept even for late starters alone, so that Open All finds them.
        wanted = bool(from_the_start) or any(
            receives(each, issue.date) for each in joining for issue in cycle
        )
        if not wanted and or_stay:
            return False
        forecast.move_on()
        self._moved[id(forecast)] = forecast
        if wanted:
            self._want(forecast, cycle, from_the_start, joining if late_starters else [])
        return wanted

    def _want(
        self,
        forecast: Forecast,
        cycle: Sequence[prediction.Issue],
        from_the_start: list[Subscription],
        joining: list[Subscription],
    ) -> None:
        numbers = {Designation(each.subfields).numbering for each in cycle}
        same_date = forecast.numbers_repeat_within_a_year or len(numbers) < len(cycle)
        for predicted in cycle:
            issue = forecast.issue_of(predicted)
            takers = from_the_start + [each for each in joining if receives(each, issue.date)]
            self._wanted.append((issue, same_date, forecast.irregular, takers))
        self.opened.cycles += 1
        self._doubts[forecast.title.pk, forecast.unit] = forecast.doubt
        first, last = cycle[0].description, cycle[-1].description
        self._log.append(
            log.entry("prediction.opened", forecast.title, self.by, first=first, last=last)
        )

    def save(self) -> None:
        if self._wanted:
            self.add_items(self._save_issues())
        records = [forecast.record for forecast in self._moved.values()]
        for model, fields in ((Schedule, SCHEDULE_STATE), (StartingPoint, ["text"])):
            # An upsert of rows that all exist: far quicker than bulk_update's CASE for each row.
            model.objects.bulk_create(
                [each for each in records if isinstance(each, model)],  # type: ignore[misc]
                update_conflicts=True,
                update_fields=fields,
                unique_fields=["id"],
            )
        LogEntry.objects.bulk_create(self._log)

    def _save_issues(self) -> list[Item]:
        """Store the issues that are new, and return the items that do not exist yet."""
        wanted = [issue for issue, *_rest in self._wanted]
        already = StoredIssues(wanted)
        new, stored = [], []
        for issue, same_date, *_rest in self._wanted:
            twin = already.twin_or_add(issue, by_date=same_date)
            if twin:
                self.met_again.append((issue, twin))
            else:
                new.append(issue)
            stored.append(twin or issue)
        known = Issue.objects.prefetch_related("merged_from").in_bulk(
            {issue.merged_into_id or issue.pk for issue in stored if issue.pk}
        )
        # Most titles get only new issues, and then their items need not be read.
        met_again = {issue.title_id for issue in known.values()}
        held = HeldIssues(Subscription.objects.filter(title__in=met_again).values("pk"))
        titles = [each.title for each in self._moved.values()]
        begun = {title.pk for title in titles if not getattr(title, "has_issues", True)}
        issues.store_predicted(new, already.recent, begun)

        items, given = [], set()
        for issue, (predicted, _same_date, irregular, takers) in zip(
            stored, self._wanted, strict=True
        ):
            issue_id = issue.merged_into_id or issue.pk
            for subscription in takers:
                if issue_id in known and not held.take(subscription.pk, known[issue_id]):
                    continue
                if (issue_id, subscription.pk) not in given:
                    given.add((issue_id, subscription.pk))
                    item = self.item_for(subscription, issue_id, predicted.date, irregular)
                    if item:
                        item.doubt = self._doubts[predicted.title_id, predicted.unit]
                    items.append(item)
        return [item for item in items if item]

    def item_for(
        self, subscription: Subscription, issue_id: int, day: date, irregular: bool
    ) -> Item | None:
        period: Period = subscription.period_on(day)
        if period.direct_delivery:
            return None
        if period.pk not in self._details:
            self._details[period.pk] = inheritance.details(period, self.settings)
        return Item(
            title_id=subscription.title_id,
            issue_id=issue_id,
            issue_date=day,
            expected_on=None if irregular else usual_arrival(day, period),
            **self._details[period.pk],
        )

    def add_items(self, items: Iterable[Item]) -> None:
        items = list(items)
        require_lock(*{item.title_id for item in items})
        Defaults().apply(items)
        insert_all(items)
        self.opened.items += len(items)


def add_for_all_copies(title: Title, designation: Designation, pattern: Pattern | None) -> Issue:
    """Store an issue of the main run, expected for every copy that is subscribed on its date."""
    assert designation.date
    issue = issues.store(
        Issue(title=title, pattern=pattern, values=dict(designation.values), date=designation.date)
    )
    opener = Opener(Opened())
    takers = [
        each
        for each in title.subscriptions.prefetch_related("periods")
        if receives(each, issue.date)
    ]
    opener.add_items(
        filter(None, (opener.item_for(each, issue.pk, issue.date, False) for each in takers))
    )
    return issue
