from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from library.access import BySublibrary
from library.models import Sublibrary
from serials.log_actions import worded
from serials.models.subscriptions import Subscription
from serials.models.titles import Title


class LogQuerySet(BySublibrary["LogEntry"]):
    def in_sublibraries(self, ids: set[int]) -> Self:
        return self.filter(models.Q(sublibrary__in=ids) | models.Q(sublibrary=None))


class LogEntry(models.Model):
    class Kind(models.TextChoices):
        TITLE = "title", _("Title")
        SUBSCRIPTION = "subscription", _("Subscription")
        PREDICTION = "prediction", _("Prediction")
        ITEM = "item", _("Item")
        CHECK_IN = "check_in", _("Check-in")
        CLAIM = "claim", _("Claim")
        ROUTING = "routing", _("Routing")
        GENERAL_NOTE = "note", _("General note")
        VENDOR_NOTE = "vendor_note", _("Note to vendor")

    NOTES = (Kind.GENERAL_NOTE, Kind.VENDOR_NOTE)

    title = models.ForeignKey(Title, models.CASCADE, related_name="log")
    subscription = models.ForeignKey(
        Subscription,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="log",
        verbose_name=_("subscription"),
    )
    # The sublibrary is blank for an entry that concerns the whole title.
    sublibrary = models.ForeignKey(Sublibrary, models.SET_NULL, null=True, db_index=False)
    kind = models.CharField(_("type"), max_length=15, choices=Kind)
    at = models.DateTimeField(default=timezone.now)
    # The user's name is stored, not the account, so that the log outlives a deleted user.
    by = models.CharField(max_length=150, blank=True)
    # The action is a key of `log_actions.SENTENCES`. Notes and sentence-only entries have none.
    action = models.CharField(max_length=60, blank=True, default="", db_default="")
    data = models.JSONField(null=True, blank=True)
    # The sentence is kept in the writer's language, for those who read the database itself.
    system_note = models.TextField(_("system note"), blank=True)
    user_note = models.TextField(_("note"), max_length=2000, blank=True)
    action_date = models.DateField(
        _("action date"),
        null=True,
        blank=True,
        help_text=_("The Desk shows the note from this day."),
    )

    objects = LogQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(
                fields=["action_date"],
                condition=models.Q(action_date__isnull=False),
                name="log_by_action_date",
            )
        ]

    def __str__(self) -> str:
        if self.action:
            return worded(self.action, self.data or {})
        return self.system_note or self.user_note

    @property
    def is_note(self) -> bool:
        return self.kind in self.NOTES
