"""Publication patterns (853-855) with their values (863-865), also as CONSER's 891."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pymarc import Record

from serials.exchange.marc.records import control, values

Subfields = tuple[tuple[str, str], ...]

_PATTERN_TAGS = ("853", "854", "855")
_UNIT_OF_VALUES = {"863": "853", "864": "854", "865": "855"}
_LINK = re.compile(r"(\d{1,9})(?:\.(\d{1,9}))?", re.ASCII)


@dataclass(frozen=True)
class LinkedField:
    """A holdings field whose $8 has been taken out as `link` and `sequence`."""

    tag: str
    indicators: str
    subfields: Subfields
    link: int | None
    sequence: int | None
    # False for an 891, which is the cataloguing network's and not the library's own.
    local: bool

    @property
    def is_start(self) -> bool:
        return self.tag in _PATTERN_TAGS and self.indicators.upper().startswith("X")


@dataclass
class PatternGroup:
    captions: LinkedField
    link: int
    starts: list[LinkedField] = field(default_factory=list)
    entries: list[tuple[int, LinkedField]] = field(default_factory=list)


@dataclass(frozen=True)
class RecordPatterns:
    groups: list[PatternGroup]
    values_without_pattern: int


def read_patterns(record: Record) -> RecordPatterns:
    fields = list(_linked_fields(record))
    groups: list[PatternGroup] = []
    owners: dict[tuple[str, bool, int | None], PatternGroup] = {}
    for each in fields:
        if each.tag in _PATTERN_TAGS and not each.is_start:
            before = owners.get((each.tag, each.local, None))
            next_link = before.link + 1 if before else 1
            group = PatternGroup(each, next_link if each.link is None else each.link)
            groups.append(group)
            owners[each.tag, each.local, group.link] = owners[each.tag, each.local, None] = group
    orphans = 0
    for each in fields:
        if each.tag in _PATTERN_TAGS and not each.is_start:
            continue
        owner = owners.get((_UNIT_OF_VALUES.get(each.tag, each.tag), each.local, each.link))
        if not owner:
            orphans += 1
        elif each.is_start:
            owner.starts.append(each)
        else:
            following = owner.entries[-1][0] + 1 if owner.entries else 1
            owner.entries.append((following if each.sequence is None else each.sequence, each))
    for group in groups:
        group.entries.sort(key=lambda entry: entry[0])
    return RecordPatterns(groups, orphans)


def title_numbers(holdings: Record) -> list[str]:
    """The system numbers that a holdings record may belong to, the likeliest first."""
    stated = [control(holdings, "004").strip(), *values(holdings, "LKR", "b")]
    # With first indicator 0, an 014 names another holdings record.
    network = [each.get("a") or "" for each in holdings.get_fields("014") if each.indicator1 != "0"]
    # Beside a stated link, the 001 is the record's own and would match a title only by chance.
    own = [] if any(stated) else [control(holdings, "001").strip()]
    return [re.sub(r"^\(.*?\)\s*", "", each) for each in (*stated, *network, *own) if each]


def _linked_fields(record: Record) -> Iterator[LinkedField]:
    for each in record.get_fields(*_PATTERN_TAGS, *_UNIT_OF_VALUES, "891"):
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
            yield LinkedField(tag, indicators, tuple(subfields), link, sequence, each.tag != "891")
