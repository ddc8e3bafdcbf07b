from datetime import timedelta
from typing import Any

import django_filters
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.filters import StaffFilter
from library.forms import RecordForm
from serials.forms.subscription_list import sublibrary_filter, vendor_filter
from serials.models import Claim
from serials.models.item_status import expected_before
from serials.models.items import ItemQuerySet

# An issue dated further ahead than this cannot have been skipped, as none arrives so early.
_LATEST_SKIPPED = timedelta(days=90)


class ClaimFilter(StaffFilter):
    show = django_filters.ChoiceFilter(
        label=_("Show"),
        empty_label=_("Due for a claim"),
        choices=[
            ("late", _("Claim report: all that is late")),
            ("waiting", _("Waiting: the prediction is in doubt")),
            ("skipped", _("Skipped: a later issue has arrived")),
        ],
        method=lambda items, name, value: items,
    )
    vendor = vendor_filter("period__vendor")
    sublibrary = sublibrary_filter()

    def filter_queryset(self, queryset: ItemQuerySet) -> ItemQuerySet:
        items: ItemQuerySet = super().filter_queryset(queryset)
        today = timezone.localdate()
        match self.form.cleaned_data.get("show"):
            case "late":
                return items.claimable().filter(expected_before(today))
            case "waiting":
                return items.waiting_for_claim(today)
            case "skipped":
                near = items.claimable().filter(issue_date__lte=today + _LATEST_SKIPPED)
                return near.only_skipped(today)
        return items.due_for_claim(today)


class NewClaimForm(RecordForm):
    class Meta:
        model = Claim
        fields = ["letter_format", "text"]


class ReplyForm(RecordForm):
    rows = ["reply", "replied_on new_expected_on"]

    class Meta:
        model = Claim
        fields = ["reply", "replied_on", "new_expected_on"]

    def clean_replied_on(self) -> Any:
        day = self.cleaned_data["replied_on"]
        if day and day > timezone.localdate():
            self.add_error("replied_on", gettext("The reply date cannot be in the future."))
        return day
