"""Holding claims back while the prediction is in doubt, and letting them go again."""

from collections import defaultdict
from datetime import date, timedelta

from django.contrib.auth.models import User
from django.db.models import Q

from serials.designation import gaps, room_between, usual_gap
from serials.models import Issue, Item, Unit
from serials.models.claim_dates import DEADLINE_WARNING, Doubt, usual_arrival
from serials.services import life_cycle
from serials.services.following.history import History
from serials.services.following.outlook import Outlook

_LONGEST_EXTRA_WAIT = timedelta(days=92)


def doubt_contradicted(outlook: Outlook) -> bool:
    """Mark the expected items that the arrivals contradict, and say whether there are any."""
    verdicts = {issue: _verdict(outlook, issue) for issue in outlook.pending}
    for item in (
        Item.objects.expected().filter(issue__in=verdicts).select_related("issue", "period")
    ):
        doubt, day = verdicts[item.issue]
        _set([item], doubt, day and usual_arrival(day, item.period) + timedelta(1))
    return any(doubt for doubt, _day in verdicts.values())


def _verdict(outlook: Outlook, issue: Issue) -> tuple[str, date | None]:
    fate = outlook.fates[issue]
    if not outlook.is_ahead(issue):
        return (Doubt.NO_ROOM if not fate or outlook.passed.lack_room else ""), None
    if not outlook.candidate or outlook.is_unchanged(issue):
        return "", None
    return (Doubt.OTHER_DATE, fate.date) if fate else (Doubt.OTHER_NUMBER, None)


def vindicate(latest: Issue) -> None:
    """An issue came just as it was predicted, so the prediction stands again."""
    Item.objects.contradicted().filter(title=latest.title_id).update(doubt="", doubted_until=None)


def settle_lack_of_room(history: History, *, by: User | None) -> list[Issue]:
    """Decide on the numbers that the arrival before this one jumped, and return those closed.

    If issues now come quicker, there was room for them after all, and they are claimed.
    """
    doubted = history.title.items.expected().filter(doubt=Doubt.NO_ROOM).select_related("issue")
    arrivals = history.designations[-3:]
    if len(arrivals) < 3:
        return []
    jumped = [item for item in doubted if item.issue.place < history.issues[-2].place]
    passed = {item.issue for item in jumped}
    if (room_between(arrivals[0], arrivals[1], gaps(arrivals[1:])) or 0) >= len(passed):
        _set(jumped, "", None)
        return []
    return close(jumped, by=by)


def close(items: list[Item], *, by: User | None) -> list[Issue]:
    """Close these items as never published, and return their issues."""
    return [
        issue
        for issue in dict.fromkeys(item.issue for item in items)
        if life_cycle.close_as_never_published([i for i in items if i.issue == issue], by=by)
    ]


def wait_for_silence(history: History) -> None:
    """Hold back claims for learned dates, which are guesses, until a later issue bears them out.

    If nothing more comes for two usual gaps, the next issue is claimed all the same. Any issue is
    claimed in time for its vendor's deadline.
    """
    latest, gap = history.latest, usual_gap(history.designations) or timedelta()
    silent_from = latest.date + gap + min(gap, _LONGEST_EXTRA_WAIT)
    awaited = history.title.items.expected().filter(
        Q(doubt=Doubt.UNCONFIRMED) | Q(doubt="", issue__date__gte=latest.date),
        issue__unit=Unit.MAIN,
        issue__predicted=True,
    )
    items = list(awaited.in_issue_order().select_related("issue", "period__vendor"))
    ahead = [item.issue for item in items if item.issue.place > latest.place]
    verdicts: dict[tuple[str, date | None], list[Item]] = defaultdict(list)
    for item in items:
        days = [usual_arrival(silent_from, item.period)] if item.issue in ahead[:1] else []
        days += [item.claim_deadline - DEADLINE_WARNING] if item.claim_deadline else []
        is_guess = item.issue in ahead and not item.claim_count
        verdicts[(Doubt.UNCONFIRMED, min(days, default=None)) if is_guess else ("", None)].append(
            item
        )
    for (doubt, until), alike in verdicts.items():
        _set(alike, doubt, until)


def _set(items: list[Item], doubt: str, until: date | None) -> None:
    if changed := [item.pk for item in items if (item.doubt, item.doubted_until) != (doubt, until)]:
        Item.objects.filter(pk__in=changed).update(doubt=doubt, doubted_until=until)
