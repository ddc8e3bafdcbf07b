from django import template
from django.db.models import Q, QuerySet

from library.access import Staff
from library.models import Patron
from serials.models import RoutingList
from serials.views.shared.lookups import allowed_lists

register = template.Library()


@register.simple_tag
def routing_lists_of(patron: Patron, staff: Staff) -> QuerySet[RoutingList]:
    """Return a patron's routing lists for the patron's page, whose view cannot import serials."""
    lists = allowed_lists(staff).filter(Q(leader=patron) | Q(members__patron=patron)).distinct()
    return lists.select_related("subscription__title", "leader")
