"""The tables of worked cases, which a librarian can read and add to."""

import tomllib
from itertools import islice
from pathlib import Path

import pytest

from serials.prediction import PatternError, describe, parse_pattern, read_subfields

TABLES = sorted(Path(__file__).parent.glob("*.toml"))
CASES = [case for table in TABLES for case in tomllib.loads(table.read_text("utf-8"))["case"]]


def cases_with(key):
    chosen = [case for case in CASES if key in case]
    return pytest.mark.parametrize("case", chosen, ids=[case["name"] for case in chosen])


@cases_with("expect")
def test_predicts(case):
    issues = list(islice(parse_pattern(case["pattern"]).issues(case["start"]), 60))
    for position, values, day, description in case["expect"]:
        issue = issues[position - 1]
        assert issue.subfields == dict(read_subfields(values))
        assert day in ("", issue.date.isoformat())
        assert description in ("", issue.description)
        assert describe(case["pattern"], issue.subfields) == issue.description


@cases_with("expect")
def test_cycles_join_up_to_the_same_run(case):
    pattern, start, joined = parse_pattern(case["pattern"]), case["start"], []
    for _cycle in range(3):
        cycle = pattern.cycle(start)
        joined += cycle.issues
        start = cycle.next_start
    assert joined == list(islice(pattern.issues(case["start"]), len(joined)))


@cases_with("refused")
def test_refuses(case):
    with pytest.raises(PatternError) as refusal:
        parse_pattern(case["pattern"]).issues(case["start"])
    assert refusal.value.subfield == case["refused"]
    assert case["refused"] in str(refusal.value)
