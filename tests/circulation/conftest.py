import pytest

from tests.circulation.factories import add_rule, shelve


@pytest.fixture
def items(db, today):
    """Three issues on the shelf of MAIN, which lends for 14 days, or 7 with a hold."""
    add_rule()
    return shelve()


@pytest.fixture
def item(items):
    return items[0]
