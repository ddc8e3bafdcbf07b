"""This module offers a caption and pattern field (853, 854 or 855) as a value that predicts."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from .cycles import first_cycle
from .issue import Cycle, Issue
from .pattern_definition import Definition, define
from .pattern_sentence import sentence_for
from .pattern_warnings import warnings_about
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

    def cycle(self, start: str, language: str = "eng") -> Cycle:
        """Returns the issues from `start` to the end of its volume, or else of its year."""
        return first_cycle(self._predictor(start, language))

    def warnings(self, start: str) -> list[str]:
        """Returns a sentence for each thing that looks mistaken, although the pattern predicts."""
        return warnings_about(self._predictor(start))

    def sentence(self) -> str:
        """Returns the pattern in plain words."""
        return sentence_for(self._definition)

    def _predictor(self, start: str, language: str = "eng") -> Predictor:
        return Predictor(self._definition, read_start(start), language)


def parse_pattern(text: str) -> Pattern:
    return Pattern(define(tuple(read_subfields(text))))
