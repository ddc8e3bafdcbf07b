import json
from datetime import date
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.access import Staff
from library.forms import RecordForm, TypeAhead, field_names, offer
from serials.models import HoldingsRecord, Period, Title, Vendor
from serials.services import inheritance

# This choice keeps a price for the days that it was agreed for.
_AGREED_DAYS = "agreed"
_ROWS = [
    "sublibrary starts_on ends_on",
    (
        _("Ordering"),
        [
            "vendor delivery_type",
            "order_number vendor_order_number",
            "price currency price_for",
            "cancelled",
        ],
    ),
    (
        _("Claims"),
        ["claiming first_claim_days second_claim_days third_claim_days later_claim_days"],
    ),
    (
        _("Location"),
        [
            "collection item_status holdings",
            "call_number call_number_type",
            "second_call_number second_call_number_type",
            "temporary_location",
        ],
    ),
    (_("Arrival"), ["check_in_note note", "patron", "direct_delivery print_label"]),
    (_("Keeping"), ["keep_months", "binds"]),
    (_("Codes"), ["copy_id item_statistic remote_storage script_code discard_bind"]),
]


class PeriodForm(RecordForm):
    price_for = forms.ChoiceField(label=_("Price is for"), required=False)
    rows = _ROWS
    constraint_fields = {
        "period_ends_after_start": "ends_on",
        "claims_need_vendor": "vendor",
        "direct_delivery_needs_patron": "patron",
    }

    class Meta:
        model = Period
        fields = field_names(_ROWS)
        widgets = {"vendor": TypeAhead("find_vendors"), "patron": TypeAhead("find_patrons")}
        localized_fields = ["price"]
        help_texts = {
            "call_number": _("?CODE takes the next number from that counter."),
            "holdings": _("It sets the location, unless that is marked temporary."),
        }

    def __init__(self, *args: Any, title: Title, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer(self, "sublibrary", staff.sublibraries)
        records = title.holdings_records.allowed(staff).select_related("sublibrary", "collection")
        offer(self, "holdings", records)
        offer(self, "vendor", Vendor.objects.filter(Q(active=True) | Q(pk=self.instance.vendor_id)))
        self._offer_price_bases()
        self._lock_what_the_record_sets(list(records))

    def _lock_what_the_record_sets(self, records: list[HoldingsRecord]) -> None:
        """Show the linked record's values in disabled fields. A script follows later choices."""
        values = {
            str(record.pk): {
                name: getattr(value, "pk", value)
                for name, value in inheritance.set_by(record).items()
            }
            for record in records
        }
        self.fields["holdings"].widget.attrs["data-record-values"] = json.dumps(values)
        is_temporary = self["temporary_location"].value()
        fixed = {} if is_temporary else values.get(str(self["holdings"].value()), {})
        self.initial.update(fixed)
        for name in inheritance.SET_BY_HOLDINGS if records else ():
            field = self.fields[name]
            field.disabled = name in fixed
            field.help_text = format_html(
                '<span{}>{}</span><span data-set-by-record="{}"{}>{}</span>',
                " hidden" if field.disabled else "",
                field.help_text,
                name,
                "" if field.disabled else " hidden",
                gettext("Set by the linked holdings record."),
            )

    def _offer_price_bases(self) -> None:
        choices: list[tuple[str, object]] = list(Period.PriceFor.choices)
        self._agreed_days = self._initial_agreed_days()
        if self._agreed_days:
            choices.append((_AGREED_DAYS, " – ".join(map(date_format, self._agreed_days))))
            self.initial["price_for"] = _AGREED_DAYS
            explanation = gettext("The period costs its share of the days that were agreed.")
        else:
            # A user's defaults may have been taken from a period with agreed days.
            if self.initial.get("price_for") not in Period.PriceFor.values:
                self.initial["price_for"] = self.instance.price_basis
            explanation = gettext("Periods that are split share their price by days.")
        if not self.initial["price_for"]:
            choices.insert(0, ("", gettext("this period, or a year if its end is open")))
        self.fields["price_for"].choices = choices  # type: ignore[attr-defined]
        self.fields["price_for"].help_text = explanation

    def _initial_agreed_days(self) -> tuple[date, date] | None:
        """Return the agreed days of the period that is edited, or of the one that is duplicated."""
        first = self.initial.get("price_from", self.instance.price_from)
        last = self.initial.get("price_until", self.instance.price_until)
        return (first, last) if first and last else None

    def clean_price_for(self) -> str:
        chosen: str = self.cleaned_data["price_for"] or self.initial["price_for"]
        days = self._agreed_days if chosen == _AGREED_DAYS else None
        self.instance.price_from, self.instance.price_until = days or (None, None)
        return Period.PriceFor.PERIOD.value if days else chosen
