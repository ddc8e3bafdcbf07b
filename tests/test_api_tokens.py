from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from library.models import ApiToken, Role, StaffProfile
from library.token_secrets import create_token
from serials.api.root import api
from tests.factories import make_title, make_user, sublibrary, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")


def call(secret, path="titles", method="GET"):
    headers = {"Authorization": f"Bearer {secret}"}
    return Client().generic(method, f"/api/v1/{path}", headers=headers)


@pytest.mark.parametrize("header", [None, "Bearer", "Bearer wrong", "Bearer \0ü", "Basic YTpi"])
def test_no_call_works_without_a_token_even_in_a_logged_in_browser(manager, header):
    headers = {"Authorization": header} if header else {}
    for path, methods in api.get_openapi_schema()["paths"].items():
        for method in methods:
            response = manager.generic(method, path.format(id=1, title_id=1), headers=headers)
            assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
            assert "token" in response.json()["detail"]


@pytest.mark.parametrize("path", ["docs", "openapi.json"])
def test_the_reference_needs_a_login_or_a_token(log_in, path):
    assert Client().get(f"/api/v1/{path}").status_code == call("wrong", path).status_code == 401
    assert call(create_token(make_user(Role.VIEWER), "x"), path).status_code == 200
    assert log_in(Role.VIEWER).get(f"/api/v1/{path}").status_code == 200


def test_a_token_follows_its_user():
    subscribe(make_title(), at="LAW")
    user = make_user(Role.CLERK)
    secret = create_token(user, "Kiosk")
    assert len(call(secret, "subscriptions").json()["results"]) == 1
    assert call(secret, "check-in", "POST").status_code == 422
    StaffProfile.objects.update(role=Role.VIEWER)
    user.profile.sublibraries.add(sublibrary("MAIN"))
    assert call(secret, "subscriptions").json()["results"] == []
    assert call(secret, "check-in", "POST").status_code == 403
    user.is_active = False
    user.save()
    assert call(secret).status_code == 401


def test_the_last_use_is_noted_every_five_minutes(time_machine):
    secret, noted = create_token(make_user(Role.VIEWER), "Kiosk"), []
    for _ in range(3):
        call(secret)
        noted.append(ApiToken.objects.get().last_used_at)
        time_machine.shift(timedelta(minutes=3))
    assert noted[0] == noted[1] < noted[2]


def test_a_token_is_shown_once_never_stored_and_revocable(log_in):
    client, url = log_in(Role.VIEWER), reverse("api_tokens")
    made = client.post(url, {"name": "<b>Kiosk</b>"})
    secret = made.context["secret"]
    assert secret in made.text and "<b>Kiosk" not in made.text
    assert "no-store" in made["Cache-Control"]
    assert secret not in client.get(url).text + repr(list(ApiToken.objects.values()))
    assert "already have a token" in client.post(url, {"name": "<b>Kiosk</b>"}).text
    assert call(secret).status_code == 200
    client.post(reverse("revoke_api_token"), {"token": ApiToken.objects.get().pk})
    assert call(secret).status_code == 401


def test_only_administrators_see_and_revoke_the_tokens_of_others(log_in):
    secret = create_token(make_user(Role.CLERK), "Kiosk")
    token, listed = ApiToken.objects.get(), reverse("admin:library_apitoken_changelist")
    revoke = {"action": "revoke", "_selected_action": token.pk}
    manager = log_in(Role.MANAGER)
    assert "Kiosk" not in manager.get(reverse("api_tokens")).text
    assert manager.post(reverse("revoke_api_token"), {"token": token.pk}).status_code == 404
    manager.post(listed, revoke)
    assert call(secret).status_code == 200
    administrator = log_in(Role.ADMINISTRATOR)
    for url in (listed, reverse("admin:library_apitoken_change", args=[token.pk])):
        page = administrator.get(url).text
        assert "Kiosk" in page and token.digest not in page
    administrator.post(listed, revoke)
    assert call(secret).status_code == 401


def test_the_command_prints_only_the_token():
    user, printed = make_user(Role.VIEWER), StringIO()
    call_command("create_token", user.username, "--name", "Catalogue", stdout=printed)
    assert call(printed.getvalue().strip()).status_code == 200
    assert user.api_tokens.get().name == "Catalogue"
    with pytest.raises(CommandError, match="no user 'nobody'"):
        call_command("create_token", "nobody")
    with pytest.raises(CommandError, match="--name: .* at most 100"):
        call_command("create_token", user.username, "--name", "x" * 101)
