from django.db import models
from django.utils import timezone

from serials.models.items import Item
from serials.models.log import LogEntry
from serials.models.titles import Title


class Revision(models.Model):
    """A revision keeps what one action did to a title's rows, so that it can be undone."""

    title = models.ForeignKey(Title, models.CASCADE, related_name="revisions")
    entry = models.OneToOneField(LogEntry, models.SET_NULL, null=True, related_name="revision")
    # The check-in that caused it, and whose undoing undoes it too.
    arrival = models.ForeignKey(Item, models.SET_NULL, null=True, related_name="revisions")
    # Whether it made the item ready for that arrival, rather than followed from it.
    prepared_arrival = models.BooleanField(default=False)
    at = models.DateTimeField(default=timezone.now, db_index=True)
    # By model and id: the row's changed fields before and after, or None where there was no row.
    rows = models.JSONField(default=dict)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.entry or self.at)

    def made(self, row: models.Model) -> bool:
        before, _after = self.rows.get(row._meta.label, {}).get(str(row.pk), [{}, {}])
        return before is None

    @property
    def is_a_clerks(self) -> bool:
        """Say whether a clerk may do what it did, and so undo it."""
        return bool(self.arrival_id or (self.entry and self.entry.action == "item.merged"))
