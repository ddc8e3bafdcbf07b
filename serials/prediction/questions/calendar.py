"""This module reads and writes the answers on frequency and skipped or combined dates ($w, $y)."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, product

from ..frequencies import BY_WEEKS, FREQUENCIES
from ..regularity import WEEKDAYS
from .marc_field import Answers, Field

MONTHS = tuple(f"{month:02}" for month in range(1, 13))
SEASONS = ("21", "22", "23", "24")
# The answers on frequency: the codes of $w, and "3w" and "4w", for which MARC has none.
IN_WEEKS = {f"{weeks}w": weeks for weeks in BY_WEEKS}
FREQUENCY_ANSWERS = FREQUENCIES | {answer: BY_WEEKS[weeks] for answer, weeks in IN_WEEKS.items()}
# The frequencies under which a question is asked. Under any other, its answer is cleared.
ASKED_FOR = {
    "weekdays": (*"dicwesm", *IN_WEEKS),
    "weeks": tuple("sm"),
    "month_days": tuple("jsm"),
    "combined_months": tuple("m"),
    "combined_seasons": tuple("q"),
    "holiday_country": tuple("dicw"),
}

_DAY, _MONTH, _SEASON = "|".join(WEEKDAYS), "0[1-9]|1[0-2]", "2[1-4]"
# Each question owns the $y items of these shapes, and no others.
_SHAPES = {
    "weekdays": rf"[po]d(?:{_DAY})|[po]D[0-6]|pw(?:0[0-5]|99)(?:{_DAY})",
    "month_days": r"pd\d\d",
    "skipped_days": r"od\d{4}",
    "skipped_months": rf"om(?:{_MONTH})",
    "skipped_seasons": rf"os{_SEASON}",
    "combined_months": rf"cm(?:{_MONTH})(?:/(?:{_MONTH}))+",
    "combined_seasons": rf"cs{_SEASON}(?:/{_SEASON})+",
}
_CYCLES = {"combined_months": MONTHS, "combined_seasons": SEASONS}


def read(pattern: Field) -> Answers:
    items = [item for code, rule in pattern.pairs if code == "y" for item in _items(rule)]
    owned = {name: [item for item in items if _owns(name, item)] for name in _SHAPES}
    answers: Answers = {name: sorted({item[2:] for item in owned[name]}) for name in _SHAPES}
    for name in _CYCLES:
        answers[name] = sorted({part for group in answers[name] for part in group.split("/")[:-1]})
    return answers | _read_weekdays(owned["weekdays"]) | _read_note(pattern)


def frequency_of(pattern: Field) -> str:
    code, weeks = pattern.get("w").lower(), pattern.note.weeks
    return f"{weeks}w" if weeks and code.isdecimal() else code


def _read_note(pattern: Field) -> Answers:
    note = pattern.note
    place = {"holiday_country": note.country, "holiday_region": note.region}
    return place | {"frequency": frequency_of(pattern)}


def _write_note(pattern: Field, answers: Answers, changed: Answers) -> None:
    country, region = answers["holiday_country"] or "", answers["holiday_region"]
    # A region belongs to the country that it was typed for.
    if not country or ("holiday_country" in changed and "holiday_region" not in changed):
        region = ""
    weeks = IN_WEEKS.get(answers["frequency"], 0) if "frequency" in changed else pattern.note.weeks
    pattern.put_note(replace(pattern.note, weeks=weeks, country=country, region=region))


def write(pattern: Field, changed: Answers) -> None:
    if "frequency" in changed:
        weeks = IN_WEEKS.get(changed["frequency"])
        pattern.put("w", str(BY_WEEKS[weeks].issues_a_year) if weeks else changed["frequency"])
        changed = changed | _no_longer_asked(changed["frequency"])
    answers = read(pattern) | changed
    for name in _SHAPES:
        if name in changed or (name == "weekdays" and "weeks" in changed):
            _replace(pattern, name, _rule(name, answers))
    _write_note(pattern, answers, changed)


def issues_in_a_year(answers: Answers) -> tuple[int, int] | None:
    """Returns a year's (pieces, uncombined dates), or None if the answers leave them open."""
    frequency = answers["frequency"]
    if frequency in ("m", "q"):
        unit = "months" if frequency == "m" else "seasons"
        slots = FREQUENCIES[frequency].issues_a_year - len(answers[f"skipped_{unit}"])
        return slots - len(answers[f"combined_{unit}"]), slots
    yearly = FREQUENCY_ANSWERS[frequency].issues_a_year if frequency in FREQUENCY_ANSWERS else 0
    # A daily's count depends on its weekdays and holidays, and an annual has nothing to count.
    if yearly < 2 or frequency == "d":
        return None
    count = yearly * (12 - len(answers["skipped_months"])) // 12
    return count, count


def _no_longer_asked(frequency: str) -> Answers:
    return {name: [] for name, codes in ASKED_FOR.items() if frequency not in codes}


def _items(rule: str) -> list[str]:
    """Splits a rule such as om07,08 into om07 and om08."""
    rule = rule.replace(" ", "")
    head = 3 if rule[1:2] == "e" else 2
    return [rule[:head] + item for item in rule[head:].split(",")]


def _owns(name: str, item: str) -> bool:
    if not re.fullmatch(_SHAPES[name], item):
        return False
    steps = pairwise(item[2:].split("/"))
    return all(later == _after(earlier, _CYCLES[name]) for earlier, later in steps)


def _after(code: str, cycle: tuple[str, ...]) -> str:
    return cycle[(cycle.index(code) + 1) % len(cycle)]


def _read_weekdays(items: list[str]) -> Answers:
    def days(chosen: Callable[[str], bool]) -> set[str]:
        listed = filter(chosen, items)
        return {WEEKDAYS[int(item[2]) - 1] if item[1] == "D" else item[-2:] for item in listed}

    published, omitted = days(lambda item: item[0] == "p"), days(lambda item: item[0] == "o")
    weekdays = (published or set(WEEKDAYS)) - omitted if items else set()
    weeks = {item[2:4] for item in items if item[1] == "w"} - {"00"}
    return {"weekdays": [day for day in WEEKDAYS if day in weekdays], "weeks": sorted(weeks)}


def _rule(name: str, answers: Answers) -> tuple[str, list[str]]:
    if name == "weekdays" and answers["weeks"]:
        return "pw", [*map("".join, product(answers["weeks"], answers[name] or WEEKDAYS[:1]))]
    if name == "weekdays":
        return "pd", answers[name]
    items = _joined(answers[name], _CYCLES[name]) if name in _CYCLES else answers[name]
    return _SHAPES[name][:2], items


def _joined(with_next: list[str], cycle: tuple[str, ...]) -> list[str]:
    """Chains periods that are each combined with the next, so that 06 and 07 give 06/07/08."""
    seconds = {_after(code, cycle) for code in with_next}
    groups = [[code] for code in with_next if code not in seconds] or [[c] for c in with_next[:1]]
    for group in groups:
        while group[-1] in with_next and len(group) < len(cycle):
            group.append(_after(group[-1], cycle))
    return ["/".join(group) for group in groups]


def _replace(pattern: Field, name: str, rule: tuple[str, list[str]]) -> None:
    pairs = []
    for code, value in pattern.pairs:
        items = _items(value) if code == "y" else []
        others = [item for item in items if not _owns(name, item)]
        if others == items:
            pairs.append((code, value))
        elif others:
            pairs.append((code, others[0][:2] + ",".join(item[2:] for item in others)))
    pattern.pairs = pairs
    if rule[1]:
        pattern.add("y", rule[0] + ",".join(rule[1]))
