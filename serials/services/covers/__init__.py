"""Checking in whatever is in the clerk's hand, by what its cover says.

`plan` works out what would happen and changes nothing. `receive` does it.
"""

from serials.services.covers.planning import plan
from serials.services.covers.plans import Duplicate, Kind, Plan, Question
from serials.services.covers.reading import understood
from serials.services.covers.receiving import receive

__all__ = ["Duplicate", "Kind", "Plan", "Question", "plan", "receive", "understood"]
