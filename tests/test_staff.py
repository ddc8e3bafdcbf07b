import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from library.models import Role, StaffProfile, Sublibrary
from serials.models import Item
from tests.factories import MONTHLY, make_title, make_user, open_year, sublibrary, subscribe

pytestmark = pytest.mark.django_db


@pytest.fixture
def law_item():
    subscribe(make_title(pattern=MONTHLY), at="LAW")
    return open_year()[0]


@pytest.mark.parametrize(
    ("role", "limit", "status"),
    [
        (Role.VIEWER, [], 403),
        (Role.CLERK, ["MAIN"], 404),
        (Role.CLERK, ["LAW"], 302),
        (Role.CLERK, [], 302),
    ],
)
def test_checking_in_needs_the_role_and_the_sublibrary(log_in, law_item, role, limit, status):
    response = log_in(role, *limit).post(reverse("check_in_item"), {"item": law_item.pk})
    assert response.status_code == status
    assert Item.objects.filter(state="arrived").count() == (status == 302)


def test_the_top_bar_filter_narrows_lists_but_never_widens_them(log_in, law_item):
    subscribe(law_item.title, starts_on="2028-01-01")
    open_year(2028)

    def shown(client, code):
        client.post(reverse("choose_sublibraries"), {"sublibrary": sublibrary(code).pk})
        page = client.get(law_item.title.get_absolute_url()).context["items"]
        return {item.sublibrary.code for item in page}

    assert shown(log_in(Role.VIEWER), "LAW") == {"LAW"}
    assert shown(log_in(Role.VIEWER, "MAIN"), "LAW") == {"MAIN"}


@pytest.mark.parametrize(("role", "is_admin"), [(Role.ADMINISTRATOR, True), (Role.VIEWER, False)])
def test_the_role_decides_who_may_configure(log_in, role, is_admin):
    account = {"username": "new", "password1": "long-and-odd", "password2": "long-and-odd"}
    inline = {"profile-TOTAL_FORMS": 1, "profile-INITIAL_FORMS": 0, "profile-0-role": role.value}
    log_in(Role.ADMINISTRATOR).post(reverse("admin:auth_user_add"), account | inline)
    user = User.objects.get(username="new")
    assert (user.profile.role, user.is_staff, user.is_superuser) == (role, is_admin, is_admin)


def test_a_sublibrary_that_limits_staff_cannot_be_deleted(log_in):
    make_user(Role.CLERK, "LAW")
    url = reverse("admin:library_sublibrary_delete", args=[sublibrary("LAW").pk])
    log_in(Role.ADMINISTRATOR).post(url, {"post": "yes"})
    assert Sublibrary.objects.filter(code="LAW").exists()


@pytest.mark.parametrize(
    "their_change",
    [
        lambda user: User.objects.filter(pk=user.pk).update(is_active=False),
        lambda user: StaffProfile.objects.filter(user=user).update(role=Role.VIEWER),
        lambda user: user.profile.sublibraries.add(sublibrary("LAW")),
    ],
    ids=["account", "role", "sublibraries"],
)
def test_an_account_form_warns_once_of_someone_elses_change(log_in, their_change):
    client, user = log_in(Role.ADMINISTRATOR), make_user(Role.CLERK)
    url = reverse("admin:auth_user_change", args=[user.pk])
    mine = {
        "username": "renamed",
        "is_active": "on",
        "profile-TOTAL_FORMS": 1,
        "profile-INITIAL_FORMS": 1,
        "profile-0-id": user.profile.pk,
        "profile-0-role": Role.CLERK.value,
    }

    def save_from(page):
        return client.post(url, mine | {"seen": page.context["adminform"].form["seen"].value()})

    opened = client.get(url)
    their_change(user)
    warned = save_from(opened)
    assert "Someone else has changed this" in warned.text
    assert not User.objects.filter(username="renamed").exists()
    save_from(warned)
    assert User.objects.filter(username="renamed").exists()
