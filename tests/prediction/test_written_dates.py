"""Every reader of dates takes the same names and spellings."""

from datetime import date

import pytest
from django.core.exceptions import ValidationError

from serials.exchange.aleph.rows import Row
from serials.exchange.errors import DamagedRecord
from serials.exchange.spreadsheets.dates import DateOrder, find_order, read_date
from serials.forms.pattern_questions import YearDays
from serials.prediction import (
    earliest_date,
    parse_pattern,
    read_covers,
    read_period,
    read_subfields,
)
from serials.services.statements.pieces import numbers_in


def on_a_cover(text):
    values = dict(read_subfields(read_covers([f"No. 7, {text}"])[1][0]))
    assert values["a"] == "7"
    return date(*(int(values[code]) for code in "ijk"))


def in_a_sheet(text):
    return read_date(text, DateOrder())


def in_an_aleph_table(text, **options):
    return Row("Z30", 1, {"ISSUE_DATE": text}, "").day("ISSUE_DATE", **options)


DAY_READERS = [on_a_cover, in_a_sheet, in_an_aleph_table]
MONTH_READERS = {
    "cover": lambda name: on_a_cover(f"5 {name} 2027").month,
    "sheet": lambda name: in_a_sheet(f"5 {name} 2027").month,
    "aleph date": lambda name: in_an_aleph_table(f"5 {name} 2027").month,
    "aleph chronology": lambda name: earliest_date({"i": "2027", "j": name}).month,
    "editor": lambda name: int(YearDays("").clean(f"5 {name}")[0][:2]),
    "statement": lambda name: numbers_in(name, "month")[0],
    "starting point": lambda name: (
        next(parse_pattern("$i (year) $j (month) $w m").issues(f"$i 2027 $j {name}")).date.month
    ),
}


@pytest.mark.parametrize("read", DAY_READERS)
@pytest.mark.parametrize(
    "text",
    [
        *("2027-01-25", "2027/1/25", "2027. 1. 25.", "20270125"),
        *("25.1.2027", "25. 1. 2027", "25.01.27", "25/01/2027", "1/25/27", "25-01-2027"),
        *("25 January 2027", "Jan. 25th, 2027", "January the 25th, 2027", "25 Jan 27"),
        *("the 25th of January 2027", "Monday, January 25, 2027", "Mon 25/01/2027"),
        *("25-Jan-27", "25/Jan/2027", "Jan-25-2027", "2027-Jan-25", "25JAN2027", "2027:Jan.25"),
        *("25 janvier 2027", "lundi 25 janvier 2027", "le 25 janv. 2027", "25 de enero de 2027"),
        *("Montag, den 25. Jänner 2027", "25. ledna 2027", "25 stycznia 2027 r."),
        *("2027. január 25.", "25 января 2027 г.", "25\xa0gennaio\xa02027"),
    ],
)
def test_a_day_is_read_alike_everywhere(read, text):
    assert read(text) == date(2027, 1, 25)


@pytest.mark.parametrize("read", MONTH_READERS.values(), ids=MONTH_READERS)
@pytest.mark.parametrize(
    ("name", "month"),
    [
        *(("janvier", 1), ("Jänner", 1), ("fevrier", 2), ("Maerz", 3), ("Mrz", 3), ("MÄR", 3)),
        *(("dubna", 4), ("мая", 5), ("giugno", 6), ("août", 8), ("Sept.", 9), ("Okt", 10)),
    ],
)
def test_a_month_name_is_read_alike_everywhere(read, name, month):
    assert read(name) == month


@pytest.mark.parametrize("read", DAY_READERS)
@pytest.mark.parametrize(
    "text", ["01/02/2027", "1-2-27", "30 février 2027", "25.21.2027", "2027-22-01", "Jan-27"]
)
def test_an_ambiguous_or_impossible_day_is_refused_everywhere(read, text):
    with pytest.raises((ValueError, DamagedRecord), match=r"Give a date|Line 1"):
        read(text)


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("février 2028", "2028-02-01", "2028-02-29"),
        ("3/2027", "2027-03-01", "2027-03-31"),
        ("2001-02", "2001-02-01", "2001-02-28"),
        ("4, March 2027 10:30", "2027-03-04", "2027-03-04"),
        ("4 - Mar - 27", "2027-03-04", "2027-03-04"),
        ("Frühjahr 2027", "2027-03-01", "2027-05-31"),
        ("Winter 2026/27", "2026-12-01", "2027-02-28"),
        ("Juli/August 2027", "2027-07-01", "2027-08-31"),
        ("Dec./Jan. 2027", "2026-12-01", "2027-01-31"),
    ],
)
def test_a_date_alone_names_a_period(text, first, last):
    assert read_period(text) == (date.fromisoformat(first), date.fromisoformat(last))


@pytest.mark.parametrize(
    "text",
    ["Winter 2027", "2026/27", "2020/21", "2026-2027", "No. 4, March 2027", "not before 2027"],
)
def test_a_cell_that_names_no_certain_period_is_refused(text):
    with pytest.raises(ValueError, match="Give a date"):
        read_period(text)


@pytest.mark.parametrize(
    ("line", "issue"),
    [
        ("No. 10/11/12", "$a 10/12"),
        ("10/11/12, March 2027", "$a 10/12 $i 2027 $j 03"),
        ("No. 20270125", "$a 20270125"),
        ("Nr. 4 vom 5. März 2027", "$a 4 $i 2027 $j 03 $k 05"),
    ],
)
def test_a_cover_keeps_its_numbers_apart_from_its_date(line, issue):
    assert read_covers([line])[1] == [issue]


def test_a_sheet_is_asked_about_an_ambiguous_date_beside_a_weekday():
    assert find_order([(2, "Mon 01/02/2027")]).ambiguous == "Mon 01/02/2027"


@pytest.mark.parametrize("text", ["2027", "202701", "20270", "March 2027"])
def test_an_aleph_date_must_be_a_whole_day(text):
    with pytest.raises(DamagedRecord, match="Z30_ISSUE_DATE"):
        in_an_aleph_table(text)


@pytest.mark.parametrize("text", ["20991231", "31.12.2099", "99991231", "9999-12-31", "0000-00-00"])
def test_an_aleph_end_may_be_open(text):
    assert in_an_aleph_table(text, may_be_open=True) is None


@pytest.mark.parametrize("text", ["25.12.", "25.12", "25/12", "December 25th", "25. Dez."])
def test_the_editor_reads_a_day_without_its_year(text):
    assert YearDays("").clean(text) == ["1225"]


@pytest.mark.parametrize("text", ["1/2", "December", "12", "25 December 2027"])
def test_the_editor_refuses_what_is_no_certain_day_of_every_year(text):
    with pytest.raises(ValidationError):
        YearDays("").clean(text)
