import uuid
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from serials.models.titles import Title

# A running job reports every second or so, so one that is silent this long has died.
LONGEST_SILENCE = timedelta(seconds=45)


class ImportJob(models.Model):
    """A job holds uploaded files, which are first checked by a dry run and then imported."""

    class State(models.TextChoices):
        CHECKING = "checking", _("Checking")
        CHECKED = "checked", _("Ready to import")
        IMPORTING = "importing", _("Importing")
        DONE = "done", _("Imported")
        INTERRUPTED = "failed", _("Interrupted")

    key = models.UUIDField(default=uuid.uuid4, unique=True)
    names = models.TextField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True)
    state = models.CharField(max_length=10, choices=State, default=State.CHECKING)
    percent = models.PositiveSmallIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    heard_at = models.DateTimeField(default=timezone.now)
    choices = models.JSONField(default=dict)
    report = models.JSONField(default=dict)
    rejected_rows = models.BinaryField(default=b"")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.names

    def get_absolute_url(self) -> str:
        return reverse("import_job", args=[self.pk])

    @property
    def folder(self) -> Path:
        return Path(settings.DATA_DIR, "uploads", str(self.key))

    @property
    def is_running(self) -> bool:
        started = self.state in (ImportJob.State.CHECKING, ImportJob.State.IMPORTING)
        return started and timezone.now() - self.heard_at < LONGEST_SILENCE

    @property
    def status(self) -> str:
        at_rest = self.state in (ImportJob.State.CHECKED, ImportJob.State.DONE)
        return self.state if at_rest or self.is_running else ImportJob.State.INTERRUPTED

    @property
    def status_label(self) -> str:
        return str(ImportJob.State(self.status).label)


class ImportedRecord(models.Model):
    """A row marks a record that an import has seen. `services.importing.history` owns the table."""

    title = models.ForeignKey(Title, models.CASCADE, related_name="+", db_index=False)
    # The record's key is stored as its SHA-256, as it may hold a reader's ID or a list's name.
    digest = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["title", "digest"], name="imported_record_unique")
        ]

    def __str__(self) -> str:
        return self.digest
