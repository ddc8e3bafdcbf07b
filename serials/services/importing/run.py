"""What the loaders share during one import."""

from dataclasses import dataclass, field

from django.contrib.auth.models import User

from serials.models import LogEntry, Title
from serials.services import log


@dataclass
class Run:
    by: User | None
    dry_run: bool
    title_ids: set[int] = field(default_factory=set)

    def lock(self, title: Title) -> Title:
        """The title, read afresh. A dry run takes no lock: it would hold it to the end."""
        titles = (
            Title.objects.all() if self.dry_run else Title.objects.select_for_update(no_key=True)
        )
        return titles.get(pk=title.pk)

    def log(self, title: Title, kind: LogEntry.Kind, note: str) -> None:
        log.record(kind, title, note, self.by)
