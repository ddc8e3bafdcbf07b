from datetime import date, timedelta
from io import StringIO

import pytest
from django.core.management import call_command
from django.urls import reverse

from library import outbox
from library.access import FILTER_SESSION_KEY
from library.models import Letter, Role
from serials.models import Claim, Item, LetterFormat
from serials.services import claims
from tests.factories import (
    MONTHLY,
    make_title,
    messages_of,
    open_year,
    sublibrary,
    subscribe,
    vendor,
)

pytestmark = pytest.mark.usefixtures("db", "today")


@pytest.fixture
def items():
    subscribe(make_title(pattern=MONTHLY), second_claim_days=14)
    return open_year()


@pytest.fixture
def first_and_third(items):
    Item.objects.filter(pk=items[0].pk).update(claim_count=2, next_claim_on=date(2027, 3, 1))
    return items[:2]


def claims_of(item):
    return reverse("item_claims", args=[item.title_id, item.pk])


def assert_worded_apart(text):
    order = ["Dear Nord", "Final claim", "no.1 ", "credit", "not received", "no.2 ", "Yours"]
    assert [text.count(words) for words in order] == [1] * len(order)
    assert sorted(order, key=text.index) == order


def test_the_page_shows_the_letter_that_then_goes(manager, items):
    typed = {
        "text": "<b>Urgent",
        "letter_format": LetterFormat.objects.get(language="en", stage=2).pk,
    }
    assert "We have not received" in manager.get(claims_of(items[0])).text
    shown = manager.get(claims_of(items[0]), typed, headers={"HX-Request": "true"}).text
    assert not Letter.objects.exists()
    manager.post(claims_of(items[0]), typed)
    assert Letter.objects.get().html in shown
    assert "&lt;b&gt;Urgent" in shown
    assert "written before" in shown


def test_a_letter_that_cannot_be_written_says_why_beforehand(manager, items):
    LetterFormat.objects.all().delete()
    assert "No letter format is set" in manager.get(claims_of(items[0])).text


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({}, None),
        ({"expected_on": date(2027, 3, 15)}, "not due yet: it is expected on 15 Mar 2027"),
        ({"expected_on": None}, "has no expected date"),
        ({"doubt": "other_date"}, "so its claim waits"),
    ],
)
def test_an_early_claim_is_warned_of(manager, items, changes, warning):
    Item.objects.filter(pk=items[0].pk).update(**changes)
    page = manager.get(claims_of(items[0]))
    assert len(page.context["reasons_to_wait"]) == bool(warning)
    assert not warning or page.text.count(warning) == 1


def test_a_claim_soon_after_another_is_warned_of(manager, items, time_machine):
    outbox.confirm(claims.claim_item(items[0]))
    assert "not due before 29 Mar 2027" in manager.get(claims_of(items[0])).text
    time_machine.shift(timedelta(14))
    assert claims.reasons_to_wait(Item.objects.get(pk=items[0].pk)) == []


def test_a_preview_words_a_first_and_a_third_claim_apart(manager, first_and_third):
    page = manager.post(reverse("preview_claims"), {"ticked": [i.pk for i in first_and_third]})
    [letter] = page.context["batch"].letters
    assert_worded_apart(letter.html)
    assert letter.subject.startswith("Claims for missing issues")


def test_the_command_words_them_apart_in_one_letter(first_and_third):
    call_command("send_claims", stdout=StringIO(), stderr=StringIO())
    assert_worded_apart(Letter.objects.get().text)


def test_a_waiting_letter_is_reworded_when_it_is_taken_out(manager, first_and_third):
    [letter] = claims.prepare(Item.objects.due_for_claim(date(2027, 3, 15))).letters
    Letter.objects.update(text="Final", html="Final")
    assert_worded_apart(manager.post(reverse("outbox"), follow=True).text)
    Claim.objects.filter(number=3).delete()
    assert "Final" not in outbox.take_out(letter, on_paper=True).text


@pytest.mark.parametrize(
    ("channel", "state", "minutes", "label"),
    [
        ("print", "waiting", 0, "To print"),
        ("file", "waiting", 0, "To download"),
        ("email", "failed", 0, "Failed"),
        ("email", "unknown", 0, "May have gone"),
        ("email", "sending", 11, "May have gone"),
        ("email", "sending", 1, None),
        ("email", "waiting", 0, None),
        ("print", "sent", 0, None),
    ],
)
def test_the_desk_shows_letters_that_need_staff(manager, items, channel, state, minutes, label):
    tried = claims.claim_item(items[0]).created_at - timedelta(minutes=minutes)
    Letter.objects.update(channel=channel, state=state, tried_at=tried)
    page = manager.get(reverse("desk")).text
    assert ("Letters that need you" in page) == bool(label)
    assert not label or label in page


def test_the_desks_letters_keep_to_the_sublibrary_and_the_filter(log_in, items):
    claims.claim_item(items[0])
    assert "letters" not in log_in(Role.CLERK, "LAW").get(reverse("desk")).context["lists"]
    client = log_in(Role.CLERK, "LAW", "MAIN")
    assert client.get(reverse("desk")).context["lists"]["letters"]["count"] == 1
    session = client.session
    session[FILTER_SESSION_KEY] = [sublibrary("LAW").pk]
    session.save()
    assert "letters" not in client.get(reverse("desk")).context["lists"]


@pytest.mark.parametrize(
    ("page", "action", "request_"),
    [
        ("preview_claims", "", "Tick the items to claim."),
        *(
            ("outbox", each, "Tick at least one letter.")
            for each in ("print", "confirm", "discard")
        ),
    ],
)
def test_with_nothing_ticked_a_button_asks_for_a_tick(manager, items, page, action, request_):
    claims.claim_item(items[0])
    assert messages_of(manager.post(reverse(page), {"action": action})) == [request_]
    assert Letter.objects.get().state == "waiting"


def test_the_outbox_acts_on_the_ticked_letters_only(manager, items):
    sent, discarded, left = (claims.claim_item(item) for item in items[:3])
    manager.post(reverse("outbox"), {"action": "confirm", "ticked": sent.pk})
    manager.post(reverse("outbox"), {"action": "discard", "ticked": [sent.pk, discarded.pk]})
    printout = manager.post(reverse("outbox"), {"action": "print", "ticked": left.pk}, follow=True)
    assert [each.state for each in Letter.objects.order_by("pk")] == [
        "sent",
        "discarded",
        "waiting",
    ]
    assert list(printout.context["letters"]) == [left]


def test_a_file_is_not_printed(manager):
    subscribe(make_title(pattern=MONTHLY), vendor=vendor("SUD", send_type="csv"))
    letter = claims.claim_item(open_year()[0])
    answer = manager.post(reverse("outbox"), {"action": "print", "ticked": letter.pk})
    assert "A file cannot be printed" in messages_of(answer)[0]
