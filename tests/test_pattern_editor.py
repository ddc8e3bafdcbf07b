from datetime import date

import pytest
from django.urls import reverse

from library.models import Role
from serials.frequencies import frequency_code
from serials.models import (
    Claim,
    HoldingsEntry,
    Issue,
    Item,
    Pattern,
    PatternTemplate,
    Schedule,
    StartingPoint,
    Title,
)
from serials.pattern_templates import BUILT_IN
from serials.prediction import parse_pattern
from serials.prediction.questions import adopt_template
from serials.services import suggestions
from serials.services.check_in import check_in
from tests.factories import MONTHLY, form_data, make_title, messages_of, open_year, subscribe

pytestmark = pytest.mark.django_db


def edit(client, url, live=False, **changes):
    data = form_data(client.get(url).context["form"], **changes)
    return client.post(url, data, headers={"HX-Request": "true"} if live else {})


def add_url(title):
    return reverse("add_pattern", args=[title.pk])


@pytest.mark.parametrize("key", BUILT_IN)
def test_every_template_predicts_without_a_warning(key, today):
    text, start = adopt_template(BUILT_IN[key][1], "", "", today)
    assert parse_pattern(text).cycle(start).issues
    assert parse_pattern(text).warnings(start) == []


def test_a_library_template_is_offered(manager, today):
    own = PatternTemplate.objects.create(name="Ours", text="$a Heft $i (year) $w a")
    edit(manager, add_url(make_title()), template=f"own-{own.pk}")
    assert Pattern.objects.get().text == own.text


def test_the_preview_saves_nothing_and_fills_in_the_other_side(manager, today):
    url = add_url(make_title())
    sync = edit(manager, url, live=True, text=MONTHLY + " $y om08").context["sync"]
    assert sync["values"]["skipped_months"] == ["08"]
    assert "text" not in sync["values"]
    assert not Pattern.objects.exists()


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"frequency": ""}, "frequency"),
        ({"next_number": ""}, "next_number"),
        ({"skipped_days": "31 February"}, "skipped_days"),
        ({"text": "nonsense"}, "text"),
        ({"start": "$a 1 $b 1 $i 2027 $j 01 $9 4"}, "start"),
    ],
)
def test_an_error_is_shown_at_its_field(manager, today, changes, field):
    assert field in edit(manager, add_url(make_title()), **changes).context["form"].errors
    assert not Pattern.objects.exists()


def test_a_numeric_frequency_survives_the_questions(manager):
    text = "$a no. $i (year) $j (month) $w 4 $y pm03,06,08,12"
    title = make_title(pattern=text, start="$a 1 $i 2027 $j 03")
    edit(
        manager, reverse("edit_pattern", args=[title.pk, title.patterns.get().pk]), next_number="9"
    )
    assert (Pattern.objects.get().text, StartingPoint.objects.get().text) == (
        text,
        "$a 9 $i 2027 $j 03",
    )


def test_subfield_9_gives_a_subscription_its_own_start(manager, today):
    title = make_title(pattern=MONTHLY)
    copy = subscribe(title)
    url = reverse("edit_pattern", args=[title.pk, title.patterns.get().pk])
    edit(manager, url, start="$a 5 $b 7 $i 2027 $j 07 $9 00001")
    assert copy.starts.get().text == "$a 5 $b 7 $i 2027 $j 07"
    assert StartingPoint.objects.count() == 2


def test_a_schedule_converts_and_is_never_beside_a_pattern(manager, today):
    title = make_title()
    subscribe(title)
    Schedule.objects.create(title=title, year="2027", volume="4", first_date=date(2027, 1, 5))
    manager.post(reverse("convert_schedule", args=[title.pk]))
    assert not Schedule.objects.exists()
    assert [item.issue_date for item in open_year()] == [
        date(2027, month, 5) for month in range(1, 13)
    ]

    refused = edit(manager, reverse("edit_schedule", args=[title.pk]))
    assert "has a pattern" in refused.context["form"].non_field_errors()[0]


def test_a_schedule_with_no_equal_pattern_stays(manager):
    title = make_title()
    Schedule.objects.create(title=title, year="2027", volume="N.F.", first_date=date(2027, 1, 5))
    response = manager.post(reverse("convert_schedule", args=[title.pk]))
    assert "No pattern gives" in messages_of(response)[0]
    assert Schedule.objects.exists()


@pytest.fixture
def restart_url(today):
    title = make_title(pattern=MONTHLY)
    subscribe(title)
    items = open_year()
    check_in(items[7])
    Claim.objects.create(item=items[9], number=1)
    pattern = reverse("edit_pattern", args=[title.pk, title.patterns.get().pk])
    return f"{pattern}?restart={items[6].issue_id}"


def months():
    return [item.issue.values["j"] for item in Item.objects.in_issue_order()]


def test_a_restart_is_shown_first_and_spares_arrived_and_claimed_items(manager, restart_url):
    before = list(Item.objects.values_list("pk", flat=True))
    change = {"combined_months": ["11"], "double_numbers": True}
    shown = edit(manager, restart_url, **change).context["replacement"]
    assert [line[1] for line in shown.added] == ["v.5:no.11/12 (2027:Nov./Dec.)"]
    assert (len(shown.removed), len(shown.untouched)) == (2, 2)
    assert sorted(Item.objects.values_list("pk", flat=True)) == sorted(before)
    assert Pattern.objects.get().text == MONTHLY

    edit(manager, restart_url, expected_items="replace", **change)
    assert months() == [f"{month:02}" for month in range(1, 11)] + ["11/12"]
    assert Item.objects.filter(pk__in=before).count() == 8
    assert StartingPoint.objects.get().text.startswith("$a 6 $b 1 ")


def test_a_restart_cannot_reach_into_another_sublibrary(log_in, restart_url):
    response = edit(
        log_in(Role.MANAGER, "LAW"), restart_url, frequency="b", expected_items="replace"
    )
    assert "cannot work in" in response.context["form"].non_field_errors()[0]
    assert len(months()) == 12


def best_for(title):
    return next(
        suggestions.suggest(suggestions.with_evidence(Title.objects.filter(pk=title.pk)).get())
    )


def test_a_suggestion_comes_from_the_issues_checked_in(today):
    title = make_title(pattern=MONTHLY, start="$a 3 $b 1 $i 2025 $j 01")
    subscribe(title, starts_on=date(2025, 1, 1))
    for item in open_year(2026):
        check_in(item)
    best = best_for(title)
    assert (best.next_issue, best.doubt) == ("v.5:no.1 (2027:Jan.)", "")


def test_the_worklist_accepts_suggestions_in_bulk(manager, today):
    held, stated, unknown = make_title("A"), make_title("B", frequency="Quarterly"), make_title("C")
    pattern = Pattern.objects.create(
        title=held, text="$a no. $i (year) $j (season)", needs_attention=True
    )
    for n in range(8):
        HoldingsEntry.objects.create(
            pattern=pattern, sequence=n, text=f"$a {n + 1} $i {2025 + n // 4} $j {21 + n % 4}"
        )
    rows = manager.get(reverse("pattern_worklist")).context["rows"]
    assert [each and each.next_issue for _title, each in rows] == [
        "no.9 (2027:Spring)",
        "2027:Jan.",
        None,
    ]
    assert rows[1][1].doubt

    manager.post(reverse("accept_suggestions"), {"title": [held.pk, stated.pk, unknown.pk]})
    assert list(suggestions.without_prediction()) == [unknown]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Monthly (except Aug.)", "m"),
        ("Semi-annual,", "f"),
        ("4 no. a year", "q"),
        ("6x ročně", "b"),
        ("Vierteljährlich", "q"),
        ("2 per month", ""),
        ("Varies", ""),
    ],
)
def test_frequencies_are_read_from_words(text, code):
    assert frequency_code(text) == code


def test_a_restart_warns_of_a_number_that_an_arrived_issue_has(manager, restart_url):
    shown = edit(manager, restart_url, skipped_months=["08"]).context["replacement"]
    assert [line[1] for line in shown.clashes] == ["v.5:no.8 (2027:Sept.)", "v.5:no.10 (2027:Nov.)"]


def test_an_incomplete_pattern_opens_with_what_the_record_says(manager):
    title = make_title(frequency="Annual")
    pattern = Pattern.objects.create(title=title, text="$a v. $i (year)", needs_attention=True)
    edit(manager, reverse("edit_pattern", args=[title.pk, pattern.pk]), next_number="40")
    assert (Pattern.objects.get().text, StartingPoint.objects.get().text) == (
        "$a v. $i (year) $w a",
        "$a 40 $i 2027",
    )


def offered(client, title):
    initial = client.get(add_url(title)).context["form"].initial
    return next(parse_pattern(initial["text"]).issues(initial["start"])).description


@pytest.mark.parametrize(
    ("arrived", "first"), [([], "Jg.5:Heft 1 (2027:Jan.)"), ([0, 5], "Jg.5:Heft 7 (2027:July)")]
)
def test_a_new_pattern_starts_where_the_title_is(manager, today, arrived, first):
    title = make_title(pattern=MONTHLY.replace("$a v. $b no.", "$a Jg. $b Heft"))
    subscribe(title)
    items = open_year()
    for place in arrived:
        check_in(items[place])
    assert offered(manager, title) == first


def test_a_new_pattern_starts_after_a_schedules_latest_arrival(manager, today):
    title = make_title()
    subscribe(title)
    Schedule.objects.create(title=title, year="2027", volume="4", first_date=date(2027, 1, 5))
    check_in(open_year()[1])
    assert offered(manager, title) == "Vol. 4, no. 3 (2027)"


@pytest.mark.parametrize(
    ("values", "first"),
    [
        ({"a": "8", "b": "3", "i": "2027", "j": "03"}, "v.8:no.4 (2027:Apr.)"),
        ({"a": "204", "i": "2027", "j": "21"}, "no.205 (2027:Summer)"),
        ({"a": "17"}, "no.18"),
    ],
)
def test_a_first_pattern_starts_after_the_only_arrival(manager, today, values, first):
    title = make_title(pattern=MONTHLY)
    subscribe(title)
    check_in(item := open_year()[0])
    Issue.objects.filter(pk=item.issue_id).update(values=values, predicted=False)
    Pattern.objects.all().delete()
    assert offered(manager, title) == first


def test_an_unknown_region_is_shown_at_its_question(manager, today):
    answers = {"frequency": "d", "holiday_country": "DE", "holiday_region": "Tirol"}
    errors = edit(manager, add_url(make_title()), **answers).context["form"].errors
    assert "BY" in errors["holiday_region"][0]
