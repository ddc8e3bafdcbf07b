"""Cycles, warnings, sentences, descriptions, ordering and subfield text."""

import re
from itertools import islice

import pytest

from serials.prediction import (
    PatternError,
    describe,
    parse_pattern,
    read_subfields,
    set_translator,
    sort_key,
    translation,
    write_subfields,
)

MONTHLY = "$a v. $b no. $u 12 $v r $i (year) $j (month) $w m"
WEEKLY = "$a v. $b no. $u 52 $v r $i (year) $j (month) $k (day) $w w $x 0101"
JANUARY = "$a 1 $b 1 $i 2027 $j 01"


@pytest.mark.parametrize(
    "text", ["$av.$bno.", "$$a v. $$b no.", "|av.|bno.", "‡a v. ǂb no.", "853 20 $a v. $b no."]
)
def test_reads_every_dialect(text):
    assert write_subfields(read_subfields(text)) == "$a v. $b no."


def test_a_value_may_hold_another_dialects_delimiter():
    pattern = parse_pattern("|a no. |w m |n US$5 a copy")
    assert dict(read_subfields(str(pattern)))["n"] == "US$5 a copy"


def test_a_cycle_ends_with_its_volume_and_keeps_the_copy_link():
    cycle = parse_pattern(MONTHLY).cycle("$a 1 $b 10 $i 2027 $j 10 $9 77")
    assert [issue.subfields["b"] for issue in cycle.issues] == ["10", "11", "12"]
    assert cycle.next_start == "$a 2 $b 1 $i 2028 $j 01 $3 20280101 $9 77"


@pytest.mark.parametrize(("frequency", "count"), [("m", 3), ("a", 1), ("x", 1)])
def test_a_cycle_without_volumes_ends_with_the_year(frequency, count):
    assert len(parse_pattern(f"$a no. $w {frequency}").cycle("$a 1 $3 20271001").issues) == count


def test_an_oversized_cycle_is_refused():
    with pytest.raises(PatternError, match="1000"):
        parse_pattern("$a v. $b no. $u 1001 $w d").cycle("$a 1 $b 1 $3 20270101")


def test_the_run_ends_with_the_calendar():
    assert len(list(parse_pattern("$a no. $w m").issues("$a 1 $3 99960101"))) == 12


def test_a_start_notes_only_what_its_date_cannot_carry():
    issues = islice(parse_pattern("$a no. $w m").issues("$a 1 $3 20270131"), 3)
    assert [issue.start for issue in issues] == [
        "$a 1 $3 20270131",
        "$a 2 $3 20270228 $r day=31",
        "$a 3 $3 20270331",
    ]


@pytest.mark.parametrize(
    ("pattern", "start", "in_start"),
    [(MONTHLY, "$a 1", True), (MONTHLY, "no subfields", True), ("$a no.", "$a 1", False)],
)
def test_a_refusal_says_where_the_fault_is(pattern, start, in_start):
    with pytest.raises(PatternError) as refusal:
        parse_pattern(pattern).issues(start)
    assert refusal.value.in_start is in_start


@pytest.mark.parametrize(
    ("pattern", "start", "words"),
    [
        (WEEKLY, JANUARY + " $k 01", "gets 53 numbers, not the usual 52"),
        (MONTHLY + " $x 01 $y om07", JANUARY, "gets 11 numbers"),
        (MONTHLY + " $y om01", JANUARY, "not a date that the pattern publishes on"),
        (MONTHLY + " $y om07", JANUARY, "different time each year"),
        (MONTHLY, "$a 1 $b 13 $i 2027 $j 01", "$u allows 12"),
        (MONTHLY, JANUARY + " $g 5", "no caption"),
        ("$a no. $w 18 $y pd01,10,20", "$a 1 $3 20270101", "$y gives 36"),
        ("$a (year) $w m", "$a 2027", "read the same"),
    ],
)
def test_warns(pattern, start, words):
    assert any(words in warning for warning in parse_pattern(pattern).warnings(start))


@pytest.mark.parametrize("more", ["", "$x 01", "$x 01 $y cm07/08", "$y cm07/08 $y ce27/8"])
def test_a_sound_pattern_has_no_warnings(more):
    assert parse_pattern(f"{MONTHLY} {more}").warnings(JANUARY) == []


@pytest.mark.parametrize(
    ("pattern", "sentence"),
    [
        (
            "$a v. $b no. $u 11 $v r $w m $x 01 $y cm07/08",
            "Monthly, with July/August combined; 11 numbers a volume, restarting each January.",
        ),
        (
            "$a no. $w c $y pD1,4 $y od1225 $y ow1104th",
            "Twice a week, on Monday and Thursday, except on 25 December and the fourth "
            "Thursday of November; numbered continuously.",
        ),
        ("$a (year) $w x", "Irregular."),
    ],
)
def test_sentence(pattern, sentence):
    assert parse_pattern(pattern).sentence() == sentence


def test_wording_goes_through_the_translator(monkeypatch):
    monkeypatch.setattr(translation, "_translator", str)
    pattern = parse_pattern("$a (year) $w a")
    assert pattern.sentence() == "Once a year."
    set_translator(lambda message: message.replace("Once a year", "Jährlich"))
    assert pattern.sentence() == "Jährlich."


@pytest.mark.parametrize(
    ("language", "names"),
    [("ger", "März Sommer"), ("fre", "mars été"), ("cze", "březen léto"), ("xxx", "Mar. Summer")],
)
def test_names_follow_the_language(language, names):
    assert [describe("$j (month)", {"j": j}, language) for j in ("03", "22")] == names.split()


@pytest.mark.parametrize(
    ("captions", "values", "description"),
    [
        (MONTHLY, {"a": "4", "i": "2027"}, "v.4 (2027)"),
        (MONTHLY, {"a": "100%", "j": "Easter"}, "v.100% (Easter)"),
        ("", {"a": "4", "b": "2", "i": "2027", "j": "05"}, "4:2 (2027:May)"),
        ("$a new ser.:v. $b (*)", {"a": "4", "b": "2"}, "new ser.:v.4:2"),
        ("$a ^ $b Heft ^", {"a": "4", "b": "2"}, "Heft 2"),
    ],
)
def test_describes_incomplete_and_odd_values(captions, values, description):
    assert describe(captions, values) == description


@pytest.mark.parametrize(
    "ordered",
    [
        [{"a": a} for a in ("2", "3", "3/4", "4", "4.1", "4a", "9", "10", "Suppl.")],
        [{"a": a} for a in ("IV", "V", "IX", "X", "XL")],
        [{"a": "1"}, {"a": "1", "b": "A"}, {"a": "1", "b": "C"}, {"a": "2", "b": "1"}],
        [{"i": "2026", "j": "Nov."}, {"i": "2026/2027", "j": "12/01"}, {"i": "2027", "j": "2"}],
    ],
)
def test_sort_key_orders(ordered):
    keys = [sort_key(values) for values in ordered]
    assert keys == sorted(set(keys))
    assert all(re.fullmatch("[0-9a-z]+", key) for key in keys)
