"""Counts what an import did, or would do."""

from collections import Counter
from dataclasses import astuple, dataclass, field
from typing import Any, Literal

from django.utils.translation import gettext_lazy as _

from library.csv_files import csv_bytes

LABELS = {
    "titles": _("Titles"),
    "title_links": _("Links to titles (ADM)"),
    "vendors": _("Vendors"),
    "patrons": _("Patrons"),
    "addresses": _("Addresses and borrower statuses"),
    "subscriptions": _("Subscriptions"),
    "periods": _("Subscription periods"),
    "schedules": _("Schedules"),
    "patterns": _("Patterns"),
    "starting_points": _("Starting points"),
    "items": _("Items"),
    "routing_lists": _("Routing lists"),
    "routing_members": _("Routing list members"),
    "due_date_rules": _("Due-date rules"),
    "codes": _("Codes"),
    "holdings_records": _("Holdings records"),
    "holdings_entries": _("Holdings entries (863-865)"),
    "holdings_entries_without_pattern": _("Holdings entries without a pattern"),
    "holdings_without_title": _("Holdings records whose title is absent"),
    "other_records": _("Records that are not serials"),
}
Outcome = Literal["created", "updated", "skipped"]
OUTCOMES: tuple[Outcome, ...] = ("created", "updated", "skipped")
MOST_NOTES = 1000
_MAIN_KINDS = ("subscriptions", "routing_lists", "routing_members", "patrons", "vendors", "items")


@dataclass(frozen=True)
class Rejection:
    file: str
    # The record's or line's number in its file, from 1.
    position: int
    reason: str
    row: str = field(default="", compare=False)


@dataclass
class Report:
    created: Counter[str] = field(default_factory=lambda: Counter(titles=0))
    updated: Counter[str] = field(default_factory=lambda: Counter(titles=0))
    skipped: Counter[str] = field(default_factory=Counter)
    rejected: list[Rejection] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # How each spreadsheet was read, for staff to correct.
    sheets: list[dict[str, Any]] = field(default_factory=list)

    @classmethod
    def of(cls, outcome: Outcome, name: str) -> "Report":
        report = cls()
        getattr(report, outcome)[name] += 1
        return report

    def add(self, other: "Report") -> None:
        for outcome in OUTCOMES:
            getattr(self, outcome).update(+getattr(other, outcome))
        self.rejected += other.rejected
        self.notes += [note for note in other.notes if note not in self.notes]
        del self.notes[MOST_NOTES:]

    def as_json(self) -> dict[str, Any]:
        # A rerun says of each main kind that none was created, rather than leaving it out.
        created = dict.fromkeys(
            [name for name in _MAIN_KINDS if self.skipped[name] or self.updated[name]], 0
        )
        shown = ("file", "position", "reason")
        return {
            "created": created | dict(self.created),
            "updated": dict(self.updated),
            "skipped": dict(self.skipped),
            "rejected": [{name: getattr(each, name) for name in shown} for each in self.rejected],
            **({"notes": self.notes} if self.notes else {}),
        }

    def rejected_csv(self) -> bytes:
        header = [str(_("File")), str(_("Position")), str(_("Reason")), str(_("Row"))]
        return csv_bytes([header, *map(astuple, self.rejected)])

    def lines(self) -> list[tuple[str, int, int, int]]:
        """List (label, created, updated, skipped) for titles, and for all else that was counted."""
        return [
            (str(label), self.created[name], self.updated[name], self.skipped[name])
            for name, label in LABELS.items()
            if name == "titles" or self.created[name] or self.updated[name] or self.skipped[name]
        ]
