"""This package decides how an issue reads, where it sorts, and whether two issues are the same."""

from serials.designation.description import described, told_apart
from serials.designation.index import IssueIndex
from serials.designation.order import eras_of
from serials.designation.passed_over import gaps, passed_over, room_between, settled_size, usual_gap
from serials.designation.value import Designation

__all__ = [
    "Designation",
    "IssueIndex",
    "described",
    "eras_of",
    "gaps",
    "passed_over",
    "room_between",
    "usual_gap",
    "settled_size",
    "told_apart",
]
