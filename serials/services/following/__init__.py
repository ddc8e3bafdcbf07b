"""Following the publisher: after an arrival, the prediction is brought in line with what came.

A title that follows has its pattern learned again and its expected items replaced. On any other,
the items that the arrivals contradict are marked, and a manager is offered the same correction.
"""

from serials.services.following.arrivals import after_arrival, after_undoing, correct, keep
from serials.services.following.history import is_long_past
from serials.services.following.slips import ends_in_a_leap, without_slips
from serials.services.following.switch import follows, set_following, to_correct

__all__ = [
    "after_arrival",
    "after_undoing",
    "correct",
    "ends_in_a_leap",
    "follows",
    "is_long_past",
    "keep",
    "set_following",
    "to_correct",
    "without_slips",
]
