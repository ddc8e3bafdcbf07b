from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from library.models import Patron
from serials.log_actions import Phrase
from serials.models.subscriptions import Subscription
from serials.models.titles import Title

_TWO_DIGITS = [MaxValueValidator(99)]


class RoutingList(models.Model):
    subscription = models.ForeignKey(
        Subscription, models.CASCADE, related_name="routing_lists", verbose_name=_("subscription")
    )
    sequence = models.PositiveSmallIntegerField(editable=False)
    position = models.PositiveSmallIntegerField(editable=False)
    leader = models.ForeignKey(
        Patron, models.PROTECT, related_name="led_routing_lists", verbose_name=_("group leader")
    )
    budget = models.CharField(
        _("budget"), max_length=50, blank=True, help_text=_("For information only.")
    )
    active = models.BooleanField(_("active"), default=True)
    lends = models.BooleanField(
        _("loan serial"), default=False, help_text=_("Lend each issue to the group leader.")
    )
    days_per_member = models.PositiveSmallIntegerField(
        _("loan days per member"), default=0, validators=_TWO_DIGITS
    )
    note = models.CharField(_("note"), max_length=200, blank=True)
    script_code = models.CharField(max_length=1, default="L", editable=False)

    class Meta:
        verbose_name = _("routing list")
        verbose_name_plural = _("routing lists")
        ordering = ["position", "sequence"]
        constraints = [
            models.UniqueConstraint(
                fields=["subscription", "sequence"],
                name="routing_list_sequence_unique",
                violation_error_message=_("The subscription already has a list with this number."),
            ),
            models.CheckConstraint(
                condition=~models.Q(lends=True, days_per_member=0),
                name="routing_loan_needs_days",
                violation_error_message=_("“Loan serial” needs loan days per member."),
            ),
        ]

    def __str__(self) -> str:
        return str(self.as_phrase())

    def as_phrase(self) -> Phrase:
        names = {"number": self.sequence, "leader": self.leader.name}
        return Phrase(_("List %(number)s, %(leader)s"), names)


class RoutingMember(models.Model):
    routing_list = models.ForeignKey(RoutingList, models.CASCADE, related_name="members")
    # The list's title is repeated, so that the database can keep a patron to one list a title.
    title = models.ForeignKey(Title, models.CASCADE, related_name="+", editable=False)
    patron = models.ForeignKey(
        Patron, models.PROTECT, related_name="routing_memberships", verbose_name=_("member")
    )
    priority = models.PositiveSmallIntegerField(_("priority"), default=0, validators=_TWO_DIGITS)
    group = models.PositiveSmallIntegerField(
        _("group"), default=50, validators=_TWO_DIGITS, help_text=_("For information only.")
    )
    script_code = models.CharField(max_length=1, default="L", editable=False)

    class Meta:
        verbose_name = _("routing list member")
        verbose_name_plural = _("routing list members")
        ordering = ["priority", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["title", "patron"],
                name="one_routing_list_per_title",
                violation_error_message=_("A patron can be on only one routing list of a title."),
            )
        ]

    def __str__(self) -> str:
        return str(self.patron)
