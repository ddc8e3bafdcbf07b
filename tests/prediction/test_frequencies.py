"""All that speaks of a frequency agrees with the one table."""

from datetime import date
from itertools import takewhile

import pytest

from serials.frequencies import NAMES, frequency_code
from serials.prediction import FREQUENCIES, parse_pattern
from serials.prediction.questions import pattern_for
from serials.services.suggestions import from_frequency

STEADY = [code for code, each in FREQUENCIES.items() if each.rhythm]


@pytest.mark.parametrize("code", NAMES)
def test_a_name_is_read_as_its_own_code(code):
    assert frequency_code(str(NAMES[code])) == code


@pytest.mark.parametrize("code", NAMES)
def test_each_phrase_is_read_as_its_own_code(code):
    assert {frequency_code(phrase) for phrase in FREQUENCIES[code].words.split(", ")} == {code}


@pytest.mark.parametrize("code", [code for code in STEADY if FREQUENCIES[code].issues_a_year])
def test_the_rhythm_gives_the_stated_issues_a_year(code):
    text, start = pattern_for(code, None, None, date(2027, 1, 1), 2027)
    issues = takewhile(lambda issue: issue.date.year == 2027, parse_pattern(text).issues(start))
    # 2027 begins and ends on a Friday, so it holds a 53rd week.
    assert len(list(issues)) == FREQUENCIES[code].issues_a_year + (code in "we")


@pytest.mark.parametrize("code", [*STEADY, "x"])
def test_a_sheet_and_a_suggestion_give_the_same_pattern(code):
    assert from_frequency(code).text == pattern_for(code, None, None, None, 2027)[0]


@pytest.mark.parametrize("code", "icj")
def test_a_frequency_that_needs_its_days_suggests_nothing(code):
    assert from_frequency(code) is None
