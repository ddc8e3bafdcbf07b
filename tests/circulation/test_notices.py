from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import call_command

from circulation.models import Hold, Loan
from circulation.services.holds import cancel_hold, place_hold
from circulation.services.loans import lend, return_loan
from circulation.services.notices import send_overdue_notices
from circulation.services.privacy import anonymise
from library import outbox
from library.models import Letter
from tests.circulation.factories import at
from tests.factories import patron, reloaded
from tests.races import at_once


@pytest.fixture
def loans(items, time_machine):
    anke = patron("A", name="Anke & Co", email="anke@library.example")
    made = [lend(items[0], anke), lend(items[1], anke), lend(items[2], patron("B"))]
    time_machine.move_to(at("2027-03-30T08:00"))
    return made


def test_mail_where_possible_and_not_again_within_a_week(loans, smtp, time_machine):
    mailed, printed = send_overdue_notices()
    assert (mailed.channel, mailed.state, mailed.email) == ("email", "sent", "anke@library.example")
    assert "Dear Anke & Co," in mailed.text
    assert "Barcode: MAIN-2; Due: 29 Mar 2027, 23:59" in mailed.text
    assert (printed.channel, printed.state) == ("print", "waiting")
    time_machine.shift(timedelta(6))
    assert send_overdue_notices() == []
    time_machine.shift(timedelta(1))
    assert [letter.recipient for letter in send_overdue_notices()] == ["Anke & Co"]


def test_a_waiting_notice_follows_returns_and_discarding(loans):
    first, second = send_overdue_notices()
    assert first.channel == "print"
    return_loan(loans[0])
    return_loan(loans[2])
    text = outbox.take_out(first, on_paper=True).text
    assert ("MAIN-1" in text, "MAIN-2" in text) == (False, True)
    assert outbox.take_out(second, on_paper=True).state == "discarded"
    outbox.discard(first)
    assert len(send_overdue_notices()) == 1


def test_the_command(loans):
    out = StringIO()
    call_command("send_overdue_notices", "--dry-run", stdout=out)
    assert (out.getvalue().count("due 29 Mar 2027"), Letter.objects.count()) == (3, 0)
    call_command("send_overdue_notices", stdout=out, stderr=out)
    assert "Notices written: 2." in out.getvalue()


@pytest.mark.django_db(transaction=True)
def test_two_runs_at_once_write_one_notice_a_patron(loans):
    at_once(send_overdue_notices, send_overdue_notices)
    assert sorted(each.recipient for each in Letter.objects.all()) == ["Anke & Co", "Reader B"]


def test_anonymising_spares_what_is_open_or_recent(loans):
    waiting, forgotten = send_overdue_notices()
    return_loan(loans[2])
    cancel_hold(place_hold(loans[0].item, patron("C")))
    place_hold(loans[1].item, patron("C"))
    assert anonymise(at("2027-03-30T07:00")) == 0
    assert anonymise(at("2027-03-31T00:00")) == 2
    assert Loan.objects.get(patron=None) == loans[2]
    assert Hold.objects.exclude(patron=None).get().ended_at is None
    assert "Reader B" not in str(Letter.objects.values().get(pk=forgotten.pk))
    assert reloaded(waiting).recipient == "Anke & Co"
    outbox.confirm(waiting)
    anonymise(at("2027-03-31T00:00"))
    assert "anke" not in str(Letter.objects.values().get(pk=waiting.pk)).lower()
