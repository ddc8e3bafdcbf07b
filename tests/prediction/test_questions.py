from datetime import date
from itertools import islice

import pytest

from serials.prediction import parse_pattern
from serials.prediction.questions import adopt_template, apply_answers, read_answers

TODAY = date(2027, 3, 15)
MONTHLY = "$a v. $b no. $u 12 $v r $i (year) $j (month) $w m $x 01"
START = "$a 5 $b 1 $i 2027 $j 01"
DAYS = "$i (year) $j (month) $k (day)"


@pytest.mark.parametrize(
    ("changed", "text"),
    [
        ({"skipped_months": ["07", "08"]}, MONTHLY.replace("12", "10") + " $y om07,08"),
        (
            {"combined_months": ["06", "07", "12"]},
            MONTHLY.replace("12", "9") + " $y cm06/07/08,12/01",
        ),
        ({"combined_months": ["07"], "double_numbers": True}, MONTHLY + " $y cm07/08"),
        ({"volume_months": ["01", "07"]}, MONTHLY.replace("12", "6") + ",07"),
        ({"continuous": True}, MONTHLY.replace("$v r", "$v c")),
        ({"numbering": "number"}, "$a no. $i (year) $j (month) $w m"),
        ({"numbering": ""}, "$i (year) $j (month) $w m"),
        ({"numbering": "year_volume"}, MONTHLY.replace("$a v.", "$a (year)")),
        ({"running_caption": "whole no."}, MONTHLY.replace("$i", "$g whole no. $i")),
        (
            {"frequency": "c", "weekdays": ["mo", "th"], "skipped_days": ["1225"]},
            f"$a v. $b no. $u 104 $v r {DAYS} $w c $x 01 $y pdmo,th $y od1225",
        ),
        (
            {"dated_by": "day", "weekdays": ["we"], "weeks": ["02"]},
            f"$a v. $b no. $u 12 $v r {DAYS} $w m $x 01 $y pw02we",
        ),
        (
            {"frequency": "q", "dated_by": "season", "volume_months": ["03"]},
            "$a v. $b no. $u 4 $v r $i (year) $j (season) $w q $x 21",
        ),
    ],
)
def test_answers_become_a_pattern_that_predicts_and_reads_back(changed, text):
    written, start = apply_answers(MONTHLY, START, changed, TODAY)
    assert written == text
    assert len(list(islice(parse_pattern(written).issues(start), 30))) == 30
    assert changed.items() <= read_answers(written, start).items()


def test_subfields_that_no_question_covers_survive_an_answer():
    text = (
        "$8 1 $a v. $z acrn## $b no. $u 12 $v r $c pt. $u 2 $v r $i (year) $n seen $w s "
        "$y od0615,su $y ce23/4 $t c."
    )
    start = "$a IV $b 1 $c 2 $i 2027 $t 1"
    assert apply_answers(text, start, {"skipped_days": [], "next_number": "7"}, TODAY) == (
        text.replace("0615,", ""),
        start.replace("$b 1", "$b 7"),
    )


def test_the_alephino_dialect_is_read():
    answers = read_answers("$$a no. ^ $$w d $$y oD0,6", "$$a <500> $$3 20270107")
    assert answers["weekdays"] == ["mo", "tu", "we", "th", "fr"]
    assert (answers["next_number"], answers["next_date"]) == ("500", date(2027, 1, 7))


def test_a_new_cover_month_takes_the_day_of_publication_along():
    _text, start = apply_answers(
        MONTHLY, f"{START} $3 20261215 $r day=15", {"next_month": "04"}, TODAY
    )
    assert start == "$a 5 $b 1 $i 2027 $j 04 $3 20270315"


def test_a_template_keeps_the_numbers_and_notes():
    assert adopt_template(
        "$a no. $i (year) $j (season) $w q", f"{MONTHLY} $n seen", START, TODAY
    ) == (
        "$a no. $i (year) $j (season) $w q $n seen",
        "$a 1 $i 2027 $j 21",
    )


@pytest.mark.parametrize(
    ("changed", "day"),
    [({"weekdays": ["th"]}, "07"), ({"frequency": "s", "weekdays": ["we"], "weeks": ["99"]}, "27")],
)
def test_the_next_issue_moves_to_the_weekday_that_is_ticked(changed, day):
    start = "$a 1 $i 2027 $j 01 $k "
    assert (
        apply_answers(f"$a no. {DAYS} $w w", f"{start}04 $3 20270104", changed, TODAY)[1]
        == start + day
    )


@pytest.mark.parametrize(
    ("template", "text", "start"),
    [
        (MONTHLY + " $y om07,08", None, "$a 9 $b 7 $i 2028 $j 09"),
        (f"$a no. {DAYS} $w w", f"$a Heft {DAYS} $w w", "$a 7 $i 2028 $j 07 $k 01"),
        ("$a v. $i (year) $w a", "$a Jg. $i (year) $w a", "$a 9 $i 2028"),
        ("$i (year) $j (season) $w q", None, "$i 2028 $j 22"),
    ],
)
def test_a_template_keeps_the_place_and_the_captions(template, text, start):
    own = MONTHLY.replace("$a v. $b no.", "$a Jg. $b Heft")
    text = text or template.replace("$a v. $b no.", "$a Jg. $b Heft")
    assert adopt_template(template, own, "$a 9 $b 7 $i 2028 $j 07", TODAY) == (text, start)


def test_a_start_that_nobody_has_set_follows_the_template():
    school_year = MONTHLY.replace("$x 01", "$x 09")
    _text, start = adopt_template(school_year, *adopt_template(MONTHLY, "", "", TODAY), TODAY)
    assert start == "$a 1 $b 1 $i 2027 $j 09"
