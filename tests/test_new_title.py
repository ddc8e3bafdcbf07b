from datetime import date

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from library.access import Staff
from library.models import Collection, Role
from library.web import url_with
from serials.models import CoverCode, Item, LogEntry, Period, RoutingList, Title, Vendor
from serials.services.subscription_defaults import set_defaults
from tests.factories import make_title, messages_of, patron, sublibrary, submit, vendor

EAN, ISSN = "9771234567003", "1234-5679"
UNKNOWN_COVER = "4006381333931"


def add(client, code="", **changes):
    typed = {"title": "Tide Tables", "cover": "v.5 no.3 March 2027"} | changes
    return submit(client, url_with("new_title", code=code), **typed)


def errors(answer):
    return {name: " ".join(texts) for name, texts in answer.context["form"].errors.items()}


@pytest.mark.parametrize(
    "code", [ISSN, EAN, f"{ISSN}(202703)5:3<>1.0.TX;1-A", UNKNOWN_COVER, "tide"]
)
def test_the_desk_offers_a_manager_the_form_and_tells_a_clerk(log_in, code):
    desk = url_with("desk", code=code)
    assert url_with("new_title", code=code) in log_in(Role.MANAGER).get(desk).text
    for_a_clerk = log_in(Role.CLERK).get(desk).text
    assert reverse("new_title") not in for_a_clerk
    assert "a manager can add it" in for_a_clerk


def test_a_mistyped_issn_is_not_offered_as_a_title(manager):
    make_title()
    assert reverse("new_title") not in manager.get(url_with("desk", code="1234-5678")).text


@pytest.mark.parametrize(
    "query,title,issn",
    [
        ({"code": EAN}, "", ISSN),
        ({"code": "Tide Tables"}, "Tide Tables", ""),
        ({"code": "1984"}, "1984", ""),
        ({"code": "B00012345"}, "", ""),
        ({"code": UNKNOWN_COVER, "words": "Tide"}, "Tide", ""),
        ({"code": UNKNOWN_COVER, "words": ISSN}, "", ISSN),
    ],
)
def test_the_form_starts_from_what_the_desk_was_given(manager, query, title, issn):
    form = manager.get(reverse("new_title"), query).context["form"]
    assert (form["title"].value() or "") == title
    assert (form["issn"].value() or "") == issn


@pytest.mark.parametrize(
    "sici,values",
    [
        ("(202703)5:3", {"a": "5", "b": "3", "i": "2027", "j": "03"}),
        ("(20270308)41", {"a": "41", "i": "2027", "j": "03", "k": "08"}),
        ("(202721)5:1", {"a": "5", "b": "1", "i": "2027", "j": "21"}),
        ("(202731)5:1", {"a": "5", "b": "1", "i": "2027"}),
        ("()5:3/4", {"a": "5", "b": "3/4"}),
        ("(202703)", {"i": "2027", "j": "03"}),
    ],
)
def test_a_sici_needs_only_the_title_typed(manager, sici, values):
    submit(manager, url_with("new_title", code=f"{ISSN}{sici}<>1.0.TX;1-A"), title="Tide Tables")
    assert Item.objects.get(state="arrived").issue.values == values


@pytest.mark.parametrize("sici", ["(202799)5:3", "(20271399)", "(0)", "()A:B:C:D:E:$:G", "(2)$"])
def test_a_damaged_sici_still_opens_the_form(manager, sici):
    form = manager.get(url_with("new_title", code=ISSN + sici)).context["form"]
    assert form["issn"].value() == ISSN


def test_one_form_makes_everything_and_checks_the_piece_in(manager):
    second, first = patron("P1"), patron("P2")
    shelf = Collection.objects.create(code="SHELF", name="Shelf")
    answer = add(
        manager,
        EAN,
        vendor_name="Möwe & Co",
        vendor_email="claims@moewe.example",
        collection=shelf.pk,
        call_number="Z 12",
        readers=[first.pk, second.pk],
    )
    item, period = Item.objects.get(state="arrived"), Period.objects.get()
    assert answer.url == reverse("desk")
    assert item.title.issn == ISSN
    assert item.period == period
    assert (item.collection, item.call_number) == (shelf, "Z 12")
    assert period.claiming == "Y"
    assert (period.vendor.name, period.vendor.send_type) == ("Möwe & Co", "email")
    assert RoutingList.objects.get().leader == first
    assert [each.patron for each in RoutingList.objects.get().members.all()] == [first, second]
    assert CoverCode.objects.get().title == item.title
    assert url_with("slips", item=item.pk) in messages_of(answer)[0]


def test_without_a_vendor_nothing_is_claimed(manager):
    add(manager)
    assert Period.objects.get().claiming == "N"


@pytest.mark.parametrize("frequency", ["", "Monthly"])
@pytest.mark.parametrize(
    "cover,first_day",
    [
        ("v.5 no.3 March 2027", date(2027, 3, 1)),
        ("v.5 no.4 April 2027", date(2027, 3, 15)),
        ("v.4 no.6 June 2026", date(2027, 3, 15)),
        ("no. 2, 11 January 2027", date(2027, 3, 15)),
        ("Heft 4", date(2027, 3, 15)),
        ("v.1 no.2 February 2019", date(2027, 3, 15)),
        ("Index 2026", date(2027, 3, 15)),
    ],
)
def test_the_subscription_starts_without_a_backlog(manager, today, cover, first_day, frequency):
    add(manager, cover=cover, vendor=vendor().pk, frequency=frequency)
    assert Period.objects.get().starts_on == first_day
    assert Item.objects.get(state="arrived").period == Period.objects.get()
    assert not Item.objects.owed().filter(issue_date__lt=today).exists()


@pytest.mark.parametrize(
    "frequency,first_day", [("Quarterly", date(2027, 1, 1)), ("Monthly", date(2027, 3, 15))]
)
def test_a_piece_is_current_until_the_next_is_out(manager, frequency, first_day):
    add(manager, cover="v.5 no.1 January 2027", frequency=frequency)
    assert Period.objects.get().starts_on == first_day
    assert Item.objects.owed().earliest("issue_date").issue_date == date(2027, 4, 1)


@pytest.mark.parametrize(
    "changes,field",
    [
        ({"cover": "the blue one"}, "cover"),
        ({"cover": ISSN}, "cover"),
        ({"title": f"Tide Tables {EAN}"}, "title"),
        ({"issn": "1234-5678"}, "issn"),
        ({"call_number": "?NONE"}, "call_number"),
        ({"vendor_name": "", "vendor_email": "a@b.example"}, "vendor_name"),
        ({"readers": ["x", "9" * 30]}, "readers"),
    ],
)
def test_an_error_saves_nothing_and_keeps_what_was_typed(manager, changes, field):
    readers = [str(patron(code).pk) for code in ("P1", "P2")][::-1]
    typed = {"vendor_name": "Möwe", "publisher": "Ebb Press", "readers": readers} | changes
    answer = add(manager, EAN, **typed)
    assert list(errors(answer)) == [field]
    assert {name: answer.context["form"][name].value() for name in typed} == typed
    assert [model.objects.count() for model in (Title, Vendor, CoverCode, LogEntry)] == [0] * 4


def test_readers_come_back_in_their_order(manager):
    page = add(manager, cover="?", readers=[patron("P1").pk, patron("P2").pk][::-1]).text
    assert page.index("Reader P2") < page.index("Reader P1")


def test_a_known_issn_leads_to_its_title(manager):
    known = make_title(issn=ISSN)
    opened = manager.get(url_with("new_title", code=EAN))
    assert opened.url == url_with("desk", title=known.pk, code=EAN)
    saved = add(manager, issn="12345679", cover="7/8")
    assert f"?title={known.pk}&amp;cover=7%2F8" in saved.text
    assert Title.objects.get() == known


def test_a_form_sent_twice_makes_one_title(manager):
    typed = {"title": "Tide Tables", "cover": "no. 3", "sublibrary": sublibrary().pk}
    for _ in range(2):
        manager.post(url_with("new_title", code=UNKNOWN_COVER), typed)
    assert Title.objects.count() == 1


def test_a_vendor_of_that_name_is_not_made_again(manager):
    known = vendor("V1", name="Nordlicht GmbH", email="a@nord.example")
    refused = add(manager, vendor_name="nordlicht gmbh", vendor_email="b@nord.example")
    assert "exists already" in errors(refused)["vendor_name"]
    add(manager, vendor_name="nordlicht gmbh")
    assert Period.objects.get().vendor == Vendor.objects.get() == known


def test_the_place_is_within_the_users_sublibraries(log_in):
    client = log_in(Role.MANAGER, "LAW")
    assert list(errors(add(client, sublibrary=sublibrary("MAIN").pk))) == ["sublibrary"]
    add(client)
    assert Item.objects.get(state="arrived").sublibrary == sublibrary("LAW")


def test_the_top_bars_filter_does_not_hide_the_new_copy(manager):
    manager.post(reverse("choose_sublibraries"), {"sublibrary": sublibrary("LAW").pk})
    add(manager, sublibrary=sublibrary("MAIN").pk)
    assert Item.objects.get(state="arrived").period.sublibrary == sublibrary("MAIN")


def test_the_users_defaults_give_the_place_and_the_terms(manager):
    defaults = {
        "sublibrary": str(sublibrary("LAW").pk),
        "vendor": str(vendor().pk),
        "first_claim_days": "12",
        "item_status": "999",
        "ends_on": "2026-12-31",
        "direct_delivery": True,
    }
    set_defaults(Staff(User.objects.get()), defaults)
    add(manager)
    period = Period.objects.get()
    assert (period.sublibrary, period.vendor) == (sublibrary("LAW"), vendor())
    assert period.first_claim_days == 12
    assert period.ends_on is None
    assert not period.direct_delivery
