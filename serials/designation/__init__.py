"""An issue's numbering and chronology: how it reads, where it sorts, and which issue it is."""

from serials.designation.description import described, told_apart
from serials.designation.index import IssueIndex
from serials.designation.order import eras_of
from serials.designation.value import Designation

__all__ = ["Designation", "IssueIndex", "described", "eras_of", "told_apart"]
