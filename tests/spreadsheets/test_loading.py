import json
from datetime import date
from itertools import islice

import pytest
from django.template.loader import render_to_string

from library.models import Patron
from serials.exchange.spreadsheets.frequency_patterns import pattern_for
from serials.forms.sheets import SheetChoicesForm
from serials.models import Pattern, Period, RoutingList, Subscription, Title, Vendor
from serials.prediction import parse_pattern
from serials.services.exporting.spreadsheets import TEMPLATES, template
from tests.factories import form_data, make_title, open_year, patron, sublibrary, subscribe


def test_the_templates_import_cleanly(load):
    report = load(**{slug: template(slug) for slug in TEMPLATES})
    assert report.rejected == []
    assert +report.created == {
        "vendors": 1,
        "patrons": 2,
        "titles": 2,
        "subscriptions": 2,
        "periods": 2,
        "patterns": 2,
        "routing_lists": 1,
        "routing_members": 2,
    }
    assert len(open_year()) == 12 + 4


def test_like_rows_are_copies_and_a_rerun_keeps_edits(load):
    sheet = "Title,Vendor,Frequency,Branch\n" + "Tide Notes,Nord & Co,monthly,Law\n" * 2
    assert load(list=sheet).created["subscriptions"] == 2
    title = Title.objects.get()
    title.title = "Renamed"
    title.save()
    Vendor.objects.update(name="Renamed")
    Period.objects.update(sublibrary=sublibrary("MAIN"), starts_on=date(2020, 1, 1))
    Pattern.objects.all().delete()
    again = load(list=sheet)
    assert (+again.created, again.rejected, again.skipped["subscriptions"]) == ({}, [], 2)
    assert load(list=sheet.replace("Law", "Music", 1)).created["subscriptions"] == 1


def test_titles_are_matched_by_issn_then_number_then_words(load):
    by_issn = make_title("One", issn="0012-3455")
    by_number = make_title("Two", system_number="000000042")
    by_words = make_title("Die Küstenpost", language="ger")
    make_title("Twin"), make_title("Twin")
    report = load(
        list="Title,ISSN,System number\nTwo,123455,\nOne,,42\nDIE KUSTENPOST.,,\nTwin,,\n"
        "One,1234-5679,\nSlip,1234-5678,\n"
    )
    titles = [each.title for each in Subscription.objects.order_by("pk")]
    assert titles[:3] == [by_issn, by_number, by_words]
    assert titles[3].issn == "1234-5679"
    assert [each.reason[:22] for each in report.rejected] == [
        "Title “Twin”: Several ",
        "ISSN “1234-5678”: This",
    ]


def test_rows_with_one_copy_number_are_its_periods(load):
    sheet = "Title,Copy,From,To\nTide,3,2025,2025\nTide,3,2026,\nTide,3,2027,\n"
    assert "overlap" in load(list=sheet).rejected[0].reason
    assert list(Subscription.objects.get(copy_number=3).periods.values_list("ends_on")) == [
        (date(2025, 12, 31),),
        (None,),
    ]
    assert +load(list=sheet).created == {}


@pytest.mark.parametrize(
    ("code", "volume", "number", "day", "second"),
    [
        ("m", 5, 12, date(2027, 12, 10), ("6", "1", date(2028, 1, 10))),
        ("m", 5, 3, None, ("5", "4", date(2027, 4, 1))),
        ("m", 5, None, date(2027, 7, 1), ("5", "8", date(2027, 8, 1))),
        ("q", 9, 133, date(2027, 2, 1), ("9", "134", date(2027, 5, 1))),
        ("w", 2, 52, date(2027, 12, 24), ("2", "53", date(2027, 12, 31))),
        ("a", 40, None, date(2027, 6, 1), ("41", None, date(2028, 6, 1))),
        ("m", None, 812, date(2027, 6, 1), ("813", None, date(2027, 7, 1))),
        ("b", None, 6, date(2027, 11, 1), ("2028", "1", date(2028, 1, 1))),
    ],
)
def test_a_frequency_becomes_a_pattern(code, volume, number, day, second):
    text, start = pattern_for(code, volume, number, day, 2027)
    _first, issue = islice(parse_pattern(text).issues(start), 2)
    values = dict(issue.subfields)
    assert (values["a"], values.get("b"), issue.date) == second


def test_an_unknown_frequency_keeps_the_subscription(load):
    report = load(list="Title,Frequency\nTide,when the moon is full\n")
    assert (report.created["subscriptions"], report.created["patterns"]) == (1, 0)
    assert "needs a pattern" in report.notes[0]


def test_patrons_without_ids(load):
    sheet = "Vorname;Name;Raum\nAda;Reed;1\nAda;Reed;2\nBen;Ash;3\n"
    patron("B1", name="Ben Ash")
    assert load(list=sheet).created["patrons"] == 2
    Patron.objects.filter(name="Reed, Ada").update(name="Renamed")
    assert +load(list=sheet).created == {}


def test_routing_lists_by_name_order_and_leader(load):
    subscribe(make_title("Tide", issn="0012-3455"))
    patron("0042", name="Reed, Ada")
    sheet = (
        "ISSN,List,Member ID,Member,Order,Leader,Days\n123455,Lab,,Ben Ash,30,,4\n"
        "123455,Lab,42,,10,ja,4\n123455,Lab,,Cy Elm,20,nein,4\n123455,Office,,Di Oak,,,\n"
        "123455,Office,,ada reed,,,\n123455,Office,99,,,,\n"
    )
    assert [each.position for each in load(list=sheet).rejected] == [6, 7]
    lab, office = RoutingList.objects.all()
    assert [each.patron.name for each in lab.members.all()] == ["Reed, Ada", "Cy Elm", "Ben Ash"]
    assert (lab.leader.code, lab.days_per_member, office.leader.name) == ("0042", 4, "Di Oak")
    assert +load(list=sheet).created == {}


def answered(report, **changes):
    sheets = json.loads(json.dumps(report.sheets))
    form = SheetChoicesForm(None, sheets=sheets)
    assert form.has_open_questions
    assert 'for="id_sheet0_kind"' in render_to_string("importing/sheets.html", {"sheet_form": form})
    return SheetChoicesForm(form_data(form, **changes), sheets=sheets)


def test_staff_map_a_table_that_matches_nothing(load):
    sheet = "Blatt,Wann,ISSN\nTide,01/02/2027,0012-3455\n"
    first = load(list=sheet)
    assert "match no kind" in first.rejected[0].reason
    mapping = {"sheet0_column0": "title.title", "sheet0_column1": "period.starts_on"}
    form = answered(first, sheet0_kind="subscriptions", **mapping)
    assert form.is_valid()
    form = answered(load(form.choices(), list=sheet), sheet0_date_order="dmy")
    assert form.is_valid()
    last = load(form.choices(), list=sheet)
    assert periods_start() == [("Tide", "0012-3455", date(2027, 2, 1))]
    assert not SheetChoicesForm(None, sheets=last.sheets).has_open_questions


def periods_start():
    return list(Title.objects.values_list("title", "issn", "subscriptions__periods__starts_on"))


def test_a_sheet_can_be_left_out_but_no_column_read_twice(load):
    report = load(list="A,B\n1,2\n")
    twice = {"sheet0_column0": "patron.name", "sheet0_column1": "patron.name"}
    assert list(answered(report, sheet0_kind="patrons", **twice).errors) == ["sheet0_column1"]
    form = answered(report, sheet0_kind="none")
    assert form.is_valid()
    assert load(form.choices(), list="A,B\n1,2\n").rejected == []
