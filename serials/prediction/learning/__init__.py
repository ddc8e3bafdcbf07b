"""This package learns a pattern: it proposes likely ones and replays the past issues under each."""

from .candidate import Candidate
from .learner import learn_pattern

__all__ = ["Candidate", "learn_pattern"]
