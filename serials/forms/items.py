from typing import Any, cast

from django import forms
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.access import Staff
from library.forms import RecordForm, StaffForm, field_names, offer
from library.models import Sublibrary
from serials.models import Item, Subscription

_ITEM_ROWS = [
    "barcode subscription",
    "expected_on arrived_on",
    "sublibrary collection item_status",
    "call_number call_number_type",
    "second_call_number second_call_number_type",
    "copy_id media_type item_statistic remote_storage",
    "note",
    "temporary_location",
]


class EditsItems(RecordForm):
    def edits(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data if name != "seen"}

    def _post_clean(self) -> None:
        """Skip the model's validation, as the service checks the edits on fresh rows."""


class ItemForm(EditsItems):
    rows = _ITEM_ROWS

    class Meta:
        model = Item
        fields = field_names(_ITEM_ROWS)

    def __init__(self, *args: Any, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.arrived_on:
            del self.fields["arrived_on"]
        offer(self, "sublibrary", staff.sublibraries)
        copies = Subscription.objects.filter(title=self.instance.title_id)
        offer(
            self,
            "subscription",
            copies.allowed(staff) | copies.filter(pk=self.instance.subscription_id),
        )

    def clean_arrived_on(self) -> Any:
        day = self.cleaned_data["arrived_on"]
        if not day and "arrived_on" in self.data:
            raise forms.ValidationError(gettext("Give a date. Undo takes a check-in back."))
        return day


class AllCopiesForm(EditsItems):
    rows = ["expected_on item_status", "note"]

    class Meta:
        model = Item
        fields = ["expected_on", "item_status", "note"]


class ArrivalForm(EditsItems):
    rows = ["barcode arrived_on", "collection item_status", "call_number", "note"]

    class Meta:
        model = Item
        fields = ["barcode", "arrived_on", "collection", "item_status", "call_number", "note"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["arrived_on"] = timezone.localdate()


class GroupArrivalForm(StaffForm):
    """This form checks in the ticked copies of an issue, or a number of them, with barcodes."""

    chosen = forms.TypedMultipleChoiceField(
        label=_("Which copies"),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("With none ticked, those given a barcode arrive, then the first of the rest."),
        error_messages={"invalid_choice": _("A ticked copy is not expected any more.")},
    )
    copies = forms.IntegerField(label=_("Copies that arrived"), min_value=1)
    arrived_on = forms.DateField(label=_("Arrived on"), initial=timezone.localdate)

    def __init__(self, *args: Any, items: list[Item], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.items = items
        self.fields["copies"].initial = self.fields["copies"].widget.attrs["max"] = len(items)
        cast(forms.ChoiceField, self.fields["chosen"]).choices = [
            (item.pk, render_to_string("groups/copy.html", {"item": item})) for item in items
        ]
        for item in items:
            label = gettext("Barcode of %(copy)s, %(place)s") % {
                "copy": item.subscription or "–",
                "place": item.sublibrary,
            }
            self.fields[f"barcode_{item.pk}"] = forms.CharField(
                label=label,
                initial=item.barcode,
                max_length=30,
                required=False,
                widget=forms.TextInput({"data-enter-moves-on": True}),
            )
        self.rows = [
            "copies arrived_on",
            *(["chosen"] if len(items) > 1 or self["chosen"].data else []),
            *(f"barcode_{item.pk}" for item in items),
        ]

    def clean_copies(self) -> int:
        copies: int = self.cleaned_data["copies"]
        if copies > len(self.items):
            message = gettext("No more than %(count)s are expected.")
            raise forms.ValidationError(message % {"count": len(self.items)})
        return copies

    def _scanned(self) -> list[Item]:
        return [item for item in self.items if f"barcode_{item.pk}" in self.changed_data]

    def _ticked(self) -> list[Item]:
        return [item for item in self.items if item.pk in self.cleaned_data.get("chosen", ())]

    def barcodes(self) -> dict[Item, str]:
        """Map the copies that arrived to their barcodes: those ticked, else first those scanned."""
        in_hand = self._ticked() or list(dict.fromkeys([*self._scanned(), *self.items]))
        arrived = in_hand[: self.cleaned_data["copies"]]
        return {item: self.cleaned_data[f"barcode_{item.pk}"] for item in arrived}

    def clean(self) -> dict[str, Any]:
        ticked, scanned, copies = self._ticked(), self._scanned(), self.cleaned_data.get("copies")
        if ticked:
            for item in set(scanned) - set(ticked):
                self.add_error(f"barcode_{item.pk}", gettext("This copy is not ticked."))
            if copies and copies != len(ticked):
                message = gettext("This differs from the number ticked, which is %(count)s.")
                self.add_error("copies", message % {"count": len(ticked)})
        elif copies and len(scanned) > copies:
            self.add_error("copies", gettext("More barcodes are given than copies."))
        return self.cleaned_data


class NewItemsForm(StaffForm):
    subscriptions = forms.ModelMultipleChoiceField(
        Subscription.objects.none(),
        label=_("For these subscriptions"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    sublibrary = forms.ModelChoiceField(
        Sublibrary.objects.none(),
        label=_("Or, with no subscription, for"),
        required=False,
        help_text=_("Such an item cannot be claimed."),
    )
    arrived = forms.BooleanField(label=_("Check in now"), required=False, initial=True)

    def __init__(self, *args: Any, title_id: int, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer(self, "subscriptions", Subscription.objects.allowed(staff).filter(title=title_id))
        offer(self, "sublibrary", staff.sublibraries)

    def clean(self) -> dict[str, Any]:
        if not (self.cleaned_data.get("subscriptions") or self.cleaned_data.get("sublibrary")):
            self.add_error("sublibrary", gettext("Tick a subscription, or choose a sublibrary."))
        return self.cleaned_data
