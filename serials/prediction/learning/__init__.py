"""Work out a pattern from past issues: propose likely ones, then replay the past under each."""

from .candidate import Candidate
from .learner import learn_pattern
from .typed_covers import read_covers

__all__ = ["Candidate", "learn_pattern", "read_covers"]
