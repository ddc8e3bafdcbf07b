from datetime import date, datetime

import pytest

from library.access import Staff
from library.models import Role
from serials.models import Item
from serials.services import covers
from tests.factories import MONTHLY, NOW, make_title, make_user, open_year, subscribe

MONTHS = "January February March April May June July August September October November December"


class Desk:
    """A clerk who types covers for one title."""

    def __init__(self, title, time_machine):
        self.title, self.staff = title, Staff(make_user(Role.CLERK))
        self._time_machine = time_machine

    def on(self, year, month, day):
        self._time_machine.move_to(datetime(year, month, day, 10, tzinfo=NOW.tzinfo))
        return date(year, month, day)

    def plan(self, text, **answers):
        return covers.plan(self._fresh(), text, self.staff, **answers)

    def take(self, text, **answers):
        return covers.receive(self._fresh(), text, self.staff, **answers)

    def monthly(self, *numbers, volume=5, year=2027):
        """Each comes on the 8th of the month of its number."""
        for number in numbers:
            self.on(year, number, 8)
            receipt = self.take(f"v.{volume} no.{number} {MONTHS.split()[number - 1]} {year}")
        return receipt

    def _fresh(self):
        return type(self.title).objects.get(pk=self.title.pk)

    def issues(self, **filters):
        items = Item.objects.filter(title=self.title, **filters).in_issue_order()
        return [item.issue.description for item in items]

    def expected(self, count=None):
        return self.issues(state="expected")[:count]

    def claimed_on(self, *day):
        items = Item.objects.due_for_claim(self.on(*day)).in_issue_order()
        return [item.issue.description for item in items]


@pytest.fixture
def bare(db, today, time_machine):
    """A title with a subscription and no pattern."""
    title = make_title(issn="1234-5679")
    subscribe(title)
    return Desk(title, time_machine)


@pytest.fixture
def given(db, today, time_machine):
    """A monthly whose pattern staff made. Nos. 1 and 2 have come, and it is mid-March."""
    title = make_title(pattern=MONTHLY, issn="1234-5679")
    subscribe(title)
    open_year()
    desk = Desk(title, time_machine)
    desk.monthly(1, 2)
    desk.on(2027, 3, 15)
    return desk
