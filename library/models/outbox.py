from datetime import timedelta
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from library.models.codes import Sublibrary

# No SMTP exchange takes this long, so a letter still "sending" was cut off.
LONGEST_SENDING = timedelta(minutes=10)


class LetterQuerySet(models.QuerySet["Letter"]):
    def open(self) -> Self:
        # Naming the open states lets the index pass over all the letters of the past.
        closed = (Letter.State.SENT, Letter.State.DISCARDED)
        return self.filter(state__in=[state for state in Letter.State if state not in closed])

    def needing_staff(self) -> Self:
        """Return the letters that wait to be printed or downloaded, failed, or may have gone."""
        on_its_way = models.Q(state=Letter.State.WAITING, channel=Letter.Channel.EMAIL) | models.Q(
            state=Letter.State.SENDING, tried_at__gte=timezone.now() - LONGEST_SENDING
        )
        return self.open().exclude(on_its_way)

    def partly_within(self, sublibrary_ids: set[int] | None) -> Self:
        if sublibrary_ids is None:
            return self.all()
        own = Letter.objects.filter(pk=models.OuterRef("pk"), sublibraries__in=sublibrary_ids)
        return self.filter(models.Exists(own))

    def wholly_within(self, sublibrary_ids: set[int] | None) -> Self:
        if sublibrary_ids is None:
            return self.all()
        return self.exclude(sublibraries__in=Sublibrary.objects.exclude(pk__in=sublibrary_ids))


class Letter(models.Model):
    """A letter is anything that leaves the library: by e-mail, on paper or as a file."""

    class Kind(models.TextChoices):
        CLAIM = "claim", _("Claim")
        OVERDUE = "overdue", _("Overdue notice")

    class Channel(models.TextChoices):
        PRINT = "print", _("Printed letter")
        EMAIL = "email", _("E-mail")
        FILE = "file", _("File")

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        SENDING = "sending", _("Sending")
        FAILED = "failed", _("Failed")
        UNKNOWN = "unknown", _("May have gone")
        SENT = "sent", _("Sent")
        DISCARDED = "discarded", _("Discarded")

    kind = models.CharField(max_length=10, choices=Kind)
    channel = models.CharField(max_length=10, choices=Channel)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    sublibraries = models.ManyToManyField(Sublibrary, related_name="+")
    language = models.CharField(max_length=10, default="en")
    recipient = models.CharField(max_length=300)
    postal_address = models.TextField(blank=True)
    email = models.CharField(max_length=254, blank=True)
    subject = models.TextField()
    text = models.TextField()
    # The text as HTML, for paper. It is made by our templates, so it is safe to show.
    html = models.TextField(blank=True)
    file_name = models.CharField(max_length=100, blank=True)
    file = models.BinaryField(default=b"")
    created_at = models.DateTimeField(default=timezone.now)
    tried_at = models.DateTimeField(null=True)
    sent_at = models.DateTimeField(null=True)
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)

    objects = LetterQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.recipient}"

    def get_absolute_url(self) -> str:
        return reverse("letter", args=[self.pk])

    @property
    def status(self) -> str:
        cut_off = self.tried_at and timezone.now() - self.tried_at > LONGEST_SENDING
        return (
            Letter.State.UNKNOWN if self.state == Letter.State.SENDING and cut_off else self.state
        )

    @property
    def status_label(self) -> str:
        return str(Letter.State(self.status).label)

    @property
    def awaits_staff(self) -> bool:
        return self.status in (Letter.State.WAITING, Letter.State.FAILED, Letter.State.UNKNOWN)
