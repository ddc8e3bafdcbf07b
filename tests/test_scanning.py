from datetime import date, timedelta

import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st
from stdnum import ean

from library.models import Role
from serials.models import Item, Title
from serials.scans import Scan, read_scan
from serials.services.check_in import check_in
from tests.factories import MONTHLY, make_title, open_year, reloaded, subscribe

ISSN, COVER = "1234-5679", "9771234567003"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("9770307175237 09", Scan("0307-1758", "9770307175", "09", 3)),
        ("]E3977030717523700123", Scan("0307-1758", "9770307175", "00123", 3)),
        ("07447003462904", Scan(cover_code="0074470034629", add_on="04")),
        ("4190102109254", Scan(cover_code="41901021")),
        ("issn 1537002x", Scan("1537-002X")),
        (
            "0095-4403(199502/03)21:3<>1.0.TX;2-Z",
            Scan("0095-4403", numbering=("21", "3"), chronology=(1995, 2)),
        ),
        (
            "0363-0277(19950315)120:5<32:iaa>2.0.tx;2-0",
            Scan("0363-0277", numbering=("120", "5"), chronology=(1995, 3, 15)),
        ),
        (
            "0066-4200(1990)25<>1.0.TX;2-T",
            Scan("0066-4200", numbering=("25",), chronology=(1990,), check_failed=True),
        ),
        (
            "9876-5432(199109/10)3:9/10+;1-H",
            Scan("9876-5432", numbering=("3", "9/10"), chronology=(1991, 9), is_extra=True),
        ),
        ("9770307175238", None),
        ("harbour review", None),
    ],
)
def test_codes_are_read(text, expected):
    assert read_scan(text) == expected


@given(
    st.text() | st.from_regex(r"[0-9]{4}-?[0-9]{3}[0-9X][0-9()/:<>;+*.A-Z#-]{0,40}", fullmatch=True)
)
def test_any_text_is_a_scan_or_none(text):
    scan = read_scan(text)
    assert scan is None or scan.issn or scan.cover_code


@pytest.fixture
def title(db, today):
    made = make_title(pattern=MONTHLY, issn=ISSN)
    subscribe(made)
    check_in(open_year()[0], on=date(2027, 1, 8))
    return made


@pytest.fixture
def scan(log_in):
    client = log_in(Role.CLERK)
    return lambda code="", **answer: client.post(
        reverse("scan"), {"code": code, **answer}, follow=True
    )


def arrived_today():
    return [
        item.issue.values["b"]
        for item in Item.objects.filter(arrived_on=date(2027, 3, 15)).in_issue_order()
    ]


def likeliest(response):
    return response.context["finding"].likeliest


@pytest.mark.parametrize("code", [ISSN, COVER, "harbour"])
def test_a_code_that_names_only_the_title_preselects_the_next_issue(title, scan, code):
    assert likeliest(scan(code)).issue.values["b"] == "2"
    assert arrived_today() == []


@pytest.mark.parametrize(
    "code", [f"{ISSN}(202703)5:3;1-0", f"{ISSN}(202703);1-0", f"{ISSN}()5:03;1-0"]
)
def test_a_sici_checks_in_with_no_click_and_a_bounce_takes_nothing_more(title, scan, code):
    assert "Checked in:" in scan(code).text
    assert "is not expected: Arrived" in scan(code).text
    assert arrived_today() == ["3"]


def test_a_sici_with_a_wrong_check_character_or_year_is_not_trusted(title, scan):
    assert "check character" in scan(f"{ISSN}(202703)5:3<>1.0.TX;2-#").text
    assert "No issue here matches" in scan(f"{ISSN}(202603)5:3;1-0").text
    assert arrived_today() == []


def test_an_item_barcode_checks_its_item_in(title, scan):
    item = Item.objects.get(issue__values__b="7")
    item.barcode = "AB-7"
    item.save()
    scan("ab7")
    assert arrived_today() == ["7"]


def test_an_add_on_is_trusted_only_once_confirmed(title, scan):
    asked = scan(f"{COVER}03")
    assert (likeliest(asked).issue.values["b"], asked.context["meaning"], arrived_today()) == (
        "3",
        ["number"],
        [],
    )
    scan(asked=f"{COVER}03", item=likeliest(asked).pk, add_on="number")
    scan(f"{COVER}04")
    assert arrived_today() == ["3", "4"]


def test_a_meaning_that_does_not_fit_the_chosen_item_is_not_learned(title, scan):
    scan(asked=f"{COVER}03", item=Item.objects.get(issue__values__b="2").pk, add_on="number")
    assert (arrived_today(), reloaded(title).add_on) == (["2"], "")


def test_a_bounce_does_not_take_the_second_copy_but_a_later_scan_does(db, scan, time_machine):
    title = make_title(pattern=MONTHLY, issn=ISSN, add_on="month")
    subscribe(title), subscribe(title)
    open_year()
    scan(item=likeliest(scan(f"{COVER}03")).pk)
    assert "a moment ago" in scan(f"{COVER}03").text
    assert arrived_today() == ["3"]
    time_machine.shift(timedelta(seconds=10))
    scan(f"{COVER}03")
    assert arrived_today() == ["3", "3"]


def test_an_add_on_that_fits_two_awaited_years_asks(db, scan):
    title = make_title(pattern=MONTHLY, start="$a 4 $b 1 $i 2026 $j 01", issn=ISSN, add_on="month")
    subscribe(title, starts_on=date(2026, 1, 1))
    open_year()
    assert likeliest(scan(f"{COVER}03")).issue.values["i"] == "2027"
    assert arrived_today() == []


def test_a_dailys_variant_digit_gives_the_weekday(db, scan):
    daily = "$a v. $b no. $u 365 $v r $i (year) $j (month) $k (day) $w d"
    subscribe(
        make_title(pattern=daily, start="$a 1 $b 1 $i 2027 $j 03 $k 01", issn=ISSN, add_on="week")
    )
    open_year()
    scan("977123456703" + ean.calc_check_digit("977123456703") + "10")
    assert Item.objects.get(state="arrived").issue_date == date(2027, 3, 10)


def test_an_unknown_cover_code_is_taught_once_whatever_its_price(title, scan):
    assert scan("4190102109254").context["teaching"]
    pending = {"asked": "4190102109254", "teaching": 1}
    assert scan(COVER, **pending).context["title"] == title
    assert scan("harbour", **pending).context["titles"] == [title]
    assert not title.cover_codes.exists()
    scan(asked="4190102109254", title=title.pk)
    assert scan("419010211000" + ean.calc_check_digit("419010211000")).context["title"] == title


def test_the_next_cycle_opens_once_when_the_last_has_run_out(db, scan):
    title = make_title(pattern=MONTHLY, start="$a 4 $b 1 $i 2026 $j 01", issn=ISSN)
    subscribe(title, starts_on=date(2026, 1, 1))
    check_in(open_year(2026)[-1], on=date(2026, 12, 9))
    assert likeliest(scan(ISSN)).issue.description == "v.5:no.1 (2027:Jan.)"
    scan(ISSN)
    assert Item.objects.count() == 24


def test_an_irregular_title_predicts_on_demand_and_is_never_late(db, scan, today):
    subscribe(make_title(pattern="$a no. $w x", start="$a 7 $3 20200101", issn=ISSN))
    assert open_year() == []
    scan(ISSN)
    item = likeliest(scan(ISSN))
    assert (item.issue.description, item.issue_date, item.expected_on) == ("no.7", today, None)
    scan(item=item.pk)
    assert likeliest(scan(ISSN)).issue.description == "no.8"


def test_another_sublibrarys_item_is_never_taken(title, log_in):
    log_in(Role.CLERK, "LAW").post(reverse("scan"), {"code": f"{ISSN}(202703)5:3;1-0"})
    assert (arrived_today(), Item.objects.count()) == ([], 12)


def test_several_titles_or_none_are_said(title, scan):
    Title.objects.create(title="Harbour News")
    assert len(scan("harbour").context["titles"]) == 2
    assert "Nothing matches “&lt;b&gt;zzz”" in scan("<b>zzz\x00").text


def test_an_unconfirmed_add_on_marks_even_an_old_issue_that_it_fits(db, scan):
    subscribe(
        make_title(pattern=MONTHLY, start="$a 4 $b 1 $i 2026 $j 01", issn=ISSN),
        starts_on=date(2026, 1, 1),
    )
    open_year()
    assert likeliest(scan(f"{COVER}07")).issue.description == "v.4:no.7 (2026:July)"


def test_a_slip_in_an_issn_and_a_question_passed_over_are_said(title, scan):
    page = scan("1234-5678", asked=ISSN, item=likeliest(scan(ISSN)).pk).text
    assert ("is not a valid ISSN" in page, "Not checked in" in page) == (True, True)
