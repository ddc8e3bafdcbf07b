"""Holds what the loaders share during one import."""

from dataclasses import dataclass, field
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django.contrib.auth.models import User

from serials.models import Period, Title
from serials.services import log
from serials.services.locks import also_lock


@dataclass
class ImportRun:
    by: User | None
    dry_run: bool
    scratch: Path
    # What staff have said about their spreadsheets, and what there is to ask them.
    choices: dict[str, Any] = field(default_factory=dict)
    sheets: list[dict[str, Any]] = field(default_factory=list)
    title_ids: set[int] = field(default_factory=set)
    # Titles whose Aleph items were here before their patterns came.
    awaited_patterns: set[int] = field(default_factory=set)

    def scratch_file(self) -> Path:
        """Create an empty file that lasts as long as the import."""
        with NamedTemporaryFile(dir=self.scratch, delete=False) as file:
            return Path(file.name)

    def lock(self, title: Title) -> Title:
        """Lock the title for the rest of this record, and read it again."""
        also_lock(title.pk, in_name_only=self.dry_run)
        return Title.objects.get(pk=title.pk)

    def log(self, action: str, about: Title | Period, **data: object) -> None:
        log.record(action, about, self.by, **data)
