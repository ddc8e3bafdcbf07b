"""This module defines a learned pattern, and the reasons for which it may not be trusted."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from ..issue import Issue
from ..pattern import parse_pattern
from ..translation import _


class Weakness(Enum):
    STATED_ONLY = auto()
    NO_PATTERN = auto()
    FEW_EXPLAINED = auto()
    LAST_IS_SLIP = auto()
    LAST_BREAKS = auto()
    RECENT_CHANGE = auto()
    SHORT = auto()
    NO_VOLUME_CHANGE = auto()
    DATES_GUESSED = auto()


@dataclass(frozen=True)
class Candidate:
    """Holds a learned pattern: `text` is its 853, and `start` is the 863 of the next issue."""

    text: str
    start: str
    explained: int
    given: int
    weakness: Weakness | None = None

    def upcoming(self, language: str = "eng") -> Iterator[Issue]:
        return parse_pattern(self.text).issues(self.start, language)

    @property
    def sentence(self) -> str:
        return parse_pattern(self.text).sentence()

    @property
    def thin(self) -> bool:
        return self.weakness is not None

    @property
    def doubt(self) -> str:
        """Says why the evidence is thin, and is empty if it is not."""
        if self.weakness is None:
            return ""
        return _doubts()[self.weakness] % {"explained": self.explained, "given": self.given}


def _doubts() -> dict[Weakness, str]:
    return {
        Weakness.STATED_ONLY: _(
            "The issues do not show the frequency, so this rests on the stated one."
        ),
        Weakness.NO_PATTERN: _(
            "The issues keep no clear pattern, so this only counts on from the last one."
        ),
        Weakness.FEW_EXPLAINED: _("Only %(explained)s of the %(given)s issues fit this pattern."),
        Weakness.LAST_IS_SLIP: _(
            "The last issue does not fit and was taken for a typing slip. Check the next issue."
        ),
        Weakness.LAST_BREAKS: _(
            "The last issue does not follow from those before it. Check the next issue."
        ),
        Weakness.RECENT_CHANGE: _("The pattern seems to have changed less than a year ago."),
        Weakness.SHORT: _(
            "The issues cover less than a full cycle, so there may be omitted or combined "
            "issues that they do not show."
        ),
        Weakness.NO_VOLUME_CHANGE: _("The issues do not show when a new volume begins."),
        Weakness.DATES_GUESSED: _(
            "The issues show how many come in a year, but not when. Check the dates."
        ),
    }
