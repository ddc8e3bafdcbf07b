"""What an import did, or would do."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from typing import Any

from django.utils.translation import gettext_lazy as _

LABELS = {
    "titles": _("Titles"),
    "patterns": _("Patterns"),
    "starting_points": _("Starting points"),
    "holdings_entries": _("Holdings entries (863-865)"),
    "holdings_entries_without_pattern": _("Holdings entries without a pattern"),
    "holdings_without_patterns": _("Holdings records without a pattern"),
    "holdings_without_title": _("Holdings records whose title is absent"),
    "other_records": _("Records that are not serials"),
}


@dataclass(frozen=True)
class Rejection:
    file: str
    # The record's number in its file, from 1.
    position: int
    reason: str


@dataclass
class Report:
    created: Counter[str] = field(default_factory=lambda: Counter(titles=0))
    updated: Counter[str] = field(default_factory=lambda: Counter(titles=0))
    skipped: Counter[str] = field(default_factory=Counter)
    rejected: list[Rejection] = field(default_factory=list)

    def add(self, other: "Report") -> None:
        self.created.update(+other.created)
        self.updated.update(+other.updated)
        self.skipped.update(+other.skipped)
        self.rejected += other.rejected

    def as_json(self) -> dict[str, Any]:
        return {
            "created": dict(self.created),
            "updated": dict(self.updated),
            "skipped": dict(self.skipped),
            "rejected": [asdict(rejection) for rejection in self.rejected],
        }

    def lines(self) -> list[tuple[str, int, int, int]]:
        """(label, created, updated, skipped) for titles, and for all else that was counted."""
        return [
            (str(label), self.created[name], self.updated[name], self.skipped[name])
            for name, label in LABELS.items()
            if name == "titles" or self.created[name] or self.updated[name] or self.skipped[name]
        ]
