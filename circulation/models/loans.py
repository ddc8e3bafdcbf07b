from datetime import timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from library.access import BySublibrary
from library.models import Letter, Patron

DAYS_BETWEEN_NOTICES = 7


class LoanQuerySet(BySublibrary["Loan"]):
    sublibrary_path = "item__sublibrary"

    def open(self) -> Self:
        return self.filter(returned_at=None)

    def overdue(self) -> Self:
        return self.open().filter(due_at__lt=timezone.now())

    def due_for_notice(self, days_between: int = DAYS_BETWEEN_NOTICES) -> Self:
        told_lately = models.Q(notified_on__gt=timezone.localdate() - timedelta(days_between))
        return self.overdue().filter(unsent_notice=None).exclude(told_lately)

    def with_names(self) -> Self:
        """Load each loan's patron and item for a list, and put the earliest due time first."""
        named = self.select_related("patron", "item__title", "item__issue", "item__sublibrary")
        return named.order_by("due_at", "pk")


class Loan(models.Model):
    item = models.ForeignKey("serials.Item", models.PROTECT, related_name="loans")
    # Blank once the loan has been anonymised.
    patron = models.ForeignKey(Patron, models.PROTECT, null=True, blank=True, related_name="loans")
    lent_at = models.DateTimeField(_("lent"), default=timezone.now)
    lent_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    due_at = models.DateTimeField(_("due"))
    returned_at = models.DateTimeField(_("returned"), null=True, blank=True)
    for_routing = models.BooleanField(default=False)
    renewals = models.PositiveSmallIntegerField(default=0)
    # The overdue notice that names this loan and has not gone out yet.
    unsent_notice = models.ForeignKey(
        Letter, models.SET_NULL, null=True, blank=True, related_name="loans"
    )
    notified_on = models.DateField(null=True, blank=True)

    objects = LoanQuerySet.as_manager()

    class Meta:
        verbose_name = _("loan")
        verbose_name_plural = _("loans")
        indexes = [models.Index(fields=["returned_at", "due_at"], name="loan_by_return_and_due")]
        constraints = [
            models.UniqueConstraint(
                fields=["item"],
                condition=models.Q(returned_at=None),
                name="one_open_loan_per_item",
                violation_error_message=_("This item is on loan already."),
            ),
            models.CheckConstraint(
                condition=~models.Q(returned_at=None, patron=None), name="open_loan_has_patron"
            ),
        ]

    def __str__(self) -> str:
        return str(self.item)

    @property
    def is_overdue(self) -> bool:
        return not self.returned_at and self.due_at < timezone.now()


class HoldQuerySet(BySublibrary["Hold"]):
    sublibrary_path = "item__sublibrary"

    def waiting(self) -> Self:
        """Return the holds that have not ended, in the order in which they were placed."""
        return self.filter(ended_at=None).select_related("patron").order_by("pk")


class Hold(models.Model):
    item = models.ForeignKey("serials.Item", models.CASCADE, related_name="holds")
    # Blank once the hold has been anonymised.
    patron = models.ForeignKey(Patron, models.CASCADE, null=True, blank=True, related_name="holds")
    # While the item is a bound volume: the issue in it that the hold was placed on.
    wanted_part = models.ForeignKey(
        "serials.Item", models.SET_NULL, null=True, blank=True, related_name="+"
    )
    placed_at = models.DateTimeField(_("placed"), default=timezone.now)
    # When it was cancelled, or the item was lent to the patron.
    ended_at = models.DateTimeField(null=True, blank=True)

    objects = HoldQuerySet.as_manager()

    class Meta:
        verbose_name = _("hold")
        verbose_name_plural = _("holds")
        constraints = [
            models.UniqueConstraint(
                fields=["item", "patron"],
                condition=models.Q(ended_at=None, wanted_part=None),
                name="one_waiting_hold_per_item_and_patron",
            )
        ]

    def __str__(self) -> str:
        return str(self.item)
