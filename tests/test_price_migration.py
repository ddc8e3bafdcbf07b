from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from serials.models import Period
from serials.services.prices import cost_between, cost_of
from tests.factories import make_title, subscribe

STORED = [
    (Decimal("100.10"), None, "year"),
    (Decimal("250.00"), date(2029, 4, 30), "period"),
    (Decimal(0), date(2027, 1, 1), "period"),
    (None, None, ""),
]


@pytest.fixture
def migrated(db):
    """Rows as the release stored them, after the data migration has run on them."""
    for price, ends_on, _meaning in STORED:
        subscribe(make_title(), price=price, ends_on=ends_on)
    Period.objects.update(price_for="")
    loader = MigrationLoader(connection)
    key = ("serials", "0005_name_stored_prices")
    (naming,) = loader.get_migration(*key).operations
    naming.code(loader.project_state(key).apps, connection.schema_editor())
    return Period.objects.order_by("pk")


def test_stored_prices_keep_their_amount_and_meaning(migrated):
    assert list(migrated.values_list("price", "ends_on", "price_for")) == STORED


def test_stored_prices_cost_what_they_did(migrated):
    span = date(2026, 6, 1), date(2028, 6, 30)
    priced = migrated.exclude(price=None)
    before = [cost_between(each.price, each.starts_on, each.ends_on, *span) for each in priced]
    assert [cost_of(each, *span) for each in priced] == before
