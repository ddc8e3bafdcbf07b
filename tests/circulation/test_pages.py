import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from circulation.models import Loan
from circulation.services.holds import place_hold
from circulation.services.loans import lend
from library.models import Letter, Patron, Role
from tests.circulation.factories import add_rule, at, shelve
from tests.factories import patron, submit

LONG_AGO = at("2027-01-01T12:00")


def scan(client, action, code, **data):
    data |= {"action": action, "code": code}
    return client.post(reverse("loan_desk"), data, follow=True)


@pytest.mark.parametrize(
    ("action", "code", "said"),
    [
        ("lend", "nothing", "No item or patron has"),
        ("lend", "???", "No item or patron has"),
        ("lend", "main 1", "Choose a patron"),
        ("return", "MAIN-1", "is not on loan"),
        ("steal", "MAIN-1", "could not be read"),
    ],
)
def test_the_desk_explains_itself(item, log_in, action, code, said):
    assert said in scan(log_in(Role.CLERK), action, code, next=reverse("loan_desk")).text


def test_a_card_chooses_the_patron_and_a_refusal_keeps_them(item, log_in):
    reader, clerk = patron(barcode="77"), log_in(Role.CLERK)
    assert scan(clerk, "lend", "77").context["patron"] == reader
    assert scan(clerk, "hold", "nothing", patron=reader.pk).context["patron"] == reader


def test_roles_and_sublibraries(item, log_in):
    loan, hold = lend(item, patron()), place_hold(item, patron("B"))
    Loan.objects.update(due_at=LONG_AGO)
    buttons = [reverse(name, args=[loan.pk]) for name in ("return_loan", "renew_loan")]
    buttons.append(reverse("cancel_hold", args=[hold.pk]))
    viewer = log_in(Role.VIEWER)
    for url in [*buttons, reverse("loan_desk"), reverse("overdue")]:
        assert viewer.post(url).status_code == 403
    stranger = log_in(Role.CLERK, "LAW")
    assert [stranger.post(url).status_code for url in buttons] == [404] * 3
    assert stranger.get(reverse("add_patron")).status_code == 403
    assert "not one of your sublibraries" in scan(stranger, "return", "MAIN-1").text
    pages = [reverse("patron", args=[each.patron_id]) for each in (loan, hold)]
    for url in [*pages, reverse("loan_desk"), reverse("overdue")]:
        assert "MAIN-1" not in stranger.get(url).text
    stranger.post(reverse("overdue"))
    assert not Letter.objects.exists()
    assert log_in(Role.CLERK, "MAIN").post(reverse("overdue")).url == reverse("outbox")


def test_managers_add_edit_and_find_patrons(manager):
    other = patron(barcode="77")
    errors = submit(manager, reverse("add_patron"), name="X", code="p1", barcode="77")
    assert set(errors.context["form"].errors) == {"code", "barcode"}
    submit(manager, reverse("add_patron"), name="Müller, Anke", code="p2")
    submit(manager, reverse("edit_patron", args=[other.pk]), location="Room 1")
    assert Patron.objects.get(code="P1").location == "Room 1"
    found = manager.get(reverse("patrons"), {"words": "mueller"}).context["page"]
    assert [each.code for each in found] == ["P2"]


def test_lists_take_a_fixed_number_of_queries(manager):
    add_rule()
    items, reader = shelve(count=8), patron()
    urls = [reverse(name) for name in ("loan_desk", "patrons", "overdue", "due_dates")]

    def queries(some):
        for lent, held in zip(some[::2], some[1::2], strict=True):
            lend(lent, reader)
            lend(held, patron(f"R{held.pk}"))
            place_hold(held, reader)
            add_rule("01", "01")
        Loan.objects.update(due_at=LONG_AGO)
        with CaptureQueriesContext(connection) as made:
            for url in [*urls, reverse("patron", args=[reader.pk])]:
                assert manager.get(url).status_code == 200
        return len(made)

    assert queries(items[:2]) == queries(items[2:])
