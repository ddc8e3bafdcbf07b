import re
from datetime import timedelta
from threading import Barrier

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from library.models import ApiToken, Role, Submission
from serialdesk import submissions
from serialdesk.submissions import middleware
from serials.models import ImportJob, Item, Title
from serials.services.check_in import check_in, take_back
from tests.factories import MONTHLY, make_title, open_year, subscribe, vendor
from tests.races import at_once
from tests.submissions.pages import form_with, forms_of, main_form

ADD = "/titles/add/"


@pytest.fixture
def form(manager):
    return main_form(manager.get(ADD))


@pytest.fixture
def items(manager):
    mailed = vendor(send_type="email", email="claims@vendor.example")
    subscribe(make_title(pattern=MONTHLY), vendor=mailed)
    return open_year()


def check_in_form(client, item):
    forms = forms_of(client.get(item.title.get_absolute_url()))
    return next(each for each in forms if each.address == reverse("check_in_item"))


def everything_stored():
    return repr(list(Submission.objects.values()))


def test_a_repeat_shows_the_first_result(manager, form):
    first = form.send(manager, title="Tides", follow=True)
    second = form.send(manager, title="Tides", follow=True)
    assert Title.objects.count() == 1
    assert second.redirect_chain == first.redirect_chain
    assert "Title saved." in second.text
    assert "was not done twice" in second.text


def test_a_double_click_shows_its_receipt_once_with_a_working_undo(manager, items):
    form = check_in_form(manager, items[0])
    form.send(manager, item=items[0].pk)
    page = form.send(manager, item=items[0].pk, follow=True)
    assert page.text.count("Checked in:") == 1
    replayed = form.send(manager, item=items[0].pk, follow=True)
    (token,) = form_with(replayed, "item").values["csrfmiddlewaretoken"]
    assert len(token) == 64
    assert not re.search(r'csrfmiddlewaretoken" value="\w', everything_stored())


def test_changed_values_save_nothing_and_offer_to_edit_or_add(manager, form):
    form.send(manager, title="Tides")
    page = form.send(manager, title="<Tides> Weekly")
    assert Title.objects.get().title == "Tides"
    assert "Title: Tides" in page.text
    assert "&lt;Tides&gt; Weekly" in page.text
    assert reverse("edit_title", args=[Title.objects.get().pk]) in page.text
    for _click in range(2):
        main_form(page).send(manager)
    assert sorted(Title.objects.values_list("title", flat=True)) == ["<Tides> Weekly", "Tides"]


def test_an_invalid_form_may_be_corrected_and_then_counts_as_the_same(manager, form):
    corrected = main_form(form.send(manager, title="Tides", issn="1"))
    assert not Submission.objects.exists()
    corrected.send(manager, issn="")
    form.send(manager, title="Tides")
    assert Title.objects.count() == 1


def test_a_refused_action_may_be_sent_again(manager, items):
    form = check_in_form(manager, items[0])
    arrived = check_in(items[0])
    form.send(manager, item=arrived.pk)
    take_back(arrived)
    form.send(manager, item=arrived.pk)
    assert Item.objects.filter(state="arrived").count() == 1


def test_each_row_of_a_form_is_an_action_of_its_own(manager, items):
    form = check_in_form(manager, items[0])
    for item in items[:2]:
        form.send(manager, item=item.pk)
    assert Item.objects.filter(state="arrived").count() == 2


def test_a_fresh_page_may_repeat_an_action(manager):
    for _time in range(2):
        main_form(manager.get(ADD)).send(manager, title="Tides")
    assert Title.objects.count() == 2


def test_a_post_without_a_key_is_not_recorded(manager):
    for _time in range(2):
        manager.post(ADD, {"title": "Tides"})
    assert Title.objects.count() == 2
    assert not Submission.objects.exists()


def test_a_preview_is_no_submission_and_leads_to_the_same_keys(manager, items):
    form = form_with(manager.get(reverse("claims")), "ticked")
    first, second = (main_form(form.send(manager)) for _time in range(2))
    assert not Submission.objects.exists()
    assert first.values["form_key"] == second.values["form_key"]


def test_a_new_tokens_secret_is_neither_stored_nor_shown_again(manager):
    form = form_with(manager.get(reverse("api_tokens")), "name")
    secret = form.send(manager, name="Kiosk").context["secret"]
    assert secret not in form.send(manager, name="Kiosk", follow=True).text
    assert secret not in everything_stored()
    assert ApiToken.objects.count() == 1


def test_a_password_is_compared_but_not_stored(log_in):
    client = log_in(Role.ADMINISTRATOR)
    form = form_with(client.get(reverse("admin:auth_user_add")), "username")

    def add(password):
        return form.send(client, username="ada", password1=password, password2=password)

    assert add("tide-table-9").status_code == 302
    assert add("tide-table-9").status_code == 302
    other = add("tide-table-8")
    assert other.status_code == 409
    assert "tide-table" not in other.text + everything_stored()
    assert User.objects.get(username="ada").check_password("tide-table-9")


def test_an_upload_is_compared_by_its_content(manager):
    form = main_form(manager.get(reverse("import")))

    def upload(content):
        return form.send(manager, files=SimpleUploadedFile("titles.csv", content))

    assert upload(b"Title\nTides\n").url == upload(b"Title\nTides\n").url
    assert "The file must be chosen again." in upload(b"Title\nWaves\n").text
    assert ImportJob.objects.count() == 1


def test_a_repeat_after_the_server_died_changes_nothing(manager, form, time_machine):
    form.send(manager, title="Tides")
    Submission.objects.update(result=None)
    time_machine.shift(timedelta(minutes=2))
    assert "Check what came of it." in form.send(manager, title="Tides", follow=True).text
    assert Title.objects.count() == 1


def test_old_submissions_are_forgotten(manager, form, time_machine):
    form.send(manager, title="Tides")
    submissions.forget_old()
    assert Submission.objects.exists()
    time_machine.shift(timedelta(days=8))
    submissions.forget_old()
    assert not Submission.objects.exists()


def together(client, form, **typed):
    def send():
        own = Client()
        own.cookies.update(client.cookies)
        return form.send(own, **typed)

    return at_once(send, send, send)


@pytest.mark.django_db(transaction=True)
def test_claims_sent_at_the_same_moment_mail_once(manager, items, smtp):
    page = manager.get(reverse("item_claims", args=[items[0].title_id, items[0].pk]))
    answers = together(manager, main_form(page))
    assert len(smtp.received) == 1
    assert len({answer.url for answer in answers}) == 1


@pytest.mark.django_db(transaction=True)
def test_the_database_stops_a_repeat_that_began_before_the_first_had_saved(
    manager, form, monkeypatch
):
    all_have_looked, recorder = Barrier(3), middleware.Recorder

    def wait_for_the_others(sent):
        all_have_looked.wait(30)
        return recorder(sent)

    monkeypatch.setattr(middleware, "Recorder", wait_for_the_others)
    answers = together(manager, form, title="Tides")
    onward = reverse("add_subscription", args=[Title.objects.get().pk])
    assert [answer.url for answer in answers] == [onward] * 3


def test_a_changed_repeat_lists_only_what_staff_typed(manager, form):
    form.send(manager, title="Tides", shown_start="1", issues_here="ask")
    changed = form.send(manager, title="Tide Tables", shown_start="2", issues_here="move")
    assert changed.context["differences"] == [("Title", "Tides", "Tide Tables")]
