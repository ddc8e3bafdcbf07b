"""What a change of location means for the issues that are here already, and moving them.

Expected items follow their period by themselves, in `inheritance`. Those on the shelf have to be
carried, so staff are asked.
"""

from collections.abc import Collection as Ids
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import Q
from django.utils.translation import ngettext

from library.access import Staff
from library.models import Collection, Sublibrary
from library.plain_text import squash
from serials.models import HoldingsRecord, Item, Period, Subscription
from serials.services import log
from serials.services.locks import require_lock

Source = Period | HoldingsRecord
_PLACES = ("sublibrary", "collection")


class Location(NamedTuple):
    sublibrary: Sublibrary | None
    collection: Collection | None
    call_number: str

    @classmethod
    def of(cls, row: Source | Item, otherwise_in: Sublibrary | None = None) -> "Location":
        """Read a row's location. A holdings record may leave the sublibrary open."""
        return cls(row.sublibrary or otherwise_in, row.collection, row.call_number)

    def __str__(self) -> str:
        return " · ".join(str(part) for part in self if part)


@dataclass
class Run:
    """A run is the items that stand at one location, and for which one source names another."""

    source: Source
    origin: Location
    destination: Location
    items: list[Item] = field(default_factory=list)

    @property
    def pieces(self) -> str:
        return in_words(self.items)


@dataclass
class Relocation:
    """This sorts the items on the shelf that a change of location concerns."""

    movable: list[Run] = field(default_factory=list)
    # These did not stand at the old location: staff put them elsewhere, or left them there.
    elsewhere: list[Run] = field(default_factory=list)
    # These would leave or enter a sublibrary in which the user does not work.
    out_of_reach: list[Run] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.movable or self.elsewhere or self.out_of_reach)


def in_words(items: Sequence[Item]) -> str:
    """Count loose issues and bound volumes, as in "3 issues, 1 bound volume"."""
    volumes = sum(item.issue.is_volume for item in items)
    issues = len(items) - volumes
    counted = [
        (issues, ngettext("%(count)s issue", "%(count)s issues", issues)),
        (volumes, ngettext("%(count)s bound volume", "%(count)s bound volumes", volumes)),
    ]
    return ", ".join(words % {"count": count} for count, words in counted if count)


class Locations:
    """This holds the locations of some titles' periods and holdings records at one moment."""

    def __init__(self, title_ids: Ids[int]) -> None:
        require_lock(*title_ids)
        self.title_ids = title_ids
        self.copies = (
            Subscription.objects.filter(title__in=title_ids)
            .prefetch_related(*(f"periods__{name}" for name in _PLACES))
            .in_bulk()
        )
        records = HoldingsRecord.objects.filter(title__in=title_ids)
        self.records = records.prefetch_related(*_PLACES).in_bulk()


def since(before: Locations, staff: Staff) -> Relocation:
    """Compare the locations with what they were, and sort the items that this concerns."""
    now, found = Locations(before.title_ids), Relocation()
    runs: dict[tuple[Source, Location], Run] = {}
    for item in _on_the_shelf(before, now):
        here, changes = Location.of(item), list(_changes_for(item, before, now))
        change = next((each for each in changes if each.origin == here), None)
        if not changes or (not change and any(each.destination == here for each in changes)):
            continue
        source, destination = (change or changes[0]).source, (change or changes[0]).destination
        if (source, here) not in runs:
            run = runs[source, here] = Run(source, here, destination)
            reached = [item.sublibrary, destination.sublibrary] if change else [item.sublibrary]
            if not all(each and staff.may_use(each.pk) for each in reached):
                found.out_of_reach.append(run)
            else:
                (found.movable if change else found.elsewhere).append(run)
        runs[source, here].items.append(item)
    return found


def _on_the_shelf(before: Locations, now: Locations) -> Sequence[Item]:
    copies = [
        pk for pk, old in before.copies.items() if _timeline(old) != _timeline(now.copies[pk])
    ]
    records = [
        pk for pk, old in before.records.items() if Location.of(old) != Location.of(now.records[pk])
    ]
    items = Item.objects.loose().filter(Q(subscription__in=copies) | Q(holdings__in=records))
    return list(items.select_related("issue").prefetch_related(*_PLACES).in_issue_order())


def _timeline(copy: Subscription) -> list[object]:
    return [(period.starts_on, Location.of(period)) for period in copy.periods.all()]


def _changes_for(item: Item, before: Locations, now: Locations) -> Iterator[Run]:
    """Yield the changes that may concern an item: of its period, a later one, and its record.

    A later period counts because back issues stand with the current ones, whatever year paid.
    """
    pairs: list[tuple[Source, Source]] = []
    if old := before.copies.get(item.subscription_id or 0):
        new, stored = now.copies[old.pk], {period.pk: period for period in old.periods.all()}
        pairs.append((old.period_on(item.issue_date), new.period_on(item.issue_date)))
        pairs += [
            (stored.get(period.pk) or old.period_on(period.starts_on), period)
            for period in new.periods.all()
            if period.starts_on > item.issue_date
        ]
    if (record := before.records.get(item.holdings_id or 0)) and not item.temporary_location:
        pairs.append((record, now.records[record.pk]))
    for was, source in pairs:
        origin, destination = (Location.of(each, item.sublibrary) for each in (was, source))
        if origin != destination:
            yield Run(source, origin, destination)


def move(relocation: Relocation, staff: Staff) -> None:
    """Give the movable items their new location, and the issues bound into them too."""
    for run in relocation.movable:
        require_lock(run.items[0].title_id)
        values, ids = _taken_from(run), [item.pk for item in run.items]
        while ids:
            Item.objects.filter(pk__in=ids).update(**values)
            parts = Item.objects.filter(bound_in__in=ids, **run.origin._asdict())
            ids = list(parts.values_list("pk", flat=True))
        log.record(
            "subscription.items_moved",
            run.source,
            staff.user,
            count=len(run.items),
            first=run.items[0].issue,
            last=run.items[-1].issue,
            origin=str(run.origin),
            destination=str(run.destination),
        )


def _taken_from(run: Run) -> dict[str, Any]:
    values = run.destination._asdict() | {
        "call_number_key": squash(run.destination.call_number),
        "call_number_type": run.source.call_number_type,
    }
    if isinstance(run.source, Period):
        values["holdings_id"] = run.source.holdings_id
        values["temporary_location"] = run.source.temporary_location
    return values
