"""What a rule such as "keep two years" lets go."""

from dateutil.relativedelta import relativedelta
from django.contrib.auth.models import User
from django.db.models import Q
from django.utils import timezone

from serials.models import Item, Period
from serials.models.items import ItemQuerySet, is_out
from serials.services import life_cycle
from serials.services.locks import changing


def to_discard(items: ItemQuerySet) -> ItemQuerySet:
    """The rule of a subscription's latest period holds for all of its items."""
    today, rules = timezone.localdate(), Period.objects.latest_of_each().exclude(keep_months=None)
    too_old = Q(pk__in=[])
    for months in set(rules.values_list("keep_months", flat=True)):
        copies = rules.filter(keep_months=months).values("subscription")
        too_old |= Q(
            subscription__in=copies, issue_date__lt=today - relativedelta(months=months or 0)
        )
    return items.loose().filter(too_old, ~is_out())


def withdraw(items: ItemQuerySet, *, by: User | None = None) -> list[life_cycle.Receipt]:
    """Withdraw those of these items that are on the discard list once their titles are locked."""
    title_ids = set(items.values_list("title", flat=True))
    with changing(*title_ids):
        listed = to_discard(items.filter(title__in=title_ids))
        return [life_cycle.mark(item, Item.State.WITHDRAWN, by=by) for item in listed]
