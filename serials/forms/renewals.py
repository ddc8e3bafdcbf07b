from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.filters import StaffFilter
from library.forms import StaffForm
from serials.forms.subscription_list import sublibrary_filter, vendor_filter
from serials.models import Period
from serials.services.prices import to_cents


class RenewalFilter(StaffFilter):
    vendor = vendor_filter("vendor")
    sublibrary = sublibrary_filter()


class RenewForm(StaffForm):
    months = forms.IntegerField(
        label=_("Months"),
        min_value=1,
        max_value=120,
        initial=12,
        help_text=_(
            "From the day after each ends. A price for the new period does not adjust to this."
        ),
    )
    rise = forms.DecimalField(
        label=_("Price rise in percent"),
        required=False,
        localize=True,
        min_value=-100,
        max_value=1000,
        decimal_places=2,
        help_text=_("Added to each price below when you renew."),
    )
    rows = ["months rise"]

    def __init__(self, *args: Any, periods: list[Period], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.periods = periods
        for period in periods:
            self.fields[f"price_{period.pk}"] = _price_field(period)
            self.fields[f"price_for_{period.pk}"] = _price_for_field(period)

    def clean(self) -> dict[str, Any]:
        for _period, field in self.lines():
            if field.name in self.errors:
                field.field.widget.attrs["class"] += " is-invalid"
        return self.cleaned_data

    def lines(self) -> list[tuple[Period, forms.BoundField]]:
        return [(period, self[f"price_{period.pk}"]) for period in self.periods]

    def table_rows(self) -> list[tuple[Period, forms.BoundField, forms.BoundField]]:
        return [(period, price, self[f"price_for_{period.pk}"]) for period, price in self.lines()]

    def price_for(self) -> dict[Period, str]:
        return {period: self.cleaned_data[f"price_for_{period.pk}"] for period in self.periods}

    def prices(self) -> dict[Period, Decimal | None]:
        factor = 1 + (self.cleaned_data["rise"] or Decimal()) / 100
        typed = {period: self.cleaned_data[field.name] for period, field in self.lines()}
        return {period: price and to_cents(price * factor) for period, price in typed.items()}


def _price_field(period: Period) -> forms.DecimalField:
    copy = period.subscription
    label = gettext("Price of %(title)s, %(copy)s") % {"title": copy.title, "copy": copy}
    attrs = {"aria-label": label, "class": "form-control form-control-sm", "inputmode": "decimal"}
    return forms.DecimalField(
        required=False,
        localize=True,
        min_value=0,
        max_digits=12,
        decimal_places=2,
        initial=period.price,
        widget=forms.TextInput(attrs),
    )


def _price_for_field(period: Period) -> forms.ChoiceField:
    copy = period.subscription
    label = gettext("%(title)s, %(copy)s: price is for") % {"title": copy.title, "copy": copy}
    return forms.ChoiceField(
        required=False,
        choices=[
            (Period.PriceFor.PERIOD, _("the new period")),
            (Period.PriceFor.YEAR, Period.PriceFor.YEAR.label),
        ],
        initial=period.price_basis or Period.PriceFor.PERIOD,
        widget=forms.Select({"aria-label": label, "class": "form-select form-select-sm"}),
    )


class CancelForm(StaffForm):
    ends_on = forms.DateField(
        label=_("Last day of those with an open end"),
        help_text=_("Their prices stay as they are, and count up to this day."),
    )

    def __init__(self, *args: Any, periods: list[Period], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if all(period.ends_on for period in periods):
            del self.fields["ends_on"]
