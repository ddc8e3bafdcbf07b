"""Predict the issues of a serial from a MARC 21 853/863 pair or from a Schedule form."""

from .description import describe
from .errors import PatternError
from .issue import Cycle, Issue
from .ordering import sort_key
from .pattern import Pattern, parse_pattern
from .schedule import Schedule
from .subfields import read_subfields, write_subfields
from .translation import set_translator

__all__ = [
    "Cycle",
    "Issue",
    "Pattern",
    "PatternError",
    "Schedule",
    "describe",
    "parse_pattern",
    "read_subfields",
    "set_translator",
    "sort_key",
    "write_subfields",
]
