import pytest
from django.urls import reverse

from library.models import Role
from serialdesk.demo.build import build_library
from tests.factories import make_user

LISTS = [
    "claims",
    "outbox",
    "routing_board",
    "ready_to_bind",
    "discard_list",
    "renewals",
    "overdue",
    "pattern_worklist",
    "gaps",
]


@pytest.mark.parametrize("day", ["2027-01-01", "2028-02-29"])
def test_the_demo_fills_its_screens_on_any_day(db, client, time_machine, day):
    time_machine.move_to(f"{day} 09:00 +00:00")
    build_library()
    client.force_login(make_user(Role.MANAGER))
    assert [name for name in LISTS if "<tbody>" not in client.get(reverse(name)).text] == []
    assert [
        name for name, each in client.get("/").context["lists"].items() if not each["count"]
    ] == []
