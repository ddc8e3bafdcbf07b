import pytest
from django.urls import reverse

from library.models import Role
from library.token_secrets import create_token
from serials.models import Item
from tests.factories import make_title, make_user


@pytest.fixture
def post(given, client):
    token = create_token(make_user(Role.CLERK), "test")

    def posted(**body):
        body = {"title": given.title.pk} | body
        return client.post(
            "/api/v1/check-in", body, "application/json", HTTP_AUTHORIZATION=f"Bearer {token}"
        )

    return posted


def test_the_api_takes_a_cover(post):
    answer = post(cover="3/4")
    assert answer.status_code == 200
    assert answer.json()["item"]["issue"]["values"]["b"] == "3/4"


def test_the_api_asks_only_where_the_desk_would(post):
    asked = post(cover="2")
    assert asked.status_code == 409
    assert asked.json()["duplicates"] == ["extra", "replacement", "repeated"]
    assert post(cover="2", duplicate="extra").status_code == 200


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({"cover": "no such thing"}, 422),
        ({"cover": "3", "title": None}, 422),
        ({"cover": "3", "item": 1}, 422),
        ({"cover": "3", "subscription": 999}, 422),
        ({"cover": "3", "title": 999}, 404),
        ({"cover": "v.9 no.9 May 2027", "arrived_on": "2030-01-01"}, 409),
    ],
)
def test_a_bad_request_changes_nothing(post, body, status):
    before = list(Item.objects.values())
    assert post(**body).status_code == status
    assert list(Item.objects.values()) == before


@pytest.fixture
def type_in(given, log_in):
    clerk = log_in(Role.CLERK)
    return lambda code, **more: clerk.post(
        reverse("scan"), {"code": code, "in_hand": given.title.pk, **more}, follow=True
    )


def test_the_box_still_takes_the_next_title(type_in):
    other = make_title("Index Medicus")
    assert type_in("Index Medicus").context["title"] == other


def test_an_unknown_barcode_is_not_taken_for_a_number(given, type_in):
    page = type_in("SD0000009")
    assert "is no number or date" in page.text
    assert page.context["title"] == given.title
    assert len(given.issues(state="arrived")) == 2


def test_an_answer_to_another_cover_is_not_used(given, type_in):
    page = type_in("2", cover="1", duplicate="extra")
    assert "is here already" in page.text
    assert not Item.objects.filter(extra_copy=True)


def test_scanning_on_past_the_question_is_mentioned(type_in):
    page = type_in("1234-5679", cover="2", asked_about_cover="1")
    assert "Not checked in, as it was not confirmed: Harbour Review, 2" in page.text
