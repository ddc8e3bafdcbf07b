"""A start on a date that has no issue."""

from itertools import islice

import pytest

from serials.prediction import parse_pattern

DATED = "$i (year) $j (month) $w m"
VOLUMES = f"$a v. $b no. $u 10 $v r {DATED}"


@pytest.mark.parametrize(
    ("text", "start", "first"),
    [
        (f"{VOLUMES} $x 01 $y om07,08", "$a 5 $b 7 $i 2027 $j 07", "v.5:no.7 (2027:Sept.)"),
        (f"{VOLUMES} $x 09 $y om07,08", "$a 5 $b 1 $i 2027 $j 07", "v.5:no.1 (2027:Sept.)"),
        (f"{VOLUMES} $x 01 $y om11,12", "$a 5 $b 11 $i 2027 $j 11", "v.6:no.1 (2028:Jan.)"),
        (
            f"$a v. $b no. $u 11 $v c {DATED} $x 01 $y om12",
            "$a 5 $b 56 $i 2027 $j 12",
            "v.6:no.56 (2028:Jan.)",
        ),
        (f"$a no. {DATED} $y pm03,09", "$a 8 $i 2027 $j 10", "no.8 (2028:Mar.)"),
        (f"$a no. {DATED} $y om06 $y cm07/08", "$a 8 $i 2027 $j 06", "no.8 (2027:July/Aug.)"),
        ("$a no. $i (year) $j (season) $w q $y os22", "$a 8 $i 2027 $j 22", "no.8 (2027:Autumn)"),
        (
            "$a no. $i (year) $j (month) $k (day) $w d $n not on public holidays in FR",
            "$a 8 $i 2027 $j 07 $k 14",
            "no.8 (2027:July 15)",
        ),
    ],
)
def test_it_moves_to_the_next_published_date(text, start, first):
    pattern = parse_pattern(text)
    issues = list(islice(pattern.issues(start), 25))
    assert issues[0].description == first
    assert list(islice(pattern.issues(issues[0].start), 25)) == issues
    assert "so it moves to" in pattern.warnings(start)[0]


def test_the_lead_is_kept():
    issues = parse_pattern(f"$a no. {DATED} $y om07").issues("$a 8 $i 2027 $j 07 $3 20270620")
    assert next(issues).date.isoformat() == "2027-07-20"


def test_an_issue_that_did_come_out_then_is_counted():
    pattern = parse_pattern(f"$a no. {DATED} $y om07")
    assert pattern.issue_after("$a 8 $i 2027 $j 07").description == "no.9 (2027:Aug.)"
