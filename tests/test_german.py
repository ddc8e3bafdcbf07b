import gettext
import re
from datetime import date

import pytest
from babel.messages.pofile import read_po
from django.conf import settings
from django.urls import reverse

from serials.models import Period
from serials.services import claims
from serials.services.check_in import check_in
from tests.factories import MONTHLY, make_title, open_year, route, submit, subscribe, vendor

CATALOGUE = settings.LOCALE_PATHS[0] / "de/LC_MESSAGES"


def placeholders(text):
    return sorted(re.findall(r"%\(\w+\)[sd]|\{\w+\}|</?a\b", text))


def test_every_string_is_translated_with_its_placeholders_and_compiled():
    with (
        (CATALOGUE / "django.po").open("rb") as source,
        (CATALOGUE / "django.mo").open("rb") as built,
    ):
        messages, compiled = (
            [each for each in read_po(source) if each.id],
            gettext.GNUTranslations(built),
        )
    assert len(messages) > 500
    for message in messages:
        english, german = (
            (message.id[0], message.string[0])
            if message.pluralizable
            else (message.id, message.string)
        )
        assert german and not message.fuzzy, english
        assert placeholders(german) == placeholders(english), english
        found = (
            compiled.pgettext(message.context, english)
            if message.context
            else compiled.gettext(english)
        )
        assert found == german, english


@pytest.fixture
def german(manager):
    manager.post(reverse("set_language"), {"language": "de"})
    return manager


@pytest.mark.parametrize("typed", ["1.7.2027", "01.07.27", "2027-07-01"])
def test_dates_are_typed_and_shown_the_german_way(german, typed):
    period = subscribe(make_title()).periods.get()
    url = reverse("edit_period", args=[period.subscription.title_id, period.pk])
    submit(german, url, ends_on=typed, price="12,50")
    assert (Period.objects.get().ends_on, float(Period.objects.get().price)) == (
        date(2027, 7, 1),
        12.5,
    )
    assert 'value="01.07.2027"' in german.get(url).text


def test_slips_are_german_for_german_staff(german):
    route(subscribe(make_title(pattern=MONTHLY)), "A")
    check_in(open_year()[0])
    page = german.get(reverse("slips")).text
    assert ("Umlauf" in page, "18.03.2027" in page, "Pass on" in page) == (True, True, False)


def test_a_letter_follows_the_vendors_language_not_the_staffs(db, today):
    subscribe(make_title(pattern=MONTHLY), vendor=vendor(language="de"))
    letter = claims.claim_item(open_year()[0])
    assert ("Reklamation" in letter.subject, "Copies" in letter.text) == (True, False)
