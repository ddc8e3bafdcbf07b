"""This package turns a pattern and its next issue into answers to plain questions, and back.

Only the subfields behind a changed answer are written, so that whatever the questions cannot say
(deeper levels, rare $y rules, notes) survives.
"""

from ..regularity import WEEKDAYS
from .answers import apply_answers, read_answers
from .calendar import ASKED_FOR, FREQUENCY_ANSWERS
from .frequency_patterns import answers_for_frequency, pattern_for
from .marc_field import Answers, Field
from .numbering import roles
from .templates import adopt_template

__all__ = [
    "ASKED_FOR",
    "FREQUENCY_ANSWERS",
    "WEEKDAYS",
    "Answers",
    "Field",
    "adopt_template",
    "answers_for_frequency",
    "apply_answers",
    "pattern_for",
    "read_answers",
    "roles",
]
