import json
from datetime import date
from types import SimpleNamespace

import pytest
from django.test import Client

from library.models import Role
from library.token_secrets import create_token
from serials.models import Claim, HoldingsRecord, Item, LogEntry, Period, Title
from serials.services.check_in import check_in
from serials.services.statements import statements_of
from tests.factories import (
    JANUARY_2027,
    MONTHLY,
    make_title,
    make_user,
    open_year,
    reloaded,
    route,
    sublibrary,
    subscribe,
    vendor,
)

ISSN = "1234-5679"
DRAFT = {"pattern": MONTHLY, "start": JANUARY_2027}
LISTS = ["titles", "subscriptions", "items", "holdings", "claims"]


class Caller:
    def __init__(self, role=Role.MANAGER, *sublibraries):
        self.user = make_user(role, *sublibraries)
        headers = {"Authorization": f"Bearer {create_token(self.user, 'test')}"}
        self.client = Client(enforce_csrf_checks=True, headers=headers)

    def get(self, path):
        return self.client.get(f"/api/v1/{path}")

    def post(self, path, body):
        text = body if isinstance(body, str) else json.dumps(body)
        return self.client.post(f"/api/v1/{path}", text, content_type="application/json")

    def rows(self, path):
        return self.get(path).json()["results"]

    def ids(self, path):
        return [row["id"] for row in self.rows(path)]


@pytest.fixture
def law(db, today):
    """A monthly in LAW: January has arrived, February is claimed, March is due today."""
    title = make_title(pattern=MONTHLY, issn=ISSN, other_titles="Hafenschau\nHR")
    copy = subscribe(
        title, at="LAW", ends_on=date(2027, 12, 31), price="120.50", check_in_note="Stamp it"
    )
    items = open_year()
    check_in(items[0], on=date(2027, 1, 8), barcode="AB-1")
    claim = Claim.objects.create(
        item=items[1], number=1, vendor=vendor(), claimed_on=date(2027, 3, 1), reply="Reprinting"
    )
    Item.objects.filter(pk=items[1].pk).update(claim_count=1)
    return SimpleNamespace(title=title, copy=copy, items=items, claim=claim)


@pytest.fixture
def api(db, today):
    return Caller()


def singles(law):
    rows = [law.title, law.copy, law.items[1], law.title, law.claim]
    return {name: f"{name}/{row.pk}" for name, row in zip(LISTS, rows, strict=True)}


def arrived_numbers():
    arrived = Item.objects.filter(state="arrived").in_issue_order()
    return [item.issue.values["b"] for item in arrived]


@pytest.mark.parametrize("role", Role)
def test_every_role_reads_but_calls_need_the_role_of_their_page(law, role):
    caller = Caller(role, "LAW")
    for name, path in singles(law).items():
        assert caller.get(path).json() in caller.rows(name)
    arrival = caller.post("check-in", {"item": law.items[2].pk})
    assert arrival.status_code == (200 if role >= Role.CLERK else 403)
    assert arrived_numbers() == (["1", "3"] if role >= Role.CLERK else ["1"])
    preview = caller.post("patterns/preview", DRAFT)
    assert preview.status_code == (200 if role >= Role.MANAGER else 403)


@pytest.mark.parametrize("role", [Role.VIEWER, Role.CLERK, Role.MANAGER])
def test_staff_of_another_sublibrary_get_only_the_title(law, role):
    HoldingsRecord.objects.create(title=law.title, sublibrary=sublibrary("LAW"), statement="v.1")
    caller, paths = Caller(role, "MAIN"), singles(law)
    for name in ("subscriptions", "items", "claims"):
        assert caller.rows(name) == caller.rows(f"{name}?sublibrary=LAW") == []
        assert caller.get(paths[name]).status_code == 404
    assert caller.ids("titles") == [law.title.pk]
    assert caller.ids("titles?q=AB-1") == []
    assert caller.get(paths["holdings"]).json()["statements"] == []
    assert caller.rows("holdings")[0]["statements"] == []


def test_a_clerk_of_another_sublibrary_checks_nothing_in(law):
    caller = Caller(Role.CLERK, "MAIN")
    assert caller.post("check-in", {"item": law.items[2].pk}).status_code == 404
    assert caller.post("check-in", {"code": "AB-1"}).status_code == 404
    by_sici = caller.post("check-in", {"code": f"{ISSN}(202703)5:3;1-0"})
    assert (by_sici.status_code, by_sici.json()["likeliest"]) == (409, None)
    assert arrived_numbers() == ["1"]


def test_a_subscription_that_moved_shows_each_sublibrary_its_own_periods(law, api):
    moved = Period.objects.get()
    moved.pk, moved.sequence, moved.sublibrary = None, 2, sublibrary("MAIN")
    moved.starts_on, moved.ends_on = date(2028, 1, 1), None
    moved.save()
    limited = Caller(Role.VIEWER, "MAIN")
    assert [each["id"] for each in limited.rows("subscriptions")[0]["periods"]] == [moved.pk]
    assert limited.rows("subscriptions?sublibrary=LAW") == []
    assert len(api.rows("subscriptions")[0]["periods"]) == 2
    assert api.rows("subscriptions?ends_by=2027-12-31") == []


def test_records_carry_their_values(law, api):
    got = {name: api.get(path).json() for name, path in singles(law).items()}
    assert got["titles"]["other_titles"] == ["Hafenschau", "HR"]
    period = got["subscriptions"]["periods"][0]
    assert (period["price"], period["ends_on"]) == ("120.50", "2027-12-31")
    assert period["vendor"] == {"code": "NORD", "name": "Nord"}
    item = got["items"]
    assert item["title"] == {"id": law.title.pk, "title": "Harbour Review", "issn": ISSN}
    assert item["issue"]["values"] == {"a": "5", "b": "2", "i": "2027", "j": "02"}
    assert (item["state"], item["status"]) == ("expected", "claimed")
    assert (item["issue_date"], item["expected_on"]) == ("2027-02-05", "2027-02-15")
    assert (got["claims"]["item"], got["claims"]["reply"]) == (item, "Reprinting")


def test_holdings_are_the_statements_of_the_service(law, api):
    HoldingsRecord.objects.create(
        title=law.title, sublibrary=sublibrary("LAW"), statement="v.1-4", public_note="Ask us"
    )
    [statement] = api.get(f"holdings/{law.title.pk}").json()["statements"]
    assert (statement["sublibrary"]["code"], statement["public_note"]) == ("LAW", "Ask us")
    assert statement["main"].startswith("v.1-4")
    assert statement["main"] == statements_of(law.title, None)[0].main


def test_filters(law, api):
    other = make_title("Alpine Notes")
    counts = {
        "titles?q=hafen": 1,
        "titles?q=ab1": 1,
        "titles?q=": 2,
        "titles?issn=12345679": 1,
        "holdings?q=alpine": 1,
        f"subscriptions?title={other.pk}": 0,
        "subscriptions?vendor=nord&sublibrary=LAW&running_on=2027-12-31&ends_by=2027-12-31": 1,
        "subscriptions?vendor=SUED": 0,
        "subscriptions?running_on=2028-01-01": 0,
        "subscriptions?ends_by=2027-12-30": 0,
        f"items?title={law.title.pk}&subscription={law.copy.pk}&sublibrary=LAW": 12,
        f"items?title={other.pk}": 0,
        "items?sublibrary=MAIN": 0,
        "items?state=expected": 11,
        "items?late=true": 1,
        "items?barcode=ab1": 1,
        "items?barcode=-": 0,
        "items?issued_from=2027-02-05&issued_to=2027-04-05": 3,
        "items?arrived_from=2027-01-08&arrived_to=2027-01-08": 1,
        "items?arrived_from=2027-01-09": 0,
        f"claims?title={law.title.pk}&vendor=NORD&open=true&claimed_from=2027-03-01": 1,
        f"claims?item={law.items[0].pk}": 0,
        "claims?open=false": 0,
        "claims?claimed_to=2027-02-28": 0,
    }
    assert {path: len(api.rows(path)) for path in counts} == counts


def test_following_next_meets_each_row_once_while_rows_leave_the_list(law, api):
    path, pages = "/api/v1/items?state=expected&limit=4", []
    while path:
        page = api.client.get(path).json()
        pages.append([row["id"] for row in page["results"]])
        Item.objects.filter(pk__in=pages[-1]).update(state="missing")
        path = page["next"]
    assert [len(page) for page in pages] == [4, 4, 3]
    assert sum(pages, []) == sorted(item.pk for item in law.items[1:])


def test_query_counts_do_not_grow_with_the_rows(law, api, django_assert_num_queries):
    for number in range(3):
        subscribe(make_title(f"Title {number}", MONTHLY), vendor=vendor(f"V{number}"))
    Claim.objects.bulk_create(
        Claim(item=item, number=2, vendor=item.period.vendor) for item in open_year()
    )
    api.get("titles")
    counts = {"titles": 3, "subscriptions": 4, "items": 3, "holdings": 11, "claims": 4}
    for name, single in singles(law).items():
        for path in (name, single):
            with django_assert_num_queries(counts[name]):
                assert api.get(path).status_code == 200


def test_check_in_is_logged_routed_and_happens_once(law, api):
    route(law.copy, "P1")
    arrival = {"item": law.items[2].pk, "arrived_on": "2027-03-12", "barcode": "AB-3"}
    receipt = api.post("check-in", arrival).json()
    assert (receipt["check_in_note"], receipt["routed"]) == ("Stamp it", True)
    assert receipt["item"].items() >= {"arrived_on": "2027-03-12", "barcode": "AB-3"}.items()
    assert reloaded(law.items[2]).arrived_by == api.user
    assert LogEntry.objects.filter(by=api.user.username, kind=LogEntry.Kind.CHECK_IN).count() == 1
    again = api.post("check-in", arrival)
    assert again.status_code == 409
    assert "already checked in" in again.json()["detail"]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [({"barcode": "ab1"}, "belongs to"), ({"arrived_on": "2027-03-16"}, "future")],
)
def test_a_refused_check_in_changes_nothing(law, api, edit, cause):
    response = api.post("check-in", {"item": law.items[2].pk} | edit)
    assert (response.status_code, arrived_numbers()) == (409, ["1"])
    assert cause in response.json()["detail"]


@pytest.mark.parametrize("code", [f"{ISSN}(202703)5:3;1-0\r\n", "977123456700303", "ab3"])
def test_a_sure_code_checks_in_once(law, api, code):
    Title.objects.update(add_on=Title.AddOn.NUMBER)
    law.items[2].barcode = "AB-3"
    law.items[2].save()
    assert [api.post("check-in", {"code": code}).status_code for _ in range(2)] == [200, 409]
    assert arrived_numbers() == ["1", "3"]


@pytest.mark.parametrize(
    "code", [ISSN, "harbour", "977123456700302", f"{ISSN}(202702)5:2<>1.0.TX;2-#"]
)
def test_a_doubtful_code_only_suggests(law, api, code):
    response = api.post("check-in", {"code": code})
    assert (response.status_code, response.json()["likeliest"]["id"]) == (409, law.items[1].pk)
    assert arrived_numbers() == ["1"]


def test_a_code_that_fits_two_titles_lists_them(law, api):
    twin = make_title("Harbour Review Supplement", issn=ISSN)
    response = api.post("check-in", {"code": f"{ISSN}(202703)5:3;1-0"})
    assert response.status_code == 409
    assert [title["id"] for title in response.json()["titles"]] == [law.title.pk, twin.pk]


def test_preview_runs_past_the_volume(api):
    issues = api.post("patterns/preview", DRAFT | {"count": 13}).json()["issues"]
    assert len(issues) == 13
    assert issues[-1] == {
        "description": "v.6:no.1 (2028:Jan.)",
        "date": "2028-01-05",
        "values": {"a": "6", "b": "1", "i": "2028", "j": "01"},
    }


@pytest.mark.parametrize(
    ("path", "body", "field", "subfield"),
    [
        ("titles?q=a%00", None, "q", None),
        ("titles?issn=12", None, "issn", None),
        ("titles?limit=201", None, "limit", None),
        ("holdings?limit=51", None, "limit", None),
        ("items?vendr=NORD", None, "vendr", None),
        ("items?state=lost", None, "state", None),
        ("items?issued_to=2027-02-30", None, "issued_to", None),
        (f"items?title={2**63}", None, "title", None),
        pytest.param(f"items?after={'9' * 5000}", None, "after", None, id="huge after"),
        pytest.param("items?" + "a&" * 20_001, None, "query", None, id="many fields"),
        ("claims?vendor=%00", None, "vendor", None),
        ("check-in", {}, "item", None),
        ("check-in", {"item": 1, "code": "x"}, "item", None),
        ("check-in", {"item": 10**30}, "item", None),
        ("check-in", {"item": True}, "item", None),
        ("check-in", {"item": 1, "arrived": "2027-01-01"}, "arrived", None),
        ("check-in", {"code": "a\0"}, "code", None),
        ("check-in", {"code": "\ud800"}, "code", None),
        ("check-in", "{", "body", None),
        ("check-in", "[]", "body", None),
        ("check-in", "", "body", None),
        pytest.param("check-in", "[" * 100_000, "body", None, id="deep body"),
        pytest.param("check-in", " " * 3_000_000, "body", None, id="huge body"),
        ("patterns/preview", DRAFT | {"count": 1001}, "count", None),
        ("patterns/preview", DRAFT | {"start": "no subfields"}, "start", None),
        ("patterns/preview", DRAFT | {"pattern": MONTHLY.replace("$w m", "$w ?")}, "pattern", "$w"),
        ("patterns/preview", DRAFT | {"start": "$a 5 $b 1 $i 2027 $j 99"}, "start", "$j"),
    ],
)
def test_bad_input_is_named(api, path, body, field, subfield):
    response = api.get(path) if body is None else api.post(path, body)
    assert response.status_code == 422
    assert [(e["field"], e["subfield"]) for e in response.json()["errors"]] == [(field, subfield)]


def test_unknown_paths_and_methods_are_json(api):
    huge = [f"{name}/{'9' * digits}" for name in LISTS for digits in (30, 5000)]
    for path in ["", "nothing", "titles/", "titles/x", "titles/%00", "a%0Ab", *huge]:
        response = api.get(path)
        assert (response.status_code, list(response.json())) == (404, ["detail"])
    assert api.post("nothing", {}).status_code == 404
    wrong = api.get("check-in")
    assert (wrong.status_code, wrong.json()) == (405, {"detail": "This path takes POST."})


def test_a_fault_is_logged_and_shows_no_traceback(api, settings, monkeypatch, caplog):
    settings.DEBUG = True
    monkeypatch.setattr("serials.api.titles.paged", lambda *given: 1 / 0)
    response = api.get("titles")
    assert (response.status_code, list(response.json())) == (500, ["detail"])
    assert "ZeroDivisionError" in caplog.text
    assert "Zero" not in response.text
