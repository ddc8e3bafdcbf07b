"""Keeps what earlier MARC imports gave a title, so that staff's changes can be told from it."""

import json
from dataclasses import asdict, dataclass, field
from typing import Self

from pymarc import Record

from serials.exchange.marc.records import from_json
from serials.models import Title

# Patterns also come from holdings records, so the title's own fields cannot vouch for them.
_PATTERNS_KEY, _LOCATIONS_KEY = "imported_patterns", "imported_locations"


@dataclass
class ImportedPattern:
    """Holds a pattern as the import last left it."""

    id: int
    unit: str
    link: int
    text: str
    local: bool
    current: bool = False
    start: str = ""
    # By copy number.
    own_starts: dict[str, str] = field(default_factory=dict)
    # Whether our own export called it current.
    exported_current: bool | None = None


@dataclass
class SourceRecord:
    """Holds Title.source_record, which is MARC-in-JSON with keys for what else was imported."""

    record: Record
    patterns: list[ImportedPattern] = field(default_factory=list)
    # The ids of holdings records, by a key made from what the file said.
    locations: dict[str, int] = field(default_factory=dict)

    @classmethod
    def of(cls, title: Title) -> Self:
        data = json.loads(title.source_record)
        patterns = [ImportedPattern(**each) for each in data.get(_PATTERNS_KEY, [])]
        return cls(from_json(data), patterns, data.get(_LOCATIONS_KEY, {}))

    def pattern(self, unit: str, link: int, text: str) -> ImportedPattern | None:
        wanted = (unit, link, text)
        return next(
            (one for one in self.patterns if (one.unit, one.link, one.text) == wanted), None
        )

    def as_text(self) -> str:
        data = self.record.as_dict()
        if self.patterns:
            data[_PATTERNS_KEY] = [asdict(each) for each in self.patterns]
        if self.locations:
            data[_LOCATIONS_KEY] = self.locations
        return json.dumps(data, ensure_ascii=False, separators=(",", ":"))

    def save(self, title: Title) -> None:
        if (text := self.as_text()) != title.source_record:
            title.source_record = text
            title.save(update_fields=["source_record"])
