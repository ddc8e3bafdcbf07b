from serials.models import Item, Period
from serials.services.binding import bind


def add_keeping() -> None:
    Period.objects.filter(subscription__title__title="Lighthouse Weekly").update(keep_months=9)
    quarterly = Item.objects.filter(title__title="Orchard Law Quarterly", issue__volume="6")
    bind([item for item in quarterly if item.is_on_shelf and not item.loans.exists()])
