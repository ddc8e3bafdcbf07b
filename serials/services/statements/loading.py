"""Fetches what statements are made from, for any number of titles in the same few queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db.models import F
from django.utils import timezone

from library.models import Collection, LibrarySettings, Sublibrary
from serials.exchange.marc.patterns import stored_subfields
from serials.models import HoldingsEntry, HoldingsRecord, Item, Pattern, Schedule, Title, Unit
from serials.models.item_status import COLUMNS, Standing
from serials.services.binding import BOUND
from serials.services.source_records import SourceRecord
from serials.services.statements import numbering
from serials.services.statements.numbering import Numbering, Values
from serials.services.statements.pieces import HELD, UNPUBLISHED

_ITEM_COLUMNS = (
    *COLUMNS,
    *("pk", "title_id", "bound_in_id", "media_type"),
    *("holdings_id", "sublibrary_id", "collection_id", "call_number"),
    *("unit", "pattern", "numbers", "day", "predicted", "description"),
)
_JOINED = {
    "unit": F("issue__unit"),
    "pattern": F("issue__pattern"),
    "numbers": F("issue__values"),
    "day": F("issue__date"),
    "predicted": F("issue__predicted"),
    "description": F("issue__description"),
}


@dataclass(frozen=True)
class Place:
    sublibrary: Sublibrary | None = None
    collection: Collection | None = None
    call_number: str = ""
    record: HoldingsRecord | None = None

    def __str__(self) -> str:
        parts = (self.sublibrary, self.collection, self.call_number)
        return " · ".join(str(part) for part in parts if part)


@dataclass(slots=True)
class Fact:
    """What an item or an imported entry says."""

    # None in a sublibrary that is not asked for. It still tells which issues came out.
    place: Place | None
    unit: str
    values: Values
    # None for a supplement or index that no pattern counts.
    numbering: Numbering | None
    state: str
    # None for an entry.
    description: str | None = None
    day: date | None = None
    is_bound: bool = False


@dataclass
class Facts:
    places: list[Place] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)


def load(titles: Iterable[Title], sublibrary_ids: set[int] | None) -> dict[int, Facts]:
    return _Loader([title.pk for title in titles], sublibrary_ids).load()


class _Loader:
    def __init__(self, title_ids: list[int], sublibrary_ids: set[int] | None) -> None:
        self.title_ids, self.sublibrary_ids = title_ids, sublibrary_ids
        self.found: dict[int, Facts] = defaultdict(Facts)
        self.today = timezone.localdate()
        self.sublibraries = Sublibrary.objects.in_bulk()
        self.collections = Collection.objects.in_bulk()
        self.patterns = Pattern.objects.filter(title__in=title_ids).in_bulk()
        self.main_numbering = self._main_numbering()
        self.by_record: dict[int | None, Place] = {}
        self.by_shelf: dict[tuple[object, ...], Place] = {}

    def load(self) -> dict[int, Facts]:
        for record in HoldingsRecord.objects.filter(title__in=self.title_ids):
            if self._is_asked_for(record.sublibrary_id):
                self.by_record[record.pk] = self._new_place(record, record)
        self._load_entries()
        self._load_items()
        return self.found

    def _is_asked_for(self, sublibrary_id: int | None) -> bool:
        return self.sublibrary_ids is None or sublibrary_id in (None, *self.sublibrary_ids)

    def _main_numbering(self) -> dict[int, Numbering]:
        """For issues that have no pattern of their own."""
        ranked = sorted(self.patterns.values(), key=lambda each: (each.current, each.link))
        found = {
            each.title_id: numbering.of_pattern(each.text)
            for each in ranked
            if each.unit == Unit.MAIN
        }
        template = LibrarySettings.current().default_description
        for schedule in Schedule.objects.filter(title__in=self.title_ids):
            found[schedule.title_id] = numbering.of_schedule(schedule, template)
        return found

    def _new_place(self, row: Any, record: HoldingsRecord | None = None) -> Place:
        place = Place(
            self.sublibraries.get(row.sublibrary_id),
            self.collections.get(row.collection_id),
            row.call_number,
            record,
        )
        self.by_shelf.setdefault(_shelf(row), place)
        self.found[row.title_id].places.append(place)
        return place

    def _shelf_of(self, row: Any) -> Place:
        return self.by_shelf.get(_shelf(row)) or self._new_place(row)

    def _load_entries(self) -> None:
        entries = list(HoldingsEntry.objects.filter(pattern__title__in=self.title_ids))
        foreign = self._foreign_patterns([each for each in entries if not each.holdings_id])
        for entry in entries:
            pattern, values = (
                self.patterns.get(entry.pattern_id),
                dict(stored_subfields(entry.text)),
            )
            if not pattern or (not entry.holdings_id and pattern.pk in foreign):
                continue
            place = self.by_record.get(entry.holdings_id)
            if not entry.holdings_id:
                place = self._shelf_of(HoldingsRecord(title_id=pattern.title_id))
            state = UNPUBLISHED if entry.indicators[1:] == "4" else HELD
            counted = numbering.for_values(values, numbering.of_pattern(pattern.text))
            fact = Fact(place, pattern.unit, values, counted, state)
            self.found[pattern.title_id].facts.append(fact)

    def _foreign_patterns(self, unplaced: list[HoldingsEntry]) -> set[int]:
        """An 891 is the network's sample and not a holding. An export no longer tells which."""
        owners = Title.objects.filter(patterns__in={each.pattern_id for each in unplaced})
        return {
            each.id
            for title in owners
            if title.source_record
            for each in SourceRecord.of(title).patterns
            if not each.local or each.exported_current is not None
        }

    def _load_items(self) -> None:
        items = Item.objects.filter(title__in=self.title_ids).annotate(**_JOINED).order_by("pk")
        rows = {row.pk: row for row in items.values_list(*_ITEM_COLUMNS, named=True)}
        volumes = {row.bound_in_id for row in rows.values()}
        for row in rows.values():
            if row.pk not in volumes:
                # A part stands where its bound volume does.
                fact = self._fact(row, self._place_of(rows.get(row.bound_in_id, row)))
                self.found[row.title_id].facts.append(fact)

    def _place_of(self, row: Any) -> Place | None:
        if not self._is_asked_for(row.sublibrary_id):
            return None
        return self.by_record.get(row.holdings_id) or self._shelf_of(row)

    def _fact(self, row: Any, place: Place | None) -> Fact:
        counted = None
        if pattern := self.patterns.get(row.pattern):
            own = numbering.of_pattern(pattern.text, pattern.learned)
            counted = numbering.for_values(row.numbers, own)
        elif row.unit == Unit.MAIN:
            counted = numbering.for_values(row.numbers, self.main_numbering.get(row.title_id))
        day, is_bound = row.day if row.predicted else None, row.media_type == BOUND
        state = self._state(row)
        return Fact(place, row.unit, row.numbers, counted, state, row.description, day, is_bound)

    def _state(self, row: Any) -> str:
        if row.state in Item.ON_SHELF:
            return HELD
        return str(Standing(*row[: len(COLUMNS)]).status(self.today))


def _shelf(row: Any) -> tuple[object, ...]:
    return row.title_id, row.sublibrary_id, row.collection_id, row.call_number
