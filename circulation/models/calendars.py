from datetime import date
from typing import TYPE_CHECKING

import holidays
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from circulation.clock import validate_opening
from library.models import Sublibrary

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]


def _opening_hours(weekday: "StrOrPromise") -> "models.CharField[str, str]":
    return models.CharField(weekday, max_length=13, blank=True, validators=[validate_opening])


class Calendar(models.Model):
    """A calendar says when a sublibrary is open."""

    class Adjustment(models.IntegerChoices):
        """An adjustment fits a due time to the opening hours. The numbers are Aleph's (tab16)."""

        CLOSING = 0, _("Closing time; from a closed day, that of the next open day")
        EARLIER_CLOSING = 1, _("Closing time; from a closed day, that of the open day before")
        SAME_HOUR = 2, _("Keep the hour; from a closed day, move to the next open day")
        NEXT_OPENING = 3, _("The next opening time")

    sublibrary = models.OneToOneField(
        Sublibrary, models.CASCADE, related_name="calendar", verbose_name=_("sublibrary")
    )
    monday = _opening_hours(_("Monday"))
    tuesday = _opening_hours(_("Tuesday"))
    wednesday = _opening_hours(_("Wednesday"))
    thursday = _opening_hours(_("Thursday"))
    friday = _opening_hours(_("Friday"))
    saturday = _opening_hours(_("Saturday"))
    sunday = _opening_hours(_("Sunday"))
    country = models.CharField(
        _("public holidays of"),
        max_length=2,
        blank=True,
        help_text=_("A country code, such as DE or US. Blank for none."),
    )
    region = models.CharField(
        _("region"),
        max_length=40,
        blank=True,
        help_text=_("A state or province, such as BY or CA. Blank for national holidays only."),
    )
    adjustment = models.PositiveSmallIntegerField(
        _("a due time after closing becomes"), choices=Adjustment, default=Adjustment.SAME_HOUR
    )

    class Meta:
        verbose_name = _("calendar")
        verbose_name_plural = _("calendars")
        ordering = ["sublibrary__code"]

    def __str__(self) -> str:
        return str(self.sublibrary)

    def clean(self) -> None:
        if not any(getattr(self, weekday) for weekday in WEEKDAYS):
            raise ValidationError(_("Give opening hours for at least one day of the week."))
        self.country = self.country.upper()
        regions = holidays.list_supported_countries().get(self.country) if self.country else []
        if regions is None:
            raise ValidationError({"country": _("No public holidays are known for this code.")})
        spelled = {region.upper(): region for region in regions}
        if self.region and self.region.upper() not in spelled:
            message = (
                _("Choose one of: %(regions)s.") % {"regions": ", ".join(regions)}
                if regions
                else _("Choose a country that has regions, or leave this blank.")
            )
            raise ValidationError({"region": message})
        self.region = spelled.get(self.region.upper(), "")


class Closure(models.Model):
    """A closure is a day, or a range of days, on which a sublibrary is closed."""

    calendar = models.ForeignKey(Calendar, models.CASCADE, related_name="closures")
    first_day = models.DateField(_("closed on"))
    last_day = models.DateField(_("up to and including"), null=True, blank=True)
    every_year = models.BooleanField(_("every year"), default=False)
    reason = models.CharField(_("reason"), max_length=100, blank=True)

    class Meta:
        verbose_name = _("closed day or range")
        verbose_name_plural = _("closed days")
        ordering = ["first_day"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(last_day=None) | models.Q(last_day__gte=models.F("first_day")),
                name="closure_ends_after_it_starts",
                violation_error_message=_("The last closed day is before the first."),
            )
        ]

    def __str__(self) -> str:
        return self.reason or str(self.first_day)

    def clean(self) -> None:
        is_yearly_range = self.every_year and self.first_day
        if is_yearly_range and self.last_day and (self.last_day - self.first_day).days >= 365:
            raise ValidationError({"last_day": _("A yearly closure must be under a year long.")})

    def covers(self, day: date) -> bool:
        first, last = self.first_day, self.last_day or self.first_day
        if not self.every_year:
            return first <= day <= last
        start, asked, end = ((each.month, each.day) for each in (first, day, last))
        return start <= asked <= end if start <= end else asked >= start or asked <= end
