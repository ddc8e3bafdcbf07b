"""These forms filter and bulk-edit the list of subscriptions across titles."""

from typing import Any

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from library.access import Staff
from library.filters import StaffFilter
from library.forms import ChosenFieldsForm, TypeAhead, offer
from library.models import Sublibrary
from serials.models import Period, RoutingList, Vendor


def vendor_filter(field_name: str) -> Any:
    return django_filters.ModelChoiceFilter(
        field_name,
        label=_("Vendor"),
        queryset=Vendor.objects.all(),
        widget=TypeAhead("find_vendors"),
    )


def sublibrary_filter() -> Any:
    return django_filters.ModelChoiceFilter(
        label=_("Sublibrary"), queryset=Sublibrary.objects.none()
    )


class SubscriptionFilter(StaffFilter):
    vendor = vendor_filter("vendor")
    sublibrary = sublibrary_filter()
    ends_by = django_filters.DateFilter("ends_on", "lte", label=_("Ends by"))
    running = django_filters.ChoiceFilter(
        label=_("Ended"), choices=[("yes", _("Not ended")), ("no", _("Ended"))], method="by_running"
    )
    routing = django_filters.ChoiceFilter(
        label=_("Has routing"), choices=[("yes", _("Yes")), ("no", _("No"))], method="by_routing"
    )

    def by_running(self, periods: QuerySet, name: str, value: str) -> QuerySet:
        running = Q(ends_on=None) | Q(ends_on__gte=timezone.localdate())
        return periods.filter(running if value == "yes" else ~running)

    def by_routing(self, periods: QuerySet, name: str, value: str) -> QuerySet:
        routed = Exists(RoutingList.objects.filter(subscription=OuterRef("subscription")))
        return periods.filter(routed if value == "yes" else ~routed)


_BULK_FIELDS = [
    "vendor",
    "sublibrary",
    "collection",
    "item_status",
    "delivery_type",
    "ends_on",
    "claiming",
    "first_claim_days",
    "second_claim_days",
    "third_claim_days",
    "later_claim_days",
    "check_in_note",
    "print_label",
    "binds",
    "keep_months",
]


class BulkEditForm(ChosenFieldsForm):
    def __init__(self, *args: Any, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer_fields(Period, _BULK_FIELDS, vendor=TypeAhead("find_vendors"))
        offer(self, "sublibrary", staff.sublibraries)
