"""Work out a pattern from past issues: propose likely ones, then replay the past under each."""

from .candidate import Candidate
from .covers import read_covers
from .learner import learn_pattern

__all__ = ["Candidate", "learn_pattern", "read_covers"]
