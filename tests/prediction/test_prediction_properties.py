"""What holds for every pattern."""

import re
from contextlib import suppress
from datetime import date, timedelta
from itertools import islice, pairwise

from hypothesis import HealthCheck, given, reject, settings
from hypothesis import strategies as st

from serials.prediction import PatternError, describe, parse_pattern, sort_key

QUICK = settings(
    max_examples=100,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)

NUMBERINGS = [
    ("$a no.", "$a {n}"),
    ("$a v. $b no. $u 12 $v r", "$a 3 $b {n}"),
    ("$a v. $b no. $u 4 $v c $g no.", "$a XLIX $b {n} $g 100"),
    ("$a v. $b no. $u 6", "$a 3 $b {n}"),
    ("$a v. $b no. $u 3 $v c $c pt. $u 2 $v c", "$a 3 $b {n} $c G"),
    ("$a (year) $b no. $u 4 $v r", "$a {day:%Y} $b {n}"),
]
CHRONOLOGIES = [
    ("", ""),
    ("$i (year) $m (year)", "$i {day:%Y} $m 5787"),
    ("$i (year)", "$i {day:%Y}/{next_year}"),
    ("$i (year) $j (month)", "$i {day:%Y} $j {day:%m}"),
    ("$i (year) $j (season)", "$i {day:%Y} $j {season}"),
    ("$i (year) $j (month) $k (day)", "$i {day:%Y} $j {day:%m} $k {day:%d}"),
    ("$i (year) $j (week)", "$i {day:%Y} $j {n}"),
]
RULES = (
    "om07,08 cm07/08 cm12/01 pm03,06,09/12 ps24,22 os22 cs24/21 pd01,15,31 pD1,4 odsa,su cdsa/su "
    "cd1231/0101 pw99fr ow05we cw1203/1204 pw0102,0703 ow01,53 ce22/3 pe21,3 oe22 oy2029 "
    "cy2028/2029 pyyyy1/yyy2"
)
CHANGES = ["", "", "$x 01", "$x 01,07", "$x 0915", "$x 24"]


@st.composite
def runs(draw):
    """A pattern, and the first issues from a start that it accepts."""
    parts = draw(st.sampled_from(NUMBERINGS)), draw(st.sampled_from(CHRONOLOGIES))
    captions, values = map(" ".join, zip(*parts, strict=True))
    rules = draw(st.lists(st.sampled_from(RULES.split()), max_size=2))
    text = f"{captions} $w {draw(st.sampled_from('mwsqdebtfagh'))} {draw(st.sampled_from(CHANGES))}"
    day = draw(st.dates(date(2026, 1, 1), date(2028, 12, 31)))
    number, season = draw(st.integers(1, 14)), 21 + day.month % 4
    start = values.format(n=number, day=day, season=season, next_year=day.year + 1)
    if (lead := draw(st.sampled_from([0, None, -20, 45]))) is not None:
        start += f" $3 {day + timedelta(lead):%Y%m%d}"
    try:
        pattern = parse_pattern(text + "".join(f" $y {rule}" for rule in rules))
        return pattern, start, list(islice(pattern.issues(start), 30))
    except PatternError:
        reject()


@QUICK
@given(runs())
def test_dates_ascend_and_no_issue_repeats(run):
    _pattern, _start, issues = run
    assert all(earlier.date < later.date for earlier, later in pairwise(issues))
    assert len({issue.description for issue in issues}) == len(issues)


@QUICK
@given(runs(), st.integers(0, 20))
def test_restarting_from_any_issue_continues_the_run(run, position):
    pattern, _start, issues = run
    rest = issues[position % len(issues) :]
    assert list(islice(pattern.issues(rest[0].start), len(rest))) == rest


@QUICK
@given(runs())
def test_text_round_trips(run):
    pattern, _start, _issues = run
    assert parse_pattern(str(pattern)) == pattern


ODD_VALUES = st.sampled_from(
    ["", "0", "1", "12/01", "31", "24", "1000", "9996", "99961231", "^", "(year)", "²", "%", "w"]
) | st.text(max_size=8)
ODD_SUBFIELDS = st.dictionaries(st.sampled_from("abcghijklmortuvwxyz3"), ODD_VALUES, max_size=3)


def with_changes(text, changes):
    pairs = dict(re.findall(r"\$(.) ([^$]*)", text)) | changes
    return " ".join(f"${code} {value}" for code, value in pairs.items())


@QUICK
@given(runs(), ODD_SUBFIELDS, ODD_SUBFIELDS)
def test_odd_subfields_give_a_result_or_a_refusal(run, in_pattern, in_start):
    pattern, start, _issues = run
    with suppress(PatternError):
        pattern = parse_pattern(with_changes(str(pattern), in_pattern))
    assert pattern.sentence()
    with suppress(PatternError):
        pattern.warnings(with_changes(start, in_start))
        assert pattern.cycle(with_changes(start, in_start)).issues


@QUICK
@given(st.text() | ODD_SUBFIELDS.map(lambda changes: with_changes("", changes)), ODD_SUBFIELDS)
def test_any_text_gives_a_result_or_a_refusal(text, values):
    assert isinstance(describe(text, values), str)
    assert re.fullmatch("[0-9a-z]{0,200}", sort_key(values))
    with suppress(PatternError):
        next(parse_pattern(text).issues(text))
