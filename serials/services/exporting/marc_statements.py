"""Builds a location's holdings record with the 863-868 that follow from its items."""

from collections import Counter

from pymarc import Field, Record

from serials.exchange.marc.derived_fields import mark_derived
from serials.exchange.marc.locations import STATEMENTS, Location
from serials.exchange.marc.records import data_field
from serials.models import Pattern, Unit
from serials.services.exporting.marc_records import VALUE_TAGS, Captions, holdings_record
from serials.services.statements import Holdings, Place
from serials.services.statements.numbering import Numbering, of_pattern


def holds_something(holdings: Holdings, place: Place) -> bool:
    return any(holdings.statement(place, unit) for unit in Unit)


def located_record(holdings: Holdings, place: Place, captions: list[Captions]) -> Record:
    every = list(captions)
    held = _coded_fields(holdings, place, every) + _fields_in_words(holdings, place)
    shelf = None if place.record else _location(place)
    record = holdings_record(holdings.title, place.record, every, shelf=shelf, derived=held)
    added = [str(each.pattern.unit) for each in every[len(captions) :]]
    mark_derived(record, ["852"] * bool(shelf) + added + [each.tag for each in held])
    return record


def _location(place: Place) -> Location:
    sublibrary, collection = (
        each.code if each else "" for each in (place.sublibrary, place.collection)
    )
    return Location(sublibrary, collection, call_number=place.call_number)


def _coded_fields(holdings: Holdings, place: Place, captions: list[Captions]) -> list[Field]:
    """Return a location's derived 863-865, and add to `captions` the patterns that they need."""
    fields = []
    written: Counter[Captions] = Counter()
    for unit in Unit:
        for numbering, values in holdings.coded(place, unit):
            own = _captions_for(numbering, unit, captions)
            written[own] += 1
            last = max((each.sequence for each in own.held_at(place.record)), default=0)
            link = ("8", f"{own.pattern.link}.{last + written[own]}")
            is_single = unit == Unit.INDEX or not _is_compressed(numbering, dict(values))
            indicators = "41" if is_single else "40"
            fields.append(data_field(VALUE_TAGS[unit], indicators, [link, *values.items()]))
    return fields


def _is_compressed(numbering: Numbering, values: dict[str, str]) -> bool:
    return any("-" in values.get(each.code, "-") for each in numbering.levels)


def _captions_for(numbering: Numbering, unit: str, captions: list[Captions]) -> Captions:
    same_unit = [each for each in captions if each.pattern.unit == unit]
    for each in same_unit:
        if each.pattern.text == numbering.source:
            return each
    for each in same_unit:
        if of_pattern(each.pattern.text).series == numbering.series:
            return each
    link = max((each.pattern.link for each in same_unit), default=0) + 1
    indicators = "" if unit == Unit.INDEX else "03"
    pattern = Pattern(
        unit=unit, link=link, indicators=indicators, text=numbering.text, current=False
    )
    captions.append(Captions(pattern, {}))
    return captions[-1]


def _fields_in_words(holdings: Holdings, place: Place) -> list[Field]:
    return [
        data_field(tag, "41", [("8", "0"), ("a", text)])
        for tag, unit in zip(STATEMENTS, Unit, strict=True)
        if (text := holdings.statement(place, unit))
    ]
