"""A cycle: one volume, or one year where there is no volume."""

from collections.abc import Callable
from datetime import date

from .errors import PatternError
from .issue import Cycle, Issue
from .run import Run
from .translation import _

MOST_ISSUES = 1000


def first_cycle(run: Run) -> Cycle:
    issues = run.issues()
    taken = [next(issues)]
    is_over = _end_test(run)
    for issue in issues:
        if is_over(issue):
            return Cycle(tuple(taken), issue.start)
        if len(taken) == MOST_ISSUES:
            message = _("A volume would have more than %(limit)s issues. Give a smaller count.")
            raise PatternError("$u", message % {"limit": MOST_ISSUES})
        taken.append(issue)
    return Cycle(tuple(taken), "")


def _end_test(run: Run) -> Callable[[Issue], bool]:
    definition, first = run.definition, run.timing.slot[0]
    if definition.irregular:
        return lambda issue: True
    if definition.has_volumes:
        return lambda issue: issue._position[1] > 0
    if definition.changes:
        change = run.changes.after(first)
        return lambda issue: issue._position[0] >= change
    year = run.naming.year_of(date.fromordinal(first))
    return lambda issue: run.naming.year_of(date.fromordinal(issue._position[0])) > year
