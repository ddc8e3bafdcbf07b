from typing import Any

from dateutil.relativedelta import relativedelta
from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.access import Staff
from library.forms import StaffForm, offer
from library.models import Sublibrary
from serials.services.reports import Scope


class ScopeForm(StaffForm):
    """This form picks a report's sublibrary and dates, by default the last twelve months."""

    first = forms.DateField(label=_("From"))
    last = forms.DateField(label=_("To"))
    sublibrary = forms.ModelChoiceField(
        Sublibrary.objects.none(), label=_("Sublibrary"), required=False, empty_label=_("All")
    )
    rows = ["first last sublibrary"]

    def __init__(self, query: QueryDict, staff: Staff) -> None:
        today = timezone.localdate()
        usual = {
            "first": today + relativedelta(months=-11, day=1),
            "last": today + relativedelta(day=31),
        }
        super().__init__(usual | {name: value for name, value in query.items() if value})
        self.staff = staff
        offer(self, "sublibrary", staff.sublibraries)

    def clean(self) -> dict[str, Any]:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", gettext("The last day cannot be before the first."))
        return self.cleaned_data

    def scope(self) -> Scope:
        chosen = self.cleaned_data["sublibrary"]
        sublibraries = {chosen.pk} if chosen else self.staff.shown
        return Scope(self.cleaned_data["first"], self.cleaned_data["last"], sublibraries)
