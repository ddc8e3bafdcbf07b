"""Fills the import history from the log's sentences, in which it was kept until now."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from hashlib import sha256
from typing import Any

from django.db import migrations
from django.db.models import Count, Q

# The keys and their digests are those of serials.services.importing.history.
Key = tuple[str | int | None, ...]

RECEIPT = re.compile(r"\[(Z08|Z14|Z16|Z18|Z30)((?: [0-9]+)*)\]$")
COPY_ADDED = ("Subscription added", "Abonnement angelegt")
PERIOD_DELETED = re.compile(r"(?:Deleted: Copy|Gelöscht: Exemplar) ([0-9]+), ([0-9-]{10}) – ")
LIST_DELETED = re.compile(r"Liste? ([0-9]+), .*: (?:deleted|gelöscht)")
MEMBER = re.compile(r"Liste? [0-9]+, .*?: (.+) (?:added|removed|hinzugefügt|entfernt)")
# Leaves out the bulk of the log, which is about items.
TELLING = (
    Q(kind="subscription")
    | Q(kind="prediction", system_note__endswith="]")
    | Q(kind="routing", system_note__endswith="]")
    | Q(kind="routing", system_note__startswith="List")
)


class Library:
    """Reads the keys out of the stored data. Each method yields a title's id with a key."""

    def __init__(self, apps: Any, alias: str) -> None:
        def rows(name: str) -> Any:
            return apps.get_model(name).objects.using(alias).order_by()

        self.log = rows("serials.LogEntry")
        self.entries = list(
            self.log.filter(TELLING).values_list(
                "title", "subscription", "sublibrary", "kind", "system_note", named=True
            )
        )
        self.copies = dict(rows("serials.Subscription").values_list("pk", "copy_number"))
        self.periods = rows("serials.Period")
        self.lists = rows("serials.RoutingList")
        self.members = rows("serials.RoutingMember")
        self.patrons = rows("library.Patron")
        self.codes = dict(self.patrons.values_list("pk", "code"))

    def keys(self) -> Iterator[tuple[int, Key]]:
        yield from self.aleph_receipts()
        yield from self.anonymised_aleph_routing()
        yield from self.sheet_copies()
        yield from self.sheet_periods()
        yield from self.sheet_lists()
        yield from self.sheet_members()

    def reader(self, title: int, patron: int, *place: str | int) -> list[tuple[int, Key]]:
        return [(title, (*place, each)) for each in (patron, self.codes.get(patron)) if each]

    def aleph_receipts(self) -> Iterator[tuple[int, Key]]:
        """An entry of the Aleph import ends with its row's key, such as [Z16 1 2]."""
        for entry in self.entries:
            if found := RECEIPT.search(entry.system_note):
                table, numbers = found[1], [int(each) for each in found[2].split()]
                if table == "Z14" and numbers:
                    yield from self.reader(entry.title, numbers[-1], table, *numbers[:-1])
                else:
                    yield entry.title, (table, *numbers)
                if table in ("Z16", "Z18") and numbers:
                    yield entry.title, ("copy", numbers[0])

    def anonymised_aleph_routing(self) -> Iterator[tuple[int, Key]]:
        """Where receipts may have been blanked, the lists that are there stand in for them."""
        routing = self.log.filter(kind="routing")
        blanked = set(
            routing.filter(system_note="").values_list("subscription", flat=True).distinct()
        )
        titles = {
            entry.subscription: entry.title
            for entry in self.entries
            if entry.subscription and entry.subscription in blanked and "[Z16 " in entry.system_note
        }
        present: Counter[int] = Counter()
        for copy, sequence in self.lists.values_list("subscription", "sequence"):
            if copy in titles:
                present[copy] += 1
                yield titles[copy], ("Z18", self.copies[copy], sequence)
        members = ("routing_list__subscription", "routing_list__sequence", "patron")
        for copy, sequence, patron in self.members.values_list(*members):
            if copy in titles:
                present[copy] += 1
                yield from self.reader(titles[copy], patron, "Z14", self.copies[copy], sequence)
        # Each list and member left one entry when it was added. Any further one may be a removal.
        for copy, count in routing.values_list("subscription").annotate(Count("pk")):
            if copy in titles and count > present[copy]:
                yield titles[copy], ("anonymised routing", self.copies[copy])

    def sheet_copies(self) -> Iterator[tuple[int, Key]]:
        """A copy from a sheet was logged like one that staff added, so both are remembered."""
        places: Counter[tuple[int, int | None]] = Counter()
        for entry in self.entries:
            if entry.subscription and entry.sublibrary:
                yield entry.title, ("location", entry.subscription, entry.sublibrary)
            if entry.system_note in COPY_ADDED:
                for sublibrary in {entry.sublibrary, None}:
                    places[entry.title, sublibrary] += 1
                    yield entry.title, ("sheet copy", sublibrary, places[entry.title, sublibrary])

    def sheet_periods(self) -> Iterator[tuple[int, Key]]:
        added = {(e.title, e.subscription) for e in self.entries if e.system_note in COPY_ADDED}
        stored = self.periods.values_list("subscription__title", "subscription", "starts_on")
        periods = [
            (title, self.copies[copy], start.isoformat())
            for title, copy, start in stored
            if (title, copy) in added
        ]
        for entry in self.entries:
            found = PERIOD_DELETED.match(entry.system_note)
            if found and (entry.title, entry.subscription) in added:
                periods.append((entry.title, int(found[1]), found[2]))
        for title, number, start in periods:
            yield title, ("copy", number)
            yield title, ("sheet period", number, start)
            yield title, ("sheet period", number, None)

    def sheet_lists(self) -> Iterator[tuple[int, Key]]:
        """A sheet calls a list by its number, or by a name with which the list's note begins."""
        stored = self.lists.values_list("subscription__title", "subscription", "sequence", "note")
        lists = [
            (title, copy, name)
            for title, copy, sequence, note in stored
            for name in (str(sequence), note.partition(":")[0].casefold())
        ]
        for entry in self.entries:
            if found := LIST_DELETED.fullmatch(entry.system_note):
                lists.append((entry.title, entry.subscription, found[1]))
        for title, copy, name in lists:
            if name and (number := self.copies.get(copy)) is not None:
                yield title, ("sheet list", number, name)
                if number == 1:
                    yield title, ("sheet list", None, name)

    def sheet_members(self) -> Iterator[tuple[int, Key]]:
        """The log has only a member's name, so namesakes are remembered too."""
        named = defaultdict(list)
        for patron, name in self.patrons.values_list("pk", "name"):
            named[name].append(patron)
        members = set(self.members.values_list("title", "patron"))
        for entry in self.entries:
            if found := MEMBER.fullmatch(entry.system_note):
                members |= {(entry.title, patron) for patron in named[found[1]]}
        for title, patron in members:
            yield from self.reader(title, patron, "any list")


def fill(apps: Any, schema_editor: Any) -> None:
    model, alias = apps.get_model("serials.ImportedRecord"), schema_editor.connection.alias
    records = [
        model(title_id=title, digest=sha256(json.dumps([title, *key]).encode()).hexdigest())
        for title, key in set(Library(apps, alias).keys())
    ]
    model.objects.using(alias).bulk_create(records, batch_size=1000, ignore_conflicts=True)


class Migration(migrations.Migration):
    dependencies = [("serials", "0006_import_history")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
