"""This module reads the answers from an 853 and 863, and writes changed answers back."""

from datetime import date

from . import calendar, next_issue, numbering
from .marc_field import Answers, Field


def read_answers(text: str, start: str) -> Answers:
    pattern = Field(text)
    return calendar.read(pattern) | numbering.read(pattern) | next_issue.read(pattern, Field(start))


def apply_answers(text: str, start: str, changed: Answers, today: date) -> tuple[str, str]:
    if not changed:
        return text, start
    before, pattern, values = Field(text), Field(text), Field(start)
    calendar.write(pattern, changed)
    numbering.write(pattern, before, changed)
    next_issue.write(pattern, before, values, changed, today)
    return (text if pattern.pairs == before.pairs else str(pattern)), str(values)
