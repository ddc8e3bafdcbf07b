"""These functions fetch lists of subscriptions, and the rows that staff tick in them."""

from django.utils.translation import gettext as _

from library.access import StaffRequest
from library.errors import Refusal
from library.web import ids_in
from serials.forms.subscription_list import SubscriptionFilter
from serials.models import Period
from serials.models.subscriptions import PeriodQuerySet

MOST_EDITED_AT_ONCE = 1000


def for_listing(periods: PeriodQuerySet) -> PeriodQuerySet:
    periods = periods.select_related("subscription__title", "sublibrary", "vendor").defer(
        "subscription__title__source_record"
    )
    return periods.order_by("subscription__title__filing_title", "subscription__copy_number", "pk")


def filtered_subscriptions(request: StaffRequest) -> SubscriptionFilter:
    periods = for_listing(Period.objects.shown(request.staff).latest_of_each())
    return SubscriptionFilter(request.GET, periods, request.staff)


def ticked_periods(request: StaffRequest) -> list[Period]:
    return ticked_among(request, filtered_subscriptions(request).matching)


def ticked_among(
    request: StaffRequest, periods: PeriodQuerySet, *, may_take_all: bool = True
) -> list[Period]:
    if not (may_take_all and "everything" in request.POST):
        periods = periods.filter(pk__in=ids_in(request.POST, "period"))
    found = list(periods[: MOST_EDITED_AT_ONCE + 1])
    if not found:
        raise Refusal(_("Tick at least one row first."))
    if len(found) > MOST_EDITED_AT_ONCE:
        raise Refusal(
            _("Tick between 1 and %(most)s subscriptions.") % {"most": MOST_EDITED_AT_ONCE}
        )
    return found
