from django import template
from django.db.models import Exists, OuterRef, QuerySet

from library.access import Staff
from library.models import Patron
from serials.models import Period
from serials.views.shared.subscription_lists import for_listing

register = template.Library()


@register.simple_tag
def copies_ordered_for(patron: Patron, staff: Staff) -> QuerySet[Period]:
    """Return each copy's last period that names the patron, for the patron's page."""
    theirs = Period.objects.allowed(staff).filter(patron=patron)
    later = theirs.filter(
        subscription=OuterRef("subscription"), starts_on__gt=OuterRef("starts_on")
    )
    return for_listing(theirs.filter(~Exists(later)))
