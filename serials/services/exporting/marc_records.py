"""Turns a title's data into MARC records."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields, replace

from django.utils import timezone
from django.utils.translation import gettext as _
from pymarc import Field, Record

from library.models import LibrarySettings
from serials.exchange.marc.export_stamp import ExportStamp, is_stamp
from serials.exchange.marc.locations import STATEMENTS, Location, location_field
from serials.exchange.marc.patterns import is_holdings_field, stored_subfields
from serials.exchange.marc.records import control_field, data_field, insert, make_record
from serials.exchange.marc.title_edits import apply_details
from serials.exchange.marc.titles import TitleDetails
from serials.exchange.text import clean
from serials.models import HoldingsEntry, HoldingsRecord, Pattern, Title, Unit
from serials.prediction import PatternError
from serials.services.forecasts import ScheduleForecast
from serials.services.marc_locations import location_of
from serials.services.source_records import SourceRecord

_SERIAL_LEADER, _HOLDINGS_LEADER = "00000nas a22000007u 4500", "00000ny  a2200000un 4500"
VALUE_TAGS = {"853": "863", "854": "864", "855": "865"}


@dataclass(eq=False)
class Captions:
    """Holds a pattern with its entries, and its starting points by copy number (0 for all)."""

    pattern: Pattern
    starts: dict[int, str]
    entries: list[HoldingsEntry] = field(default_factory=list)

    @property
    def link(self) -> tuple[str, int]:
        return self.pattern.unit, self.pattern.link

    def held_at(self, holdings: HoldingsRecord | None) -> list[HoldingsEntry]:
        return [each for each in self.entries if each.holdings_id == (holdings and holdings.pk)]


def captions_of(title: Title) -> list[Captions]:
    return [
        Captions(
            pattern,
            {
                start.subscription.copy_number if start.subscription else 0: start.text
                for start in pattern.starts.all()
            },
            list(pattern.entries.all()),
        )
        for pattern in title.patterns.all()
        if stored_subfields(pattern.text)
    ]


def with_schedule(title: Title, settings: LibrarySettings, problems: list[str]) -> list[Captions]:
    """List the title's patterns, with a Schedule as the pattern that gives the same issues."""
    found = captions_of(title)
    if not hasattr(title, "schedule"):
        return found
    try:
        texts = ScheduleForecast(title.schedule, settings).rule.as_pattern()
    except PatternError:
        texts = None
    if not texts:
        problem = _(
            "%(title)s: no MARC pattern gives the issues of its Schedule, so none was written."
        )
        problems.append(problem % {"title": title})
        return found
    last = max((each.pattern.link for each in found if each.pattern.unit == Unit.MAIN), default=0)
    return [*found, Captions(Pattern(link=last + 1, text=texts[0]), {0: texts[1]})]


def number_of(title: Title) -> str:
    return title.system_number or f"SD{title.pk}"


def stamp_of(title: Title, captions: Iterable[Captions] = ()) -> ExportStamp:
    current = "".join("y" if each.pattern.current else "n" for each in captions)
    return ExportStamp(number_of(title), title.system_source, current=current)


def title_record(title: Title, captions: list[Captions]) -> Record:
    """Build the title's record, without its source's holdings fields, which may be outdated."""
    record = SourceRecord.of(title).record if title.source_record else _fresh_record(title)
    record.fields = [
        each
        for each in record.fields
        if not (is_holdings_field(each) or is_stamp(each) or each.tag == "FMT")
    ]
    exact_values = apply_details(record, _details(title))
    record.add_field(*_pattern_fields(captions), *_entry_fields(captions, None))
    record.add_field(replace(stamp_of(title, captions), exact_values=exact_values).as_field())
    return record


def holdings_record(
    title: Title,
    holdings: HoldingsRecord | None,
    captions: list[Captions],
    *,
    shelf: Location | None = None,
    derived: Sequence[Field] = (),
) -> Record:
    """Build a holdings record, for the caller to number and link.

    `shelf` is a location that has no holdings record.
    """
    today = f"{timezone.localdate():%y%m%d}"
    record = make_record(
        _HOLDINGS_LEADER, [control_field("008", f"{today}0u    0   4001uuund0{today}")]
    )
    stamp = stamp_of(title, captions)
    if holdings:
        record.add_field(location_field(location_of(holdings)))
        stamp = replace(
            stamp,
            holdings_number=holdings.system_number,
            holdings_id=str(holdings.pk),
            earlier_twins=str(_earlier_twins(title, holdings) or ""),
        )
    elif shelf:
        record.add_field(location_field(shelf))
        name = "/".join([shelf.sublibrary, shelf.collection, shelf.call_number])
        stamp = replace(stamp, holdings_id=name)
    # Entries that have no location stay out of a shelf's record.
    stored = [] if shelf else _held_fields(holdings, captions)
    held = sorted([*stored, *derived], key=lambda each: each.tag)
    record.add_field(*_pattern_fields(captions), *held, stamp.as_field())
    return record


def _earlier_twins(title: Title, holdings: HoldingsRecord) -> int:
    """Count the title's earlier records that equal this one, so an import can tell them apart."""
    return sum(
        location_of(each) == location_of(holdings)
        for each in title.holdings_records.all()
        if each.pk < holdings.pk and each.system_number == holdings.system_number
    )


def _held_fields(holdings: HoldingsRecord | None, captions: list[Captions]) -> list[Field]:
    """Return a location's 863-868 as they were imported or typed."""
    texts = location_of(holdings).texts if holdings else {}
    return _entry_fields(captions, holdings) + [
        data_field(tag, " 0", [("8", "0"), ("a", line)])
        for tag, name in STATEMENTS.items()
        for line in texts.get(name, [])
    ]


def _entry_fields(captions: list[Captions], holdings: HoldingsRecord | None) -> list[Field]:
    return [
        data_field(
            VALUE_TAGS[each.pattern.unit],
            entry.indicators,
            [("8", f"{each.pattern.link}.{entry.sequence}"), *stored_subfields(entry.text)],
        )
        for each in captions
        for entry in each.held_at(holdings)
    ]


def _pattern_fields(captions: list[Captions]) -> list[Field]:
    written = []
    for each in captions:
        pattern, link = each.pattern, ("8", str(each.pattern.link))
        tag = str(pattern.unit)
        written.append(data_field(tag, pattern.indicators, [link, *stored_subfields(pattern.text)]))
        for copy, text in sorted(each.starts.items()):
            values = [pair for pair in stored_subfields(text) if pair[0] != "9"]
            own = [("9", str(copy))] if copy else []
            written.append(data_field(tag, "X", [link, *values, *own]))
    return written


def _fresh_record(title: Title) -> Record:
    record = make_record(_SERIAL_LEADER, [control_field("001", number_of(title))])
    if title.system_source:
        insert(record, control_field("003", title.system_source))
    return record


def _details(title: Title) -> TitleDetails:
    values = {each.name: getattr(title, each.name) for each in fields(TitleDetails)}
    lines = (clean(line).strip() for line in title.other_titles.splitlines())
    cleaned = {name: clean(text) for name, text in values.items() if isinstance(text, str)}
    return TitleDetails(**values | cleaned | {"other_titles": "\n".join(filter(None, lines))})
