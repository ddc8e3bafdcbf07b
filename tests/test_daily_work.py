from datetime import timedelta

import pytest

from library.models import DailyTask, LibrarySettings
from serialdesk import daily
from serials.models import Claim, Item
from tests.factories import MONTHLY, make_title, subscribe, vendor
from tests.races import at_once

pytestmark = pytest.mark.usefixtures("db", "today")


def test_cycles_open_and_claims_go_only_where_enabled(smtp, time_machine):
    subscribe(
        make_title(pattern=MONTHLY), vendor=vendor(send_type="email", email="v@vendor.example")
    )
    daily.run_due_work()
    assert (Item.objects.count(), Claim.objects.count()) == (12, 0)

    LibrarySettings.objects.update(claims_daily=True)
    daily.run_due_work()
    assert smtp.received == []
    time_machine.shift(timedelta(1))
    daily.run_due_work()
    assert (len(smtp.received), Item.objects.filter(claim_count=1).count()) == (1, 3)


@pytest.mark.django_db(transaction=True)
def test_several_hosts_do_a_task_once(monkeypatch):
    runs = []
    monkeypatch.setitem(daily.TASKS, "opening", lambda: runs.append(1) or [])
    at_once(*[daily.run_due_work] * 5)
    assert runs == [1]


def test_the_desk_says_what_failed_until_a_retry_succeeds(manager, monkeypatch, time_machine):
    with monkeypatch.context() as patch:
        patch.setitem(daily.TASKS, "opening", lambda: 1 / 0)
        daily.run_due_work()
    daily.run_due_work()
    assert "Automatic work failed on 15 Mar 2027, 10:00: Opening cycles." in manager.get("/").text
    assert DailyTask.objects.exclude(done_on=None).count() == 3

    time_machine.shift(timedelta(minutes=61))
    daily.run_due_work()
    assert "Automatic work failed" not in manager.get("/").text


def test_a_title_that_cannot_open_and_mail_that_cannot_go_are_on_the_desk(manager):
    LibrarySettings.objects.update(claims_daily=True)
    subscribe(make_title("Broken", "$a no. $w m", "$a 1 $3 20270230"))
    subscribe(make_title(pattern=MONTHLY), vendor=vendor("SUD", send_type="email"))
    daily.run_due_work()
    page = manager.get("/").text
    assert ("Broken (): $3" in page, "Some letters have not gone" in page) == (True, True)
