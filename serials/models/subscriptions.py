from datetime import date
from typing import Any, Self

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from library.access import BySublibrary
from library.models import DeliveryType, Patron
from library.plain_text import squash
from library.text import DerivedTextField
from serials.log_actions import Phrase
from serials.models.locations import CopyDetails
from serials.models.titles import Title
from serials.models.vendors import Vendor

_DAYS = [MaxValueValidator(999)]


class SubscriptionQuerySet(BySublibrary["Subscription"]):
    def in_sublibraries(self, ids: set[int]) -> Self:
        """Keep the copies whose current, future or last period is in these sublibraries."""
        periods = Period.objects.in_sublibraries(ids)
        running = periods.filter(ends_on__gte=timezone.localdate())
        return self.filter(pk__in=(running | periods.latest_of_each()).values("subscription"))


class Subscription(models.Model):
    """A subscription brings one copy of a title. Its details are in its periods."""

    title = models.ForeignKey(Title, models.PROTECT, related_name="subscriptions")
    copy_number = models.PositiveIntegerField(_("copy"))

    objects = SubscriptionQuerySet.as_manager()

    class Meta:
        verbose_name = _("subscription")
        verbose_name_plural = _("subscriptions")
        ordering = ["copy_number"]
        constraints = [
            models.UniqueConstraint(
                fields=["title", "copy_number"],
                name="copy_number_unique",
                violation_error_message=_("The title already has a copy with this number."),
            )
        ]

    def __str__(self) -> str:
        return str(self.as_phrase())

    def as_phrase(self) -> Phrase:
        return Phrase(_("Copy %(number)s"), {"number": self.copy_number})

    def period_on(self, day: date) -> "Period":
        """Return the period in force on the day, else the latest earlier one, else the first."""
        periods = list(self.periods.all())
        return next((each for each in reversed(periods) if each.starts_on <= day), periods[0])

    @property
    def current_period(self) -> "Period":
        return self.period_on(timezone.localdate())


class PeriodQuerySet(BySublibrary["Period"]):
    def latest_of_each(self) -> Self:
        later = Period.objects.filter(
            subscription=models.OuterRef("subscription"), starts_on__gt=models.OuterRef("starts_on")
        )
        return self.filter(~models.Exists(later))


class Period(CopyDetails):
    """A period holds a subscription's details between two dates."""

    class Claiming(models.TextChoices):
        YES = "Y", _("Yes")
        NO = "N", _("No")
        IRREGULAR = "I", _("Irregular")

    class PriceFor(models.TextChoices):
        YEAR = "year", _("a year")
        PERIOD = "period", _("this period")

    subscription = models.ForeignKey(Subscription, models.CASCADE, related_name="periods")
    sequence = models.PositiveSmallIntegerField(default=1, editable=False)
    starts_on = models.DateField(_("from"))
    ends_on = models.DateField(
        _("to"), null=True, blank=True, help_text=_("Blank for an open end.")
    )
    vendor = models.ForeignKey(
        Vendor,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="periods",
        verbose_name=_("vendor"),
    )
    order_number = models.CharField(_("order number"), max_length=30, blank=True)
    vendor_order_number = models.CharField(_("vendor's order number"), max_length=30, blank=True)
    delivery_type = models.ForeignKey(
        DeliveryType, models.PROTECT, null=True, blank=True, verbose_name=_("delivery type")
    )
    patron = models.ForeignKey(
        Patron, models.PROTECT, null=True, blank=True, verbose_name=_("ordered for patron")
    )
    direct_delivery = models.BooleanField(
        _("deliver directly"),
        default=False,
        help_text=_("The vendor sends issues to the patron, and no items are opened."),
    )
    print_label = models.BooleanField(_("print a label at check-in"), default=False)
    claiming = models.CharField(
        _("send claims"), max_length=1, choices=Claiming, default=Claiming.YES
    )
    first_claim_days = models.PositiveSmallIntegerField(
        _("first claim"), default=30, validators=_DAYS, help_text=_("Days after the issue date.")
    )
    second_claim_days = models.PositiveSmallIntegerField(
        _("second claim"),
        default=30,
        validators=_DAYS,
        help_text=_("Days after the first; 0 for none."),
    )
    third_claim_days = models.PositiveSmallIntegerField(
        _("third claim"), default=30, validators=_DAYS, help_text=_("Days after the second.")
    )
    later_claim_days = models.PositiveSmallIntegerField(
        _("later claims"), default=0, validators=_DAYS, help_text=_("Days after the one before.")
    )
    price = models.DecimalField(
        _("price"),
        max_digits=12,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
    )
    # This is blank until there is a price.
    price_for = models.CharField(
        _("price is for"), max_length=6, choices=PriceFor, blank=True, db_default="", default=""
    )
    # These hold the days that a period's price was agreed for, once the period's own differ.
    price_from = models.DateField(_("price agreed from"), null=True, blank=True)
    price_until = models.DateField(_("price agreed until"), null=True, blank=True)
    currency = models.CharField(
        _("currency"),
        max_length=3,
        blank=True,
        validators=[
            RegexValidator("^[A-Z]{3}$", _("Write a currency as three capitals, such as EUR."))
        ],
        help_text=_("Blank for the library's own."),
    )
    cancelled = models.BooleanField(_("will not be renewed"), default=False)
    binds = models.BooleanField(_("bind complete volumes"), default=True)
    keep_months = models.PositiveSmallIntegerField(
        _("months to keep issues"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(1200)],
        help_text=_("Older ones go on the discard list, and are not bound. Blank keeps all."),
    )
    note = models.CharField(_("note"), max_length=300, blank=True)
    check_in_note = models.CharField(
        _("check-in note"), max_length=300, blank=True, help_text=_("Shown when an issue arrives.")
    )
    # Aleph stores these two without using them. They are kept so that an export matches.
    script_code = models.CharField(_("script code"), max_length=1, default="L", blank=True)
    discard_bind = models.CharField(_("discard or bind code"), max_length=2, blank=True)

    order_number_key = DerivedTextField(db_index=True)
    vendor_order_number_key = DerivedTextField(db_index=True)
    second_call_number_key = DerivedTextField(db_index=True)

    objects = PeriodQuerySet.as_manager()

    class Meta:
        verbose_name = _("subscription period")
        verbose_name_plural = _("subscription periods")
        ordering = ["starts_on"]
        constraints = [
            models.UniqueConstraint(
                fields=["subscription", "sequence"],
                name="period_sequence_unique",
                violation_error_message=_(
                    "The subscription already has a period with this number."
                ),
            ),
            models.UniqueConstraint(
                fields=["subscription"],
                condition=models.Q(ends_on=None),
                name="one_open_period",
                violation_error_message=_("Only the last period can have an open end."),
            ),
            models.CheckConstraint(
                condition=models.Q(ends_on=None) | models.Q(ends_on__gte=models.F("starts_on")),
                name="period_ends_after_start",
                violation_error_message=_("The subscription cannot end before it starts."),
            ),
            models.CheckConstraint(
                condition=~models.Q(claiming="Y", vendor=None),
                name="claims_need_vendor",
                violation_error_message=_("Choose a vendor, or set “Send claims” to No."),
            ),
            models.CheckConstraint(
                condition=~models.Q(direct_delivery=True, patron=None),
                name="direct_delivery_needs_patron",
                violation_error_message=_("Direct delivery needs a patron."),
            ),
            models.CheckConstraint(
                condition=models.Q(price_from=None, price_until=None)
                | models.Q(
                    price_from__isnull=False,
                    price_until__isnull=False,
                    price_until__gte=models.F("price_from"),
                ),
                name="price_days_in_order",
                violation_error_message=_(
                    "The days that a price was agreed for need a first and a last, in that order."
                ),
            ),
        ]

    def __str__(self) -> str:
        return str(self.as_phrase())

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.price_for = self.price_basis
        super().save(*args, **kwargs)

    def as_phrase(self) -> Phrase:
        values = {
            "copy": self.subscription,
            "first": self.starts_on,
            "last": self.ends_on or _("open"),
        }
        return Phrase(_("%(copy)s, %(first)s – %(last)s"), values)

    @property
    def price_basis(self) -> str:
        """Say what the price is for. Unless that was named, an open end means a year."""
        if self.price is None:
            return ""
        unnamed = self.PriceFor.PERIOD if self.ends_on or self.price_until else self.PriceFor.YEAR
        return self.price_for or unnamed.value

    @property
    def price_days(self) -> tuple[date, date] | None:
        """Return the first and last day that the price pays for, or None for a yearly price."""
        if self.price_basis != self.PriceFor.PERIOD:
            return None
        if self.price_from and self.price_until:
            return self.price_from, self.price_until
        return (self.starts_on, self.ends_on) if self.ends_on else None

    def covers(self, day: date) -> bool:
        return self.starts_on <= day <= (self.ends_on or date.max)

    def derive_order_number_key(self) -> str:
        return squash(self.order_number)

    def derive_vendor_order_number_key(self) -> str:
        return squash(self.vendor_order_number)

    def derive_second_call_number_key(self) -> str:
        return squash(self.second_call_number)
