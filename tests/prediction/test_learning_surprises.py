"""What the learner expects after a publisher has changed course. All data is invented."""

from datetime import date, timedelta
from itertools import accumulate, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from serials.prediction import learn_pattern

from .test_learning import JANUARY, MONTHLY, run
from .test_prediction_properties import QUICK

BY_DAY = "$a no. $i (year) $j (month) $k (day)"
NUMBERED = "$a no. $i (year) $j (month) $w m"


def covers(text):
    """Turns "5.1@2020-01 5.2@2020-02" into 863 texts."""
    texts = []
    for word in text.split():
        numbers, _at, dates = word.partition("@")
        pairs = [*zip("ab", numbers.split("."), strict=False)]
        pairs += zip("ijk", dates.split("-"), strict=False)
        texts.append(" ".join(f"${code} {value}" for code, value in pairs if value))
    return texts


def expected(issues, count=1, captions=None):
    """Gives the next issues as `covers` reads them."""
    best = learn_pattern(issues, captions, last_resort=True)[0]
    words = []
    for issue in islice(best.upcoming(), count):
        values = issue.subfields
        parts = (".".join(filter(None, map(values.get, "ab"))),)
        parts += ("-".join(filter(None, map(values.get, "ijk"))),)
        words.append("@".join(filter(None, parts)))
    return " ".join(words)


def arrivals(numbers, days):
    return [f"{text} $3 {day:%Y%m%d}" for text, day in zip(covers(numbers), days, strict=True)]


def days_from(first, gaps):
    return [first + timedelta(days) for days in accumulate(gaps, initial=0)]


@pytest.mark.parametrize("months_before", [4, 8, 10, 22, 46])
def test_a_monthly_that_goes_october_december_february_comes_in_april(months_before):
    issues = run(NUMBERED, "$a 1 $i 2017 $j 01", 46)[-months_before:]
    issues += covers("47@2020-12 48@2021-02")
    assert expected(issues, 3) == "49@2021-04 50@2021-06 51@2021-08"


def test_one_pause_is_not_a_new_rhythm_or_a_yearly_habit():
    issues = run(NUMBERED, "$a 1 $i 2019 $j 01", 22) + covers("23@2020-12")
    assert learn_pattern(issues)[0].text == NUMBERED


def test_a_pause_that_comes_again_is_a_yearly_habit():
    issues = run(NUMBERED, "$a 1 $i 2018 $j 01", 12)
    issues += run(f"{NUMBERED} $y om07,08", "$a 13 $i 2019 $j 01", 17)
    assert learn_pattern(issues)[0].text == f"{NUMBERED} $y om07,08"


def test_two_combined_issues_running_are_a_new_rhythm():
    issues = run(NUMBERED, "$a 1 $i 2019 $j 01", 28) + covers("29@2021-05/06 30@2021-07/08")
    assert expected(issues, 2) == "31@2021-09/10 32@2021-11/12"


def test_a_volume_keeps_its_size_when_the_rhythm_changes():
    fours = "$a v. $b no. $u 4 $v r $i (year) $j (month) $w m"
    issues = run(fours, JANUARY, 24) + covers("11.1@2022-02 11.2@2022-04")
    assert expected(issues, 3) == "11.3@2022-06 11.4@2022-08 12.1@2022-10"


def test_short_volumes_of_a_weekly_go_by_count_and_not_by_date():
    sixes = "$a v. $b no. $u 6 $v r $i (year) $j (month) $k (day) $w w $y pdsa"
    assert learn_pattern(run(sixes, "$a 40 $b 2 $i 2020 $j 04 $k 04", 16))[0].text == sixes


@pytest.mark.parametrize("count", [3, 11, 12, 13, 24, 40])
@pytest.mark.parametrize("first", [1, 42])
def test_no_volume_change_is_invented_for_numbers_that_run_on(first, count):
    endless = "$a v. $b no. $u 999 $v r $i (year) $j (month) $w m"
    issues = run(endless, f"$a 1 $b {first + 12} $i 2020 $j 03", count + 10)
    best = learn_pattern(issues[:count])[0]
    assert run(best.text, best.start, 10) == issues[count:]


def test_a_volume_that_outgrows_the_others_is_not_ended_after_each_issue():
    sixes = "$a v. $b no. $u 6 $v r $i (year) $j (month) $w m"
    issues = run(sixes, JANUARY, 18) + covers("7.7@2021-07 7.8@2021-08")
    assert expected(issues, 2) == "7.9@2021-09 7.10@2021-10"


@pytest.mark.parametrize("captions", [None, "$a v. $b no. $u 12 $v r", MONTHLY])
@pytest.mark.parametrize("before", [2, 10, 22])
@pytest.mark.parametrize("month", ["11/12", "11", "12"])
def test_a_double_number_closes_the_volume(month, before, captions):
    issues = run(MONTHLY, JANUARY, 22)[-before:] + covers(f"6.11/12@2021-{month}")
    assert expected(issues, captions=captions) == "7.1@2022-01"


@pytest.mark.parametrize("captions", [None, "$a v. $b no. $u 12 $v r"])
def test_a_double_number_closes_a_volume_that_fell_out_of_step(captions):
    issues = run(MONTHLY, JANUARY, 20) + covers("6.9/10@2021-09 6.11/12@2021-10")
    assert expected(issues, captions=captions).startswith("7.1")


@pytest.mark.parametrize("count", [2, 3, 4, 9, 30])
@pytest.mark.parametrize("days", [None, (8, 8), (3, 19)])
def test_two_issues_a_month(days, count):
    issues = [f"$a {n + 1} $i {2020 + n // 24} $j {n // 2 % 12 + 1:02}" for n in range(count + 4)]
    dated = [
        f"{text} $3 {2020 + n // 24}{n // 2 % 12 + 1:02}{days[n % 2]:02}" if days else text
        for n, text in enumerate(issues[:count])
    ]
    best = learn_pattern(dated)[0]
    assert run(best.text, best.start, 4) == issues[count:]


@pytest.mark.parametrize("captions", [None, "$a v. $b no.", "$a (year) $b no."])
@pytest.mark.parametrize("count", [5, 8, 12])
@pytest.mark.parametrize("dates", ["", "$i {year}", "$i {year} $j {month}", "$3 {year}{month}10"])
def test_the_year_as_the_volume(dates, count, captions):
    issues = [
        f"$a {year} $b {number} " + dates.format(year=year, month=f"{3 * number - 1:02}")
        for year in (2024, 2025, 2026)
        for number in (1, 2, 3, 4)
    ]
    best = learn_pattern(issues[-count:], captions, last_resort=True)[0]
    following = next(best.upcoming()).subfields
    assert (following["a"], following["b"]) == ("2027", "1")


@pytest.mark.parametrize("weeks", [3, 4])
@pytest.mark.parametrize("count", [9, 30])
def test_every_three_or_four_weeks(weeks, count):
    text = f"{BY_DAY} $w {52 // weeks} $n every {weeks} weeks"
    assert learn_pattern(run(text, "$a 7 $i 2021 $j 01 $k 14", count))[0].text == text


def test_a_stated_step_in_weeks_is_overruled_and_the_rest_of_the_note_kept():
    issues = run(f"{BY_DAY} $w w", "$a 7 $i 2021 $j 01 $k 14", 9)
    best = learn_pattern(issues, f"{BY_DAY} $w 13 $n every 4 weeks; ask Jo")[0]
    assert best.text == f"{BY_DAY} $w w $y pdth $n ask Jo"


@pytest.mark.parametrize(
    ("surprise", "following"),
    [
        ("7.5@2022-06", "7.7@2022-07"),
        ("7.5@2022-06 7.6@2022-07", "7.7@2022-08"),
        ("7.5@2022-06 7.7@2022-07", "7.8@2022-08"),
        ("7.7@2022-06", "7.8@2022-07"),
        ("7.7@2022-06 7.8@2022-07", "7.9@2022-08"),
        ("1.1@2022-06", "1.2@2022-07"),
        ("1.1@2022-06 1.2@2022-07", "1.3@2022-08"),
        ("7.6@2022-22", "7.7@2022-23"),
        ("7.6@2022-22 7.7@2022-23", "7.8@2022-24"),
    ],
)
@pytest.mark.parametrize("captions", [None, "$a v. $b no. $i (year) $j (month)"])
def test_a_surprise_does_not_derail_the_next_issue(captions, surprise, following):
    assert expected(run(MONTHLY, JANUARY, 29) + covers(surprise), captions=captions) == following


def test_a_new_series_may_begin_where_a_volume_would():
    assert expected(run(MONTHLY, JANUARY, 24) + covers("1.1@2022-01")) == "1.2@2022-02"


def test_a_new_series_of_whole_numbers():
    issues = run(NUMBERED, "$a 41 $i 2020 $j 01", 20) + covers("1@2021-09")
    assert expected(issues, 2) == "2@2021-10 3@2021-11"


def test_seasons_turn_into_months():
    seasons = run("$a no. $i (year) $j (season) $w q", "$a 1 $i 2020 $j 21", 9)
    assert expected(seasons + covers("10@2022-06")) == "11@2022-09"


ERRATIC = covers("3.1@2020-01-03 3.2@2020-02-27 4.1@2020-03-11 4.2@2020-05-19 5.1@2020-07-30")


def test_the_last_resort_counts_on_at_the_usual_pace():
    assert learn_pattern(ERRATIC) == []
    assert expected(ERRATIC, 2) == "5.2@2020-09-30 6.1@2020-11-30"
    assert "no clear pattern" in learn_pattern(ERRATIC, last_resort=True)[0].doubt


def test_scattered_days_of_arrival_give_the_pace_and_the_volume_size():
    days = days_from(date(2020, 1, 9), [38, 21, 35, 29, 24, 41, 26, 31, 33, 22])
    issues = arrivals("3.2 3.3 3.4 4.1 4.2 4.3 4.4 5.1 5.2 5.3 5.4", days)
    best = learn_pattern(issues, last_resort=True)[0]
    assert best.text == "$a v. $b no. $u 4 $v r $w m"
    assert best.start.startswith("$a 6 $b 1 $3 202012")


def test_numbers_with_no_dates_are_counted_on_demand():
    issues = covers("3.2 3.3 4.1 4.2 4.3 5.1 5.3")
    assert expected(issues, 4) == "6.1 6.2 6.3 7.1"
    assert learn_pattern(issues, last_resort=True)[0].text.endswith("$w x")


@pytest.mark.parametrize(("slips", "thin"), [(2, False), (4, True)])
def test_evidence_is_thin_if_under_nine_tenths_is_explained(slips, thin):
    issues = run(MONTHLY, JANUARY, 30)
    for index in range(3, 5 * slips, 5):
        issues[index] = issues[index].replace("$b ", "$b 7")
    best = learn_pattern(issues)[0]
    assert best.explained == 30 - slips
    assert best.thin == thin


CHRONOLOGIES = [
    "",
    "$i {day:%Y}",
    "$i {day:%Y} $j {day:%m}",
    "$i {day:%Y} $j {season}",
    "$i {day:%Y} $j {day:%m} $k {day:%d}",
]


@st.composite
def erratic_runs(draw):
    numbering = draw(st.sampled_from(["$a {number}", "$a {volume} $b {number}", ""]))
    chronology = draw(st.sampled_from(CHRONOLOGIES[not numbering :]))
    arrival = "$3 {day:%Y%m%d}" * (not (numbering and chronology) or draw(st.booleans()))
    gaps = draw(st.lists(st.integers(1, 400), min_size=1, max_size=12))
    volume, number, issues = 3, 4, []
    for day in days_from(date(2020, 1, 9), gaps):
        volume, number = draw(
            st.sampled_from([(volume, number + 1), (volume, number + 3), (volume + 1, 1)])
            if "volume" in numbering
            else st.just((volume, number + 1))
        )
        values = {"volume": volume, "number": number, "season": 21 + (day.month - 3) % 12 // 3}
        issues.append(f"{numbering} {chronology} {arrival}".format(day=day, **values))
    return issues


@QUICK
@given(erratic_runs())
def test_any_two_dated_issues_give_a_next_one(issues):
    best = learn_pattern(issues, last_resort=True)[0]
    assert next(best.upcoming()).date > date(2019, 12, 1)
    assert "$w x" not in best.text
