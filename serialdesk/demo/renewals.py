from datetime import date, timedelta
from decimal import Decimal

from serials.models import Period

_DAYS_LEFT = {"La Revue des Canaux": 21, "Journal of Tidal Pharmacy": 48}


def add_renewals(today: date) -> None:
    for period in Period.objects.select_related("subscription__title", "vendor"):
        title = period.subscription.title
        period.price = Decimal(90 + len(title.title) ** 2 % 47 * 12) + Decimal("0.50")
        period.currency = "GBP" if period.vendor and period.vendor.code == "AGENT" else ""
        period.price_for = Period.PriceFor.YEAR
        if title.title in _DAYS_LEFT:
            period.ends_on = today + timedelta(_DAYS_LEFT[title.title])
        period.save()
