"""This module offers a caption and pattern field (853, 854 or 855) as a value that predicts."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from .cycles import first_cycle
from .issue import Cycle, Issue
from .omitted_start import published_start
from .pattern_definition import Definition, define
from .pattern_sentence import sentence_for
from .pattern_warnings import about_moved_start, warnings_about
from .predictor import Predictor
from .starting_point import read_start
from .subfields import read_subfields, write_subfields


@dataclass(frozen=True)
class Pattern:
    """Predicts the issues of a serial, and is made by `parse_pattern`.

    Patterns with the same subfields in the same order are equal.
    """

    _definition: Definition = field(repr=False)

    def __str__(self) -> str:
        return write_subfields(self._definition.pairs)

    def __repr__(self) -> str:
        return f"parse_pattern({str(self)!r})"

    @property
    def irregular(self) -> bool:
        return self._definition.irregular

    def issues(self, start: str, language: str = "eng") -> Iterator[Issue]:
        """Yields the issue that the 863 text `start` names, then all that follow it, lazily."""
        return self._predictor(start, language).issues()

    def issue_after(self, issue: str, language: str = "eng") -> Issue | None:
        """Returns the issue after one that came out, even on a date that the pattern omits."""
        return next(islice(self._as_given(issue, language).issues(), 1, None), None)

    def cycle(self, start: str, language: str = "eng") -> Cycle:
        """Returns the issues from `start` to the end of its volume, or else of its year."""
        return first_cycle(self._predictor(start, language))

    def warnings(self, start: str) -> list[str]:
        """Returns a sentence for each thing that looks mistaken, although the pattern predicts."""
        given, used = self._as_given(start), self._predictor(start)
        moved = [about_moved_start(given, used)] if given.start != used.start else []
        return moved + warnings_about(used)

    def sentence(self) -> str:
        """Returns the pattern in plain words."""
        return sentence_for(self._definition)

    def _predictor(self, start: str, language: str = "eng") -> Predictor:
        given = self._as_given(start, language)
        moved = published_start(given)
        return Predictor(self._definition, moved, language) if moved else given

    def _as_given(self, start: str, language: str = "eng") -> Predictor:
        return Predictor(self._definition, read_start(start), language)


def parse_pattern(text: str) -> Pattern:
    return Pattern(define(tuple(read_subfields(text))))
