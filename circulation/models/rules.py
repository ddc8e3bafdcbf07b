from datetime import date, timedelta
from typing import TYPE_CHECKING, NamedTuple

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from circulation.clock import WHOLE_DAY, read_hours, validate_hours
from library.access import BySublibrary
from library.forms import EARLIEST_DATE, LATEST_DATE
from library.models import BorrowerStatus, ItemStatus, Sublibrary

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

WILDCARD = "##"
MOST_DAYS = 36_500
_DAYS = [MaxValueValidator(MOST_DAYS)]
_DATES = [MinValueValidator(EARLIEST_DATE), MaxValueValidator(LATEST_DATE)]


class HourMethod(models.TextChoices):
    ACTUAL = "A", _("Due at this time of day")
    ADDED = "+", _("Add these hours to the time of the loan")


class Term(NamedTuple):
    """A term says how long a loan runs. A rule has one for items with a hold and one without."""

    actual_date: date | None
    days: int
    adds_hours: bool
    hours: timedelta

    def __str__(self) -> str:
        day = ngettext("+%(days)s day", "+%(days)s days", self.days) % {"days": self.days}
        hours, minutes = divmod(self.hours // timedelta(minutes=1), 60)
        wording = _("%(day)s, +%(hours)s hours") if self.adds_hours else _("%(day)s, at %(hours)s")
        return wording % {
            "day": date_format(self.actual_date) if self.actual_date else day,
            "hours": f"{hours:02}:{minutes:02}",
        }


def _one_of(days: str, actual_date: str, message: "StrOrPromise") -> models.CheckConstraint:
    def only(given: str, blank: str) -> models.Q:
        return models.Q((f"{given}__isnull", False), (f"{blank}__isnull", True))

    return models.CheckConstraint(
        condition=only(days, actual_date) | only(actual_date, days),
        name=f"rule_has_{days}_or_date",
        violation_error_message=message,
    )


class RuleQuerySet(BySublibrary["DueDateRule"]):
    pass


class DueDateRule(models.Model):
    """A rule is one line of Aleph's Z301, with date operator "A" for an actual date, else "+"."""

    sublibrary = models.ForeignKey(
        Sublibrary, models.CASCADE, related_name="due_date_rules", verbose_name=_("sublibrary")
    )
    position = models.PositiveSmallIntegerField(
        _("position"), help_text=_("The matching rule with the lowest position applies.")
    )
    item_status = models.ForeignKey(
        ItemStatus, models.PROTECT, null=True, blank=True, verbose_name=_("item status")
    )
    borrower_status = models.ForeignKey(
        BorrowerStatus, models.PROTECT, null=True, blank=True, verbose_name=_("borrower status")
    )
    days = models.PositiveIntegerField(_("days to add"), null=True, blank=True, validators=_DAYS)
    actual_date = models.DateField(_("or actual date"), null=True, blank=True, validators=_DATES)
    hour_method = models.CharField(
        _("due hour"), max_length=1, choices=HourMethod, default=HourMethod.ACTUAL
    )
    hour = models.CharField(_("hh:mm"), max_length=5, default="23:59", validators=[validate_hours])
    requested_days = models.PositiveIntegerField(
        _("days to add"), null=True, blank=True, validators=_DAYS
    )
    requested_actual_date = models.DateField(
        _("or actual date"), null=True, blank=True, validators=_DATES
    )
    requested_hour_method = models.CharField(
        _("due hour"), max_length=1, choices=HourMethod, default=HourMethod.ACTUAL
    )
    requested_hour = models.CharField(
        _("hh:mm"), max_length=5, default="23:59", validators=[validate_hours]
    )

    objects = RuleQuerySet.as_manager()

    class Meta:
        verbose_name = _("due-date rule")
        verbose_name_plural = _("due-date rules")
        ordering = ["sublibrary_id", "position", "pk"]
        constraints = [
            _one_of("days", "actual_date", _("Give either days to add or an actual date.")),
            _one_of(
                "requested_days",
                "requested_actual_date",
                _("For an item with a hold, give either days to add or an actual date."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.sublibrary.code} {self.item_code}/{self.borrower_code}"

    def clean(self) -> None:
        for name in ("hour", "requested_hour"):
            try:
                hours = read_hours(getattr(self, name))
            except ValidationError:
                continue  # The field's validator has reported it.
            if getattr(self, f"{name}_method") == HourMethod.ACTUAL and hours > WHOLE_DAY:
                raise ValidationError({name: _("A time of day is 24:00 at the latest.")})

    @property
    def item_code(self) -> str:
        return self.item_status.code if self.item_status else WILDCARD

    @property
    def borrower_code(self) -> str:
        return self.borrower_status.code if self.borrower_status else WILDCARD

    def matches(self, item_status_id: int | None, borrower_status_id: int | None) -> bool:
        fits_item = self.item_status_id in (None, item_status_id)
        return fits_item and self.borrower_status_id in (None, borrower_status_id)

    def term(self, *, requested: bool) -> Term:
        actual_date, days, method, hour = (
            getattr(self, f"requested_{name}" if requested else name)
            for name in ("actual_date", "days", "hour_method", "hour")
        )
        return Term(actual_date, days or 0, method == HourMethod.ADDED, read_hours(hour))
