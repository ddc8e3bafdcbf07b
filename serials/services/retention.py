"""What a rule such as "keep two years" lets go."""

from dateutil.relativedelta import relativedelta
from django.db.models import Q
from django.utils import timezone

from serials.models import Item, Period
from serials.models.items import ItemQuerySet
from serials.services.binding import is_out


def to_discard(items: ItemQuerySet) -> ItemQuerySet:
    """The rule of a subscription's latest period holds for all of its items."""
    today, rules = timezone.localdate(), Period.objects.latest_of_each().exclude(keep_months=None)
    too_old = Q(pk__in=[])
    for months in set(rules.values_list("keep_months", flat=True)):
        copies = rules.filter(keep_months=months).values("subscription")
        too_old |= Q(
            subscription__in=copies, issue_date__lt=today - relativedelta(months=months or 0)
        )
    return items.filter(too_old, ~is_out(), state__in=Item.ON_SHELF, bound_in=None)
