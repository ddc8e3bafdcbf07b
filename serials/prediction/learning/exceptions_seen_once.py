"""This module charges a calendar for the yearly exceptions that only one year bears out.

Any odd step between two issues can be written as an omitted or combined date. It is evidence of a
yearly habit only once it has come round again.
"""

from collections import Counter
from statistics import median

from . import penalties
from .history import History
from .replay import Replay, Step

_YEAR = 365.25
_MONTH = _YEAR / 12
_SAME_TIME_OF_YEAR = 10
_OFTEN_IN_A_YEAR = 12
_COMBINED = -1


def costs_with_exceptions(replay: Replay, history: History, by_month: bool) -> list[float]:
    """Returns the replay's costs, raised for each issue that needs an exception seen only once."""
    costs = list(replay.costs)
    if not replay.steps:
        return costs
    unit = _MONTH if by_month else max(median(step.days for step in replay.steps), 1)
    shapes = {step: shape for step in replay.steps if (shape := _shape(step, unit))}
    counts = Counter(shapes.values())
    years = max((replay.steps[-1].day - replay.steps[0].day) / _YEAR, 1)
    usual = {shape for shape, count in counts.items() if count >= _OFTEN_IN_A_YEAR * years}
    usual.update(shape for shape, _count in counts.most_common(1))
    odd = [step for step, shape in shapes.items() if shape not in usual]
    for step in odd:
        if not any(shapes[other] == shapes[step] and _a_year_apart(step, other) for other in odd):
            costs[step.leads_to] += _cost(step, history)
    return costs


def _cost(step: Step, history: History) -> float:
    """Prices a step as if there were no rule, and lower if no other year says otherwise."""
    if step.day - step.days - _YEAR > history.issues[0].when - _SAME_TIME_OF_YEAR:
        return penalties.BREAK
    could_be_lost = not step.combined and _could_hide_a_loss(history, step.leads_to)
    return penalties.SHARE_IF_SEEN_ONCE * (penalties.GAP if could_be_lost else penalties.BREAK)


def _shape(step: Step, unit: float) -> int:
    """Returns a step's length in units, or 0 if the combined issue before it explains that."""
    if step.combined:
        return _COMBINED
    return 0 if step.after_combined else max(round(step.days / unit), 1)


def _a_year_apart(one: Step, other: Step) -> bool:
    return abs(abs(one.day - other.day) - _YEAR) <= _SAME_TIME_OF_YEAR


def _could_hide_a_loss(history: History, index: int) -> bool:
    """Says whether the numbers leave it open that an issue was lost just before this one."""
    earlier, later = (issue.numbers for issue in history.issues[index - 1 : index + 1])
    return not later or later[-1] <= earlier[-1]
