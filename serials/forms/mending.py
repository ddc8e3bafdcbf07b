"""Forms that mend mistakes: on ticked items together, or on one check-in."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.access import Staff
from library.forms import ChosenFieldsForm, StaffForm, offer
from serials.models import Item, Title
from serials.models.items import ItemQuerySet


class EditTickedForm(ChosenFieldsForm):
    def __init__(self, *args: Any, title: Title, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer_fields(Item, ["item_status", "expected_on", "arrived_on", "media_type", "note"])

    def clean_arrived_on(self) -> Any:
        day = self.cleaned_data["arrived_on"]
        if not day and "arrived_on" in self.cleaned_data.get("change", ()):
            raise forms.ValidationError(gettext("Give a date. Undo takes a check-in back."))
        return day


class MoveTickedForm(ChosenFieldsForm):
    def __init__(self, *args: Any, title: Title, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer_fields(Item, ["sublibrary", "collection", "call_number", "subscription"])
        offer(self, "sublibrary", staff.sublibraries)
        offer(self, "subscription", title.subscriptions.allowed(staff))


class _ItemChoice(forms.ModelChoiceField):
    def label_from_instance(self, item: Any) -> str:
        return f"{item.issue} · {item.subscription or item.sublibrary} · {item.status_label}"


class ReallyForm(StaffForm):
    right = _ItemChoice(Item.objects.none(), label=_("This piece is really"), empty_label=None)

    def __init__(self, *args: Any, wrong: Item, choices: ItemQuerySet, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        related = choices.select_related("issue", "subscription", "period", "sublibrary")
        offer(self, "right", related.in_issue_order())
        before = choices.filter(issue_date__lte=wrong.issue_date).order_by("issue_date").last()
        self.initial["right"] = before or related.in_issue_order().first()
