"""What the loaders share during one import."""

from dataclasses import dataclass, field

from serials.models import LogEntry, Title


@dataclass
class Run:
    by: str
    dry_run: bool
    title_ids: set[int] = field(default_factory=set)

    def lock(self, title: Title) -> Title:
        """The title, read afresh. A dry run takes no lock: it would hold it to the end."""
        titles = Title.objects.all() if self.dry_run else Title.objects.select_for_update()
        return titles.get(pk=title.pk)

    def log(self, title: Title, kind: LogEntry.Kind, note: str) -> None:
        LogEntry.objects.create(title=title, kind=kind, by=self.by, system_note=note)
