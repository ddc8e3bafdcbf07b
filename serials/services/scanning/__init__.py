"""This package takes a scan to its title, to the item in hand and to its check-in."""

from serials.services.scanning.codes import meanings_that_fit
from serials.services.scanning.finding import MOST_TITLES, Finding, find_item, titles_for
from serials.services.scanning.outcomes import (
    AboutTheCover,
    Arrived,
    Clerk,
    Outcome,
    OutOnRouting,
    WhichItem,
    WhichTitle,
    is_a_cover,
    take_code,
    take_cover,
    take_for_title,
)
from serials.services.scanning.teaching import confirm_add_on, forget_cover_code, teach_cover_code

__all__ = [
    "AboutTheCover",
    "Arrived",
    "Clerk",
    "Finding",
    "MOST_TITLES",
    "OutOnRouting",
    "Outcome",
    "WhichItem",
    "WhichTitle",
    "confirm_add_on",
    "find_item",
    "forget_cover_code",
    "is_a_cover",
    "meanings_that_fit",
    "take_code",
    "take_cover",
    "take_for_title",
    "teach_cover_code",
    "titles_for",
]
