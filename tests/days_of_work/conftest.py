import pytest

from library.models import Role
from library.token_secrets import create_token
from tests.circulation.factories import add_rule
from tests.days_of_work.rules import READERS, VENDORS
from tests.factories import make_user, patron, vendor


@pytest.fixture
def staff_client(db, client, settings):
    """A client that stays logged in for years, in a library with readers, vendors and rules."""
    for where in ("MAIN", "LAW"):
        add_rule(where=where)
    for code in READERS:
        patron(code)
    for code in VENDORS:
        vendor(code)
    settings.SESSION_COOKIE_AGE = 10**9
    user = make_user(Role.MANAGER)
    client.force_login(user)
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {create_token(user, 'test')}"
    return client
