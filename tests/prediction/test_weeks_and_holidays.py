"""Steps of three or four weeks and public holidays, which a pattern's note holds."""

from datetime import date, timedelta
from itertools import islice, takewhile

import pytest
from dateutil.easter import easter

from serials.prediction import PatternError, parse_pattern
from serials.prediction.questions import adopt_template, apply_answers, read_answers

CAPTIONS = "$a no. $i (year) $j (month) $k (day)"
DAILY = f"{CAPTIONS} $w d $y odsu"
START = "$a 1 $i 2027 $j 01 $k 04"
TODAY = date(2027, 3, 15)


def days(text, until=2028):
    issues = parse_pattern(text).issues(START)
    return [each.date for each in takewhile(lambda issue: issue.date.year < until, issues)]


@pytest.mark.parametrize("rule", ["", "$y pdmo"])
@pytest.mark.parametrize(("weeks", "count"), [(3, 17), (4, 13)])
def test_the_step_holds_across_years(weeks, count, rule):
    found = days(f"{CAPTIONS} $w {count} {rule} $n every {weeks} weeks", until=2060)
    assert len(found) > 400
    assert found == [date(2027, 1, 4) + timedelta(weeks=weeks * n) for n in range(len(found))]


def test_easter_moves_with_the_year():
    found = set(days(f"{DAILY} $n not on public holidays in DE", until=2045))
    sundays = [easter(year) for year in range(2027, 2045)]
    assert not found & {sunday + timedelta(n) for sunday in sundays for n in (-2, 1, 39, 50)}
    assert found >= {sunday + timedelta(n) for sunday in sundays for n in (-1, 2)}


@pytest.mark.parametrize("region", ["BY", "by", "Bayern"])
def test_a_region_adds_its_own_holidays(region):
    national = days(f"{DAILY} $n not on public holidays in DE")
    regional = days(f"{DAILY} $n not on public holidays in DE-{region}")
    assert set(national) - set(regional) == {date(2027, 1, 6), date(2027, 5, 27), date(2027, 11, 1)}


@pytest.mark.parametrize("note", ["not on public holidays in DE", "every 4 weeks"])
def test_a_monthly_is_not_affected(note):
    assert days(f"{CAPTIONS} $w m $n {note}", 2040) == days(f"{CAPTIONS} $w m", 2040)


@pytest.mark.parametrize(
    "more", ["$w 13 $n every 4 weeks", "$w d $n seen; not on public holidays in US"]
)
def test_a_run_continues_from_any_issue(more):
    pattern = parse_pattern(f"{CAPTIONS} {more}")
    issues = list(islice(pattern.issues(START), 40))
    assert list(islice(pattern.issues(issues[9].start), 31)) == issues[9:]


@pytest.mark.parametrize(("place", "mend"), [("XX", "such as DE"), ("DE-ZZ", "BW, BY")])
def test_an_unknown_place_is_refused(place, mend):
    with pytest.raises(PatternError, match=mend):
        parse_pattern(f"{DAILY} $n not on public holidays in {place}")


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("$w 17 $n every 3 weeks", "Every three weeks;"),
        ("$w d $n not on public holidays in CA-ON", "Daily, not on public holidays (Canada, ON);"),
    ],
)
def test_the_sentence_names_the_rule(more, words):
    assert parse_pattern(f"{CAPTIONS} {more}").sentence().startswith(words)


@pytest.mark.parametrize(
    ("before", "changed", "after"),
    [
        ("$w w $n seen", {"frequency": "4w"}, "$w 13 $n every 4 weeks; seen"),
        ("$w 13 $n every 4 weeks; seen", {"frequency": "w"}, "$w w $n seen"),
        (
            "$w d",
            {"holiday_country": "DE", "holiday_region": "BY"},
            "$w d $n not on public holidays in DE-BY",
        ),
        (
            "$w d $n not on public holidays in DE-BY",
            {"holiday_country": "FR"},
            "$w d $n not on public holidays in FR",
        ),
        ("$w d $n not on public holidays in DE", {"frequency": "e"}, "$w e"),
    ],
)
def test_answers_are_written_to_the_note_and_read_back(before, changed, after):
    text, start = apply_answers(f"{CAPTIONS} {before}", START, changed, TODAY)
    assert text == f"{CAPTIONS} {after}"
    assert changed.items() <= read_answers(text, start).items()


def test_a_template_replaces_the_rules_of_a_note_and_keeps_the_rest():
    text, _start = adopt_template(DAILY, f"{CAPTIONS} $w 13 $n every 4 weeks; seen", START, TODAY)
    assert text == f"{DAILY} $n seen"
