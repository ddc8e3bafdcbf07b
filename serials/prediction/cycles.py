"""This module cuts a cycle from the predicted issues: one volume, or else one year."""

from collections.abc import Callable
from datetime import date

from .errors import PatternError
from .issue import Cycle, Issue
from .predictor import Predictor
from .translation import _

MOST_ISSUES = 1000


def first_cycle(predictor: Predictor) -> Cycle:
    issues = predictor.issues()
    taken = [next(issues)]
    is_over = _end_test(predictor)
    for issue in issues:
        if is_over(issue):
            return Cycle(tuple(taken), issue.start)
        if len(taken) == MOST_ISSUES:
            message = _("A volume would have more than %(limit)s issues. Give a smaller count.")
            raise PatternError("$u", message % {"limit": MOST_ISSUES})
        taken.append(issue)
    return Cycle(tuple(taken), "")


def _end_test(predictor: Predictor) -> Callable[[Issue], bool]:
    definition, first = predictor.definition, predictor.timing.slot[0]
    if definition.irregular:
        return lambda issue: True
    if definition.has_volumes:
        return lambda issue: issue._position[1] > 0
    if definition.changes:
        change = predictor.changes.after(first)
        return lambda issue: issue._position[0] >= change
    year = predictor.naming.year_of(date.fromordinal(first))
    return lambda issue: predictor.naming.year_of(date.fromordinal(issue._position[0])) > year
