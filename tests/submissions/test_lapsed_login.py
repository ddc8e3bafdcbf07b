import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from library.models import Role
from serials.models import Title
from tests.every_page import populate, urls
from tests.factories import PASSWORD, make_user
from tests.submissions.pages import form_with, forms_of, main_form

ADD = "/titles/add/"


@pytest.fixture
def user(db, today):
    return make_user(Role.MANAGER)


@pytest.fixture
def browser(user):
    client = Client(enforce_csrf_checks=True)
    client.force_login(user)
    return client


def lapse():
    Session.objects.all().delete()


def log_in_at(client, url, user):
    form = main_form(client.get(url))
    return form.send(client, username=user.username, password=PASSWORD, follow=True)


def test_a_form_comes_back_after_the_login_and_is_saved_once(browser, user):
    form = main_form(browser.get(ADD))
    lapse()
    page = log_in_at(browser, form.send(browser, title="Tides").url, user)
    assert page.redirect_chain == [(ADD, 302)]
    assert not Title.objects.exists()
    for _click in range(2):
        form_with(page, "title").send(browser)
    assert Title.objects.get().title == "Tides"


def test_what_was_saved_before_the_lapse_is_not_saved_again(browser, user):
    form = main_form(browser.get(ADD))
    form.send(browser, title="Tides")
    lapse()
    page = log_in_at(browser, form.send(browser, title="Tides").url, user)
    form_with(page, "title").send(browser)
    assert Title.objects.count() == 1


def test_a_form_outlives_a_login_in_another_tab(browser, user):
    form = main_form(browser.get(ADD))
    lapse()
    log_in_at(browser, "/login/", user)
    page = form.send(browser, title="Tides", follow=True)
    assert not Title.objects.exists()
    form_with(page, "title").send(browser)
    assert Title.objects.get().title == "Tides"


def test_a_tab_at_the_login_goes_on_after_a_login_in_another(browser, user):
    lapse()
    waiting = main_form(browser.get(f"/login/?next={ADD}"))
    log_in_at(browser, "/login/", user)
    assert waiting.send(browser).url == ADD
    assert browser.get(waiting.page).url == ADD


def test_another_user_does_not_get_the_form(browser):
    form = main_form(browser.get(ADD))
    lapse()
    page = log_in_at(browser, form.send(browser, title="Tides").url, make_user(Role.MANAGER))
    assert "Tides" not in page.text
    assert form.send(browser, title="Tides").status_code == 403
    token = main_form(page).values["csrfmiddlewaretoken"]
    assert form.send(browser, title="Tides", csrfmiddlewaretoken=token).status_code == 403
    assert not Title.objects.exists()


@pytest.mark.parametrize(
    "forged",
    [
        {"headers": {"Origin": "https://elsewhere.example"}},
        {"headers": {"Sec-Fetch-Site": "cross-site"}},
        {"form_key": "a//1:b:unsigned"},
    ],
)
def test_nothing_is_kept_from_another_site(browser, forged):
    form = main_form(browser.get(ADD))
    assert form.send(browser, title="Tides", csrfmiddlewaretoken="", **forged).status_code == 403
    assert "Tides" not in browser.get(ADD).text


def test_an_upload_asks_for_its_file_again(browser, user):
    form = main_form(browser.get("/import/"))
    lapse()
    answer = form.send(browser, files=SimpleUploadedFile("titles.csv", b"Title\nTides\n"))
    page = log_in_at(browser, answer.url, user)
    assert "The file must be chosen again." in page.text
    assert "Do it now" not in page.text


def test_no_password_is_kept(browser):
    form = forms_of(browser.get("/password/"))[-1]
    lapse()
    form.send(browser, old_password=PASSWORD, new_password1="tide-table-9")
    (kept,) = browser.session["unsent_forms"]
    assert kept["values"] == {}


def test_no_address_shows_a_405(manager):
    assert [name for name, url in urls(populate()) if manager.get(url).status_code == 405] == []
