"""Predict the issues of a serial from a MARC 21 853/863 pair or from a Schedule form."""

from .description import describe
from .errors import PatternError
from .issue import Cycle, Issue
from .learning import Candidate, learn_pattern, read_covers
from .ordering import sort_key
from .pattern import Pattern, parse_pattern
from .schedule import Schedule
from .subfields import read_subfields, write_subfields
from .translation import set_translator

__all__ = [
    "Candidate",
    "Cycle",
    "Issue",
    "Pattern",
    "PatternError",
    "Schedule",
    "describe",
    "learn_pattern",
    "parse_pattern",
    "read_covers",
    "read_subfields",
    "set_translator",
    "sort_key",
    "write_subfields",
]
