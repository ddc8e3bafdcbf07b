"""One cover, as it is typed at the Desk."""

from calendar import month_name
from contextlib import suppress
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from serials.prediction import CoverNumber, DateOrder, PatternError, read_cover

QUICK = settings(max_examples=300, derandomize=True, deadline=None, database=None)


def reading(text):
    cover = read_cover(text)
    return " ".join(each.value for each in cover.numbers), " ".join(cover.chronology.values())


@pytest.mark.parametrize(
    ("text", "numbers", "chronology"),
    [
        ("no.12 15 March 2027", "12", "2027 03 15"),
        ("v.5 no.3 31 May/June 2027", "5 3", "2027 05/06 31"),
        ("v.3 no.6 December/January 2026/2027", "3 6", "2026/2027 12/01"),
        ("7/8", "7/8", ""),
        ("7-8", "7/8", ""),
        ("Heft 7 und 8", "7/8", ""),
        ("no. 52/1", "52/1", ""),
        ("04", "4", ""),
        ("no.0", "0", ""),
        ("4/2027", "4", "2027"),
        ("2027/4", "4", "2027"),
        ("Spring 2027", "", "2027 21"),
        ("no. 3 March", "3", "03"),
        ("29 February", "", "02 29"),
        ("no. 1999 May 2027", "1999", "2027 05"),
        ("no. 1999 May", "1999", "05"),
        ("v.2 no.1950", "2 1950", ""),
        ("no.1499/1500", "1499/1500", ""),
        ("2027:Heft 9(2027)", "9", "2027"),
        ("Heft 4, 71. Jahrgang", "71 4", ""),
        ("pt. A 15 March 2027", "A", "2027 03 15"),
        ("no. IV 15 March 2027", "IV", "2027 03 15"),
        ("61.2027,9b", "61 9b", "2027"),
        ("2e année, n° 4", "2 4", ""),
        ("2027,6 (Der Fall Lindqvist)", "6", "2027"),
        ("č. 5 (chybí č. 3, 4)", "5", ""),
        ("No. 6 [May contain nuts", "6", ""),
        ("v.[8] no.2", "8 2", ""),
        ("c.2 v.5 no.3", "5 3", ""),
        ("Heft 3, Ex. 2", "3", ""),
        ("Heft 3 (2. Ex.)", "3", ""),
        ("roc. 9, c. 2", "9 2", ""),
        ("v.9: p. 1801-2044 (2027)", "9", "2027"),
        ("Nr. 8 + 2 Poster", "8", ""),
    ],
)
def test_numbers_and_date(text, numbers, chronology):
    assert reading(text) == (numbers, chronology)


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("Vol. 5 Issue 3 Part 1", ["volume", "number", "part"]),
        ("5. Jahrgang Heft 3 Teil 1", ["volume", "number", "part"]),
        ("Tome 5 fasc. 3", ["volume", "number"]),
        ("Año 5 núm. 3", ["volume", "number"]),
        ("anno 5 n. 3", ["volume", "number"]),
        ("ročník 5 číslo 3", ["volume", "number"]),
        ("5(3)", ["", ""]),
    ],
)
def test_captions_tell_the_roles(text, roles):
    assert [each.role for each in read_cover(text).numbers] == roles


@pytest.mark.parametrize(
    ("text", "caption"),
    [("v.5 no.3 (51)", ""), ("v.5 no.3 = no.51", "no."), ("Jg. 5 H. 3 lfd. Nr. 51", "lfd. Nr.")],
)
def test_a_running_number(text, caption):
    assert read_cover(text).running == CoverNumber("51", caption, "number")


@pytest.mark.parametrize(
    ("text", "unit", "name"),
    [
        ("Index 2026", "855", "Index"),
        ("v.5 Index", "855", "Index"),
        ("Jahresinhaltsverzeichnis 2026", "855", "Jahresinhaltsverzeichnis"),
        ("Suppl. 2", "854", "Suppl."),
        ("Sonderheft Klima 2027", "854", "Sonderheft Klima"),
        ("hors-série n° 4", "854", "hors-série"),
        ("Special issue, May 2027", "854", "Special issue"),
        ("Heft 4 + Beilage", "853", ""),
    ],
)
def test_supplements_and_indexes(text, unit, name):
    cover = read_cover(text)
    assert (cover.unit, cover.name) == (unit, name)


@pytest.mark.parametrize(
    ("text", "unread"),
    [
        ("Nature 2000", ("Nature",)),
        ("Catch 22", ("Catch",)),
        ("Citation Index 2026", ("Citation",)),
        ("Heft 4 (Klima)", ("Klima",)),
        ("3. Quartal 2027", ()),
        ("Jg. 2027, Nr. 4 vom Montag, 1. März", ()),
    ],
)
def test_other_words_are_unread(text, unread):
    assert read_cover(text).unread == unread


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("no. 21-22, 25-26", "several issues"),
        ("no. 3, 4", "several issues"),
        ("no. 3; no. 5", "several issues"),
        ("1, 2, 3", "several issues"),
        ("Heft 4/27", "four digits"),
        ("9/3", "Put a word"),
        ("1234567890", "nine digits"),
        ("31 June", "not in the calendar"),
        ("c.2", "Give a number"),
        ("", "Give a number"),
        ("1 " * 101, "too long"),
    ],
)
def test_a_refusal_says_how_to_mend_it(text, mend):
    with pytest.raises(PatternError, match=mend):
        read_cover(text)


def test_a_known_order_settles_day_and_month():
    assert read_cover("01/02/2027", DateOrder("mdy")).chronology["j"] == "01"


@st.composite
def numbers(draw):
    first = draw(st.integers(0, 40) | st.integers(1490, 2210) | st.integers(0, 99_999))
    shapes = [f"{first}", f"{first}/{first + draw(st.integers(1, 20))}", f"{first}a"]
    return draw(st.sampled_from(shapes))


@st.composite
def chronologies(draw):
    first = draw(st.dates(date(1800, 1, 1), date(2150, 1, 1)))
    last = first + timedelta(draw(st.sampled_from([0, 1, 7, 31, 62])))
    parts = {
        code: "/".join(dict.fromkeys(format(day, form) for day in (first, last)))
        for code, form in (("i", "%Y"), ("j", "%m"))
    }
    days = [{}, {"k": f"{first:%d}"}]
    if first.day != last.day:
        days.append({"k": f"{first:%d}/{last:%d}"})
    return parts | draw(st.sampled_from(days))


@QUICK
@given(st.lists(numbers(), min_size=1, max_size=2), chronologies())
def test_a_written_cover_reads_back(values, chronology):
    numbering = map("".join, zip(["v.", "no."][-len(values) :], values, strict=True))
    months = "/".join(month_name[int(month)] for month in chronology["j"].split("/"))
    cover = read_cover(" ".join([*numbering, chronology.get("k", ""), months, chronology["i"]]))
    assert [each.value for each in cover.numbers] == values
    assert cover.chronology == chronology
    assert cover.unread == ()


PIECES = "v. no. Heft Index c. May Winter 0 7 31 2027 17a IV / - , : ( ) [ + = . ² ٣"


@QUICK
@given(st.lists(st.sampled_from([*PIECES.split(), " "])).map("".join) | st.text())
def test_any_text_gives_a_cover_or_a_refusal(text):
    with suppress(PatternError):
        cover = read_cover(text)
        assert cover.numbers or cover.chronology or cover.name
