"""Making the learned pattern the title's own, and its expected items those of that pattern."""

from dataclasses import dataclass, field

from django.contrib.auth.models import User

from serials.designation import Designation
from serials.models import Issue, Item, Pattern, StartingPoint, Title, Unit
from serials.models.claim_dates import Doubt
from serials.prediction import CAPTION_CODES, Candidate, read_subfields
from serials.services import items, life_cycle, prediction, restart
from serials.services.following.outlook import Outlook
from serials.services.forecasts import PatternForecast
from serials.services.opening import add_for_all_copies


@dataclass
class Replaced:
    # Issues that the last arrival passed over, and those that prove never to have come out.
    passed: list[Issue] = field(default_factory=list)
    closed: list[Issue] = field(default_factory=list)


def replace_forecast(
    outlook: Outlook, candidate: Candidate, *, learned: bool, by: User | None
) -> Replaced:
    title, done = outlook.history.title, Replaced()
    start = StartingPoint(pattern=_pattern_for(outlook, candidate, learned), text=candidate.start)
    prediction.delete_schedule(title, by=by)
    start.pattern.title = title = Title.objects.get(pk=title.pk)
    prediction.save_pattern(start, learned=learned, by=by)
    awaited = Item.objects.expected().filter(issue__in=outlook.pending).select_related("issue")
    untouched = set(life_cycle.untouched(awaited).filter(extra_copy=False))
    old = []
    for issue, fate in outlook.fates.items():
        copies = [item for item in awaited if item.issue_id == issue.pk]
        is_passed = fate in outlook.passed.issues
        if not is_passed and untouched.issuperset(copies):
            old += copies
        elif fate:
            revised = _revised(issue, fate, start.pattern, by)
            done.passed += [revised] * is_passed
        elif life_cycle.close_as_never_published(copies, by=by):
            done.closed.append(issue)
    life_cycle.discard(old)
    known = list(outlook.fates.values())
    done.passed += [
        add_for_all_copies(title, each, start.pattern)
        for each in outlook.passed.issues
        if each not in known and not _is_stored(title, each)
    ]
    title.items.contradicted().exclude(doubt=Doubt.NO_ROOM).update(doubt="", doubted_until=None)
    restart.reopen(PatternForecast(start), old, by=by)
    doubt = Doubt.NO_ROOM if outlook.passed.lack_room else ""
    Item.objects.expected().filter(issue__in=done.passed).update(doubt=doubt, doubted_until=None)
    return done


def _pattern_for(outlook: Outlook, candidate: Candidate, learned: bool) -> Pattern:
    """A learned pattern is rewritten for as long as its issues can keep their captions."""
    own = outlook.history.latest.pattern
    if learned and own and own.learned and _captions(own.text) <= _captions(candidate.text):
        own.text = candidate.text
        return own
    return Pattern(title=outlook.history.title, text=candidate.text)


def _captions(text: str) -> set[tuple[str, str]]:
    return {pair for pair in read_subfields(text) if pair[0] in CAPTION_CODES}


def _revised(issue: Issue, fate: Designation, pattern: Pattern, by: User | None) -> Issue:
    if (dict(fate.values), fate.date) == (issue.values, issue.date):
        return issue
    assert fate.date
    edited = Issue(title=pattern.title, pattern=pattern, values=dict(fate.values), date=fate.date)
    return items.edit_issue(list(issue.items.all()), edited, by=by)


def _is_stored(title: Title, designation: Designation) -> bool:
    """Staff may have marked it missing or not published, or merged it."""
    assert designation.date
    near = title.issues.filter(unit=Unit.MAIN, date__year__gte=designation.date.year - 1)
    return any(
        each.designation.is_same_issue(designation)
        and not each.designation.contradicts(designation)
        for each in near
    )
