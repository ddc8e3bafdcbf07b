"""What holds for the learner on any clean run, and on any text."""

from contextlib import suppress
from datetime import date
from itertools import islice, takewhile

from hypothesis import given
from hypothesis import strategies as st

from serials.prediction import (
    PatternError,
    learn_pattern,
    parse_pattern,
    read_covers,
    write_subfields,
)
from serials.prediction.calendar import calendar_for
from serials.prediction.regularity import WEEKDAYS

from .test_prediction_properties import QUICK

BY_MONTH = "$i (year) $j (month)"
BY_DAY = "$i (year) $j (month) $k (day)"
weekdays = st.sampled_from(WEEKDAYS)


@st.composite
def yearly_periods(draw, kind, codes):
    """$y for months or seasons, each of which is single, omitted or joined to the one before."""
    fates = st.sampled_from(["single"] * 4 + ["omitted", "joined"])
    groups, omitted = [[codes[0]]], []
    for before, code in zip(codes, codes[1:], strict=False):
        fate = draw(fates)
        if fate == "omitted":
            omitted.append(code)
        elif fate == "joined" and groups[-1][-1] == before:
            groups[-1].append(code)
        else:
            groups.append([code])
    joined = ["/".join(group) for group in groups if len(group) > 1]
    rules = [f"$y o{kind}{','.join(omitted)}"] * bool(omitted)
    return " ".join(rules + [f"$y c{kind}{','.join(joined)}"] * bool(joined))


@st.composite
def calendars(draw):
    """Chronology captions with $w and $y."""
    first = draw(st.integers(0, 11))
    months = [f"{(first + index) % 12 + 1:02}" for index in range(12)]
    day, two_days = (
        draw(st.integers(1, 14)),
        sorted(draw(st.sets(weekdays, min_size=2, max_size=2))),
    )
    pause = draw(st.sampled_from(["", f"$y om{months[5]}"]))
    monthly = f"{BY_MONTH} $w m {draw(yearly_periods('m', months))}"
    seasons = draw(yearly_periods("s", ["21", "22", "23", "24"]))
    week = draw(st.sampled_from(["01", "02", "03", "99"]))
    options = [
        *[monthly] * 4,
        f"{BY_MONTH} $w {draw(st.sampled_from('bqtf'))}",
        f"$i (year) $j (season) $w q {seasons}",
        f"{BY_DAY} $w w $y pd{draw(weekdays)} {pause}",
        f"{BY_DAY} $w m $y pw{week}{draw(weekdays)} {pause}",
        f"{BY_DAY} $w s $y pd{day:02},{day + draw(st.integers(13, 17))} {pause}",
        f"{BY_DAY} $w c $y pd{','.join(two_days)}",
    ]
    return draw(st.sampled_from(options))


@st.composite
def serials(draw):
    """A pattern, and the start of one of its volumes."""
    calendar = draw(calendars())
    year, seasonal = draw(st.integers(1990, 2040)), "season" in calendar
    definition = parse_pattern(calendar)._definition
    engine = calendar_for(definition.rhythm, definition.regularity, 1, 2 * seasonal)
    slots = engine.between(date(year, 1, 1).toordinal(), date(year, 12, 31).toordinal())
    days = [day for day in (date.fromordinal(slot[0]) for slot in slots) if day.year == year]
    firsts = list({day.month: day for day in reversed(days)}.values())[::-1]
    opening = draw(st.integers(0, len(firsts) - 1))
    volumes = draw(st.sampled_from([n for n in (1, 1, 2, 3) if len(firsts) % n == 0]))
    changes = [firsts[(opening + n * len(firsts) // volumes) % len(firsts)] for n in range(volumes)]
    day, continuity = changes[0], draw(st.sampled_from("rc"))
    counts = engine.year_count
    size = max(draw(st.sampled_from([counts.pieces, counts.dates])) // volumes, 1)
    points = ",".join(f"{each.month:02}" for each in changes)
    number = 1 if continuity == "r" else draw(st.integers(60, 900))
    month = 21 + (day.month - 3) // 3 if seasonal else day.month
    start = f"$a 7 $b {number} $i {year} $j {month:02}" + f" $k {day.day}" * ("$k" in calendar)
    return f"$a v. $b no. $u {size} $v {continuity} {calendar} $x {points}", start


def years_of(text, start, years):
    first = next(parse_pattern(text).issues(start)).date
    end = date(first.year + years, first.month, 1)
    return list(takewhile(lambda issue: issue.date < end, parse_pattern(text).issues(start)))


@QUICK
@given(serials())
def test_two_clean_years_predict_the_third(serial):
    past = years_of(*serial, 2)
    third = years_of(*serial, 3)[len(past) :]
    best = learn_pattern([write_subfields(issue.subfields.items()) for issue in past])[0]
    predicted = islice(best.upcoming(), len(third))
    assert [(i.subfields, i.date) for i in predicted] == [(i.subfields, i.date) for i in third]
    assert best.explained == best.given == len(past)


VALUES = "1 2 3 0 12 31 7/8 8/7 1-4 - 21 24 24/21 2025 2026 2025/26 9996 1000 IV x May ² 999999999"
fields = st.dictionaries(
    st.sampled_from("abcghijkm3"), st.sampled_from([*VALUES.split(), "20260105", "99961231"])
).map(lambda values: write_subfields(values.items()))
CAPTIONS = [
    "",
    "$w m",
    "$w x",
    "$w c",
    "$w 7",
    "$a (year) $b no. $u 0 $x 99 $y zz",
    "?",
    "$j (week)",
]


@QUICK
@given(st.lists(fields | st.text(max_size=12), max_size=6), st.sampled_from(CAPTIONS))
def test_odd_text_never_raises_and_every_candidate_predicts(issues, captions):
    for candidate in learn_pattern(issues, captions):
        assert next(candidate.upcoming()) and candidate.sentence
        assert candidate.thin == bool(candidate.doubt)


@QUICK
@given(st.lists(st.sampled_from([*VALUES.split(), "No.", "Vol.", ",", "(", ":", "Spring", "5."])))
def test_a_cover_is_read_or_refused(words):
    with suppress(PatternError):
        captions, issues = read_covers([" ".join(words)])
        learn_pattern(issues, captions + " $w m")
