"""What earlier imports gave a title, so that staff's changes can be told from them."""

import json
from dataclasses import asdict, dataclass, field
from typing import Self

from pymarc import Record

from serials.exchange.marc.records import from_json
from serials.models import Title

# Patterns also come from holdings records, so the title's own fields cannot vouch for them.
_PATTERNS_KEY = "imported_patterns"


@dataclass
class ImportedPattern:
    """A pattern as the import last left it."""

    id: int
    unit: str
    link: int
    text: str
    local: bool
    current: bool = False
    start: str = ""


@dataclass
class Provenance:
    """Title.source_record: MARC-in-JSON, with one more key if patterns were imported."""

    record: Record
    patterns: list[ImportedPattern] = field(default_factory=list)

    @classmethod
    def of(cls, title: Title) -> Self:
        data = json.loads(title.source_record)
        patterns = [ImportedPattern(**each) for each in data.get(_PATTERNS_KEY, [])]
        return cls(from_json(data), patterns)

    def as_text(self) -> str:
        data = self.record.as_dict()
        if self.patterns:
            data[_PATTERNS_KEY] = [asdict(each) for each in self.patterns]
        return json.dumps(data, ensure_ascii=False, separators=(",", ":"))

    def save(self, title: Title) -> None:
        if (text := self.as_text()) != title.source_record:
            title.source_record = text
            title.save(update_fields=["source_record"])
