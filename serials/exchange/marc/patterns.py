"""Reads publication patterns (853-855) and their values (863-865), also from CONSER's 891."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pymarc import Field, Record

from serials.exchange.marc.export_stamp import ExportStamp
from serials.exchange.marc.locations import STATEMENTS, placed_fields
from serials.exchange.marc.records import control, is_holdings
from serials.prediction import PatternError, read_subfields

Subfields = tuple[tuple[str, str], ...]

_OWNER_LINKS = ("HOL", "ADM", "")
_PATTERN_TAGS = ("853", "854", "855")
_UNIT_OF_VALUES = {"863": "853", "864": "854", "865": "855"}
_LINK = re.compile(r"(\d{1,9})(?:\.(\d{1,9}))?", re.ASCII)


@dataclass(frozen=True)
class LinkedField:
    """Holds a holdings field, with its $8 taken out as `link` and `sequence`."""

    tag: str
    indicators: str
    subfields: Subfields
    link: int | None
    sequence: int | None
    # False for an 891, which is the cataloguing network's and not the library's own.
    local: bool
    # The index of the 852 that it stands under.
    place: int

    @property
    def is_start(self) -> bool:
        return self.tag in _PATTERN_TAGS and self.indicators.upper().startswith("X")

    @property
    def is_pattern(self) -> bool:
        return self.tag in _PATTERN_TAGS and not self.is_start


@dataclass
class PatternGroup:
    captions: LinkedField
    link: int
    starts: list[LinkedField] = field(default_factory=list)
    entries: list[tuple[int, LinkedField]] = field(default_factory=list)
    # Only our own export says whether a pattern is current.
    current: bool | None = None


@dataclass(frozen=True)
class RecordPatterns:
    groups: list[PatternGroup]
    values_without_pattern: int


def read_patterns(record: Record) -> RecordPatterns:
    fields = list(_linked_fields(record))
    groups = _groups(fields)
    # Values belong to the nearest pattern before them with their link, else to the first after.
    owners = {key: group for group in reversed(groups) for key in _keys(group)}
    coming, orphans = iter(groups), 0
    for each in fields:
        unit = _UNIT_OF_VALUES.get(each.tag, each.tag)
        if each.is_pattern:
            group = next(coming)
            owners |= dict.fromkeys(_keys(group), group)
        elif not (owner := owners.get((unit, each.local, each.link))):
            orphans += 1
        elif each.is_start:
            owner.starts.append(each)
        else:
            following = owner.entries[-1][0] + 1 if owner.entries else 1
            owner.entries.append((following if each.sequence is None else each.sequence, each))
    for group in groups:
        group.entries.sort(key=lambda entry: entry[0])
    if stamp := ExportStamp.of(record):
        for group, mark in zip(groups, stamp.current, strict=False):
            group.current = mark == "y"
    return RecordPatterns(groups, orphans)


def _groups(fields: list[LinkedField]) -> list[PatternGroup]:
    groups = []
    last_links: dict[tuple[str, bool], int] = {}
    for each in fields:
        if each.is_pattern:
            link = last_links.get((each.tag, each.local), 0) + 1 if each.link is None else each.link
            last_links[each.tag, each.local] = link
            groups.append(PatternGroup(each, link))
    return groups


def _keys(group: PatternGroup) -> list[tuple[str, bool, int | None]]:
    return [(group.captions.tag, group.captions.local, link) for link in (group.link, None)]


def title_numbers(holdings: Record) -> list[str]:
    """List the system numbers that a holdings record may belong to, the likeliest first."""
    stated = _stated_titles(holdings)
    # With first indicator 0, an 014 names another holdings record.
    network = [each.get("a") or "" for each in holdings.get_fields("014") if each.indicator1 != "0"]
    # Beside a stated link, the 001 is the record's own and would match a title only by chance.
    own = [] if any(stated) else [control(holdings, "001").strip()]
    return [re.sub(r"^\(.*?\)\s*", "", each) for each in (*stated, *network, *own) if each]


def holdings_number(record: Record) -> str:
    """Return a separate holdings record's own number.

    A record without a link has none, because its 001 is then its title's.
    """
    is_linked = any(_stated_titles(record)) or "014" in record
    number = control(record, "001").strip() if is_holdings(record) and is_linked else ""
    # Our export makes up a number where there is none. Only Aleph's tables have a use for it.
    stamp = ExportStamp.of(record)
    return stamp.holdings_number if stamp and "LKR" not in record else number


def is_holdings_field(field: Field) -> bool:
    tag = field.get("9") if field.tag == "891" else field.tag
    return tag in ("852", *_PATTERN_TAGS, *_UNIT_OF_VALUES, *STATEMENTS)


def _stated_titles(record: Record) -> list[str]:
    """Return the titles that LKR or else 004 names. Aleph leaves an outdated 004 standing."""
    links = [
        each.get("b") or ""
        for each in record.get_fields("LKR")
        if (each.get("a") or "").upper() in _OWNER_LINKS
    ]
    return links if any(links) else [control(record, "004").strip()]


def _linked_fields(record: Record) -> Iterator[LinkedField]:
    for place, each in placed_fields(record):
        if each.tag not in (*_PATTERN_TAGS, *_UNIT_OF_VALUES, "891"):
            continue
        tag, subfields = each.tag, [(code, value) for code, value in each.subfields]
        if tag == "891":
            tag = each.get("9") or ""
            if tag not in (*_PATTERN_TAGS, *_UNIT_OF_VALUES):
                continue
            subfields.remove(("9", tag))
        link = sequence = None
        if found := _LINK.match(stated := each.get("8") or ""):
            link, sequence = int(found[1]), int(found[2]) if found[2] else None
            if found[0] == stated:
                subfields.remove(("8", stated))
        if subfields:
            indicators = each.indicator1 + each.indicator2
            local = each.tag != "891"
            yield LinkedField(tag, indicators, tuple(subfields), link, sequence, local, place)


def stored_subfields(text: str) -> list[tuple[str, str]]:
    """Read the subfields of a stored pattern, start or entry, at any length, without a link."""
    try:
        pairs = read_subfields(text)
    except PatternError:
        parts = re.split(f"(?:^| ){re.escape(text[0])}(\\S)(?= |$)", text)
        pairs = [
            (code, value.strip()) for code, value in zip(parts[1::2], parts[2::2], strict=True)
        ]
    return [(code, value) for code, value in pairs if code != "8" or not _LINK.fullmatch(value)]
