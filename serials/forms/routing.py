from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.forms import RecordForm, StaffForm, TypeAhead, offer
from library.models import Patron
from serials.models import RoutingList, RoutingMember, Subscription


class RoutingListForm(RecordForm):
    with_leader = forms.BooleanField(label=_("Add the leader as a member"), required=False)
    rows = ["leader subscription", "with_leader active", "lends days_per_member", "budget", "note"]
    constraint_fields = {"routing_loan_needs_days": "days_per_member"}

    class Meta:
        model = RoutingList
        fields = ["subscription", "leader", "active", "lends", "days_per_member", "budget", "note"]
        widgets = {"leader": TypeAhead("find_patrons")}

    def __init__(self, *args: Any, subscriptions: QuerySet[Subscription], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer(self, "subscription", subscriptions)
        self.fields["subscription"].disabled = bool(self.instance.pk)


class MemberForm(RecordForm):
    prefix = "member"
    rows = ["patron group"]

    class Meta:
        model = RoutingMember
        fields = ["patron", "group"]
        widgets = {"patron": TypeAhead("find_patrons")}


class RemoveUserForm(StaffForm):
    patron = forms.ModelChoiceField(
        Patron.objects.all(), label=_("Patron"), widget=TypeAhead("find_patrons")
    )
    successor = forms.ModelChoiceField(
        Patron.objects.all(),
        label=_("Replace by"),
        required=False,
        help_text=_("Blank only removes."),
        widget=TypeAhead("find_patrons"),
    )

    def clean(self) -> dict[str, Any]:
        chosen = self.cleaned_data
        if chosen.get("successor") and chosen["successor"] == chosen.get("patron"):
            self.add_error("successor", gettext("Choose a different person."))
        return chosen
