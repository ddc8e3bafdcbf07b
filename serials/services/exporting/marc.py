"""Writes titles and holdings as ISO 2709, and as Aleph sequential for the Aleph export."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import chain, count
from pathlib import Path
from typing import BinaryIO

from django.db.models import Prefetch
from django.utils.translation import gettext as _
from pymarc import Record

from library.models import LibrarySettings
from serials.exchange.marc import writing
from serials.exchange.marc.records import control_field, data_field, insert, make_record, renumber
from serials.models import HoldingsRecord, StartingPoint, Title
from serials.services.exporting.marc_records import (
    Captions,
    captions_of,
    holdings_record,
    number_of,
    stamp_of,
    title_record,
    with_schedule,
)
from serials.services.exporting.marc_statements import holds_something, located_record
from serials.services.statements import Holdings, holdings_of

BATCH_TITLES = 200
_TOO_LONG = "too_long.xml"
_ADM_LEADER = "00000nam a2200000   4500"


def export(folder: Path) -> list[str]:
    problems: list[str] = []
    with _files(folder, "titles.mrc", "holdings.mrc", _TOO_LONG) as (titles, located, too_long):
        settings = LibrarySettings.current()
        for holdings in (each for batch in _batches() for each in holdings_of(batch)):
            title = holdings.title
            captions = with_schedule(title, settings, problems)
            record = title_record(title, [])
            renumber(record, number_of(title))
            held = ((located, each) for each in _holdings_records(holdings, captions))
            for file, each in [(titles, record), *held]:
                if written := writing.as_iso2709(each):
                    file.write(written)
                    continue
                too_long.write(b"" if too_long.tell() else writing.XML_OPENING)
                too_long.write(writing.as_xml(each))
                problem = _("%(title)s: a record is too long for ISO 2709, and is in %(file)s.")
                problems.append(problem % {"title": title, "file": _TOO_LONG})
        too_long.write(writing.XML_CLOSING if too_long.tell() else b"")
    return problems


def write_sequential(folder: Path, adm_numbers: Mapping[int, int]) -> list[str]:
    """Write titles.seq, and adm.seq for the titles whose pks `adm_numbers` has."""
    problems: list[str] = []
    numbers, held_numbers = _nine_digit_numbers(Title), holdings_numbers()
    with _files(folder, "titles.seq", "adm.seq") as (titles, links):
        for title in chain.from_iterable(_batches()):
            captions = captions_of(title)
            # What staff add during the export is left for the next one.
            if not (number := numbers.get(title.pk)):
                continue
            record = title_record(title, captions)
            titles.write(_sequential(title, record, number, "SE", problems))
            for holdings in title.holdings_records.all():
                if own := held_numbers.get(holdings.pk):
                    used = [each for each in captions if each.held_at(holdings)]
                    record = _linked(holdings_record(title, holdings, used), "HOL", number)
                    titles.write(_sequential(title, record, own, "HO", problems))
            if title.pk in adm_numbers:
                record = make_record(_ADM_LEADER, [stamp_of(title).as_field()])
                record = _linked(record, "ADM", number)
                links.write(_sequential(title, record, adm_numbers[title.pk], "AD", problems))
    return problems


def holdings_numbers() -> Mapping[int, int]:
    """Return the number that titles.seq gives each holdings record, by its pk."""
    return _nine_digit_numbers(HoldingsRecord)


def _nine_digit_numbers(model: type[Title | HoldingsRecord]) -> dict[int, int]:
    """Give each row its system number, or a spare one if that is not numeric or is taken."""
    owners: dict[int, int] = {}
    others = []
    for pk, stated in model.objects.order_by("pk").values_list("pk", "system_number").iterator():
        number = int(stated) if re.fullmatch("[0-9]{1,9}", stated) else 0
        if not number or owners.setdefault(number, pk) != pk:
            others.append(pk)
    # From the top, where the catalogue's books are least likely to be.
    free = (number for number in count(900_000_001) if number not in owners)
    return {pk: number for number, pk in owners.items()} | dict(zip(others, free, strict=False))


@contextmanager
def _files(folder: Path, *names: str) -> Iterator[list[BinaryIO]]:
    """Open these files, and afterwards remove the empty ones, which an import would reject."""
    paths = [folder / name for name in names]
    with ExitStack() as stack:
        yield [stack.enter_context(path.open("wb")) for path in paths]
    for path in paths:
        if not path.stat().st_size:
            path.unlink()


def _batches() -> Iterator[list[Title]]:
    located = HoldingsRecord.objects.select_related("sublibrary", "collection")
    titles = Title.objects.select_related("schedule").prefetch_related(
        Prefetch("holdings_records", located),
        Prefetch("patterns__starts", StartingPoint.objects.select_related("subscription")),
        "patterns__entries",
    )
    last = 0
    while batch := list(titles.filter(pk__gt=last).order_by("pk")[:BATCH_TITLES]):
        yield batch
        last = batch[-1].pk


def _holdings_records(holdings: Holdings, captions: list[Captions]) -> Iterator[Record]:
    """Yield a record for each location, then records without an 852 for what has no location."""
    written: set[Captions] = set()
    title = holdings.title
    for index, place in enumerate(holdings.places, 1):
        stored = place.record
        if not (stored or (place.sublibrary and holds_something(holdings, place))):
            continue
        used = [each for each in captions if stored and each.held_at(stored)]
        links = {each.link for each in used}
        current = (each for each in captions if each.pattern.current and each.link not in links)
        used += next(iter(_with_distinct_links(current)), [])
        written.update(used)
        record = located_record(holdings, place, sorted(used, key=lambda each: each.link))
        number = stored.system_number or f"SDH{stored.pk}" if stored else f"SDL{title.pk}-{index}"
        yield _numbered(record, number, title)
    left = (each for each in captions if each not in written or each.held_at(None))
    for index, group in enumerate(_with_distinct_links(left), 1):
        yield _numbered(holdings_record(title, None, group), f"SDP{title.pk}-{index}", title)


def _with_distinct_links(captions: Iterable[Captions]) -> list[list[Captions]]:
    """Group the patterns so that no record gets two with the same link number."""
    groups: list[dict[tuple[str, int], Captions]] = []
    for each in captions:
        if all(each.link in group for group in groups):
            groups.append({})
        next(group for group in groups if each.link not in group)[each.link] = each
    return [list(group.values()) for group in groups]


def _numbered(record: Record, number: str, title: Title) -> Record:
    insert(record, control_field("001", number))
    insert(record, control_field("004", number_of(title)))
    return record


def _linked(record: Record, kind: str, title_number: int) -> Record:
    record.add_field(data_field("LKR", "", [("a", kind), ("b", f"{title_number:09}")]))
    return record


def _sequential(title: Title, record: Record, number: int, kind: str, problems: list[str]) -> bytes:
    renumber(record, f"{number:09}")
    for tag in writing.tags_with_delimiter(record):
        problem = _("%(title)s: field %(tag)s holds $$, which was written as $ $.")
        problems.append(problem % {"title": title, "tag": tag})
    return writing.as_sequential(record, number, kind)
