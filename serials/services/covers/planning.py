"""Deciding what a cover means for its title and for the clerk's copies."""

from datetime import date, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from library.access import Staff
from library.errors import Refusal
from serials.models import Issue, Item, Subscription, Title, Unit
from serials.services import following, issues, merging
from serials.services.covers import new_issues
from serials.services.covers.known_issues import KnownIssues
from serials.services.covers.own_words import as_the_title_means
from serials.services.covers.plans import Duplicate, Kind, Plan
from serials.services.covers.reading import Reading, understood
from serials.services.opening import receives

# How far ahead a cover with a month, or with only a year, may be dated.
_FAR_AHEAD, _FAR_AHEAD_FOR_A_YEAR = timedelta(days=300), timedelta(days=2 * 366)


def plan(title: Title, text: str, staff: Staff, *, copy_id: int = 0, duplicate: str = "") -> Plan:
    """Work out what the piece is. `copy_id` and `duplicate` answer the plan's questions."""
    cover = understood(text)
    subscriptions = _subscriptions(title, staff, copy_id)
    known = KnownIssues.of(title, cover.unit, subscriptions)
    model = _model(known)
    reading = Reading(text, as_the_title_means(cover, title, model), _captions(model))
    if reading.names_only_a_volume and cover.unit == Unit.MAIN and "j" not in cover.chronology:
        raise Refusal(_("That names a whole volume. Add the issue's number."), field="cover")
    named = known.named_by(reading)
    items = _items_of(named, staff, subscriptions, copy_id)
    # A number that has come before, with another date, is a new issue.
    named = [each for each in named if not _is_repeated(each, items, reading)]
    if not named or reading.dates(named[0].date).contradicts(named[0].designation):
        _refuse_if_far_ahead(reading, known)
    if not named:
        return _new(known, model, reading, subscriptions)
    made = Plan(title, Kind.EXPECTED, new_issues.as_on_the_cover(named, reading), named)
    here = {i.subscription_id: i for i in reversed(items) if i.arrived_on and i.issue in named}
    lacking = [each for each in subscriptions if each.pk not in here]
    awaiting = {item.subscription_id for item in items if not item.arrived_on} - here.keys()
    made.copies = [each for each in lacking if each.pk in awaiting] or [
        each for each in lacking if receives(each, made.issue.date)
    ]
    if here and not made.copies and None not in awaiting:
        return _here_already(made, here, subscriptions, reading, duplicate)
    if not made.copies and None not in awaiting:
        made.copies = lacking
    if len(named) > 1:
        made.kind = Kind.MERGED
        _refuse_if_apart(made.opened, known)
    elif named[0].pk in known.arrived:
        # Another copy has come as this issue, and what has arrived never changes.
        made.issue = named[0]
    elif made.issue is not named[0]:
        made.kind = Kind.CHANGED
    if not awaiting and known.latest and named[0].pk and named[0].place < known.latest.place:
        made.kind, made.issue = Kind.BACK_ISSUE, named[0]
    made.skipped = _skipped(made, known)
    return made


def _refuse_if_far_ahead(reading: Reading, known: KnownIssues) -> None:
    """A mistyped year would make every issue until then a back issue."""
    now = max(timezone.localdate(), known.latest.date if known.latest else date.min)
    limit = _FAR_AHEAD if "j" in reading.cover.chronology else _FAR_AHEAD_FOR_A_YEAR
    if (reading.day() or now) > now + limit:
        raise Refusal(_("That date is too far ahead. Check the year."), field="cover")


def _refuse_if_apart(parts: list[Issue], known: KnownIssues) -> None:
    if len(parts) > 1 and not any(each.pk in known.arrived for each in parts):
        try:
            merging.neighbours(parts)
        except Refusal as refusal:
            message = _("Other issues lie between these: %(issues)s. Type the whole numbering.")
            raise Refusal(message % {"issues": issues.listed(parts)}, field="cover") from refusal


def _model(known: KnownIssues) -> Issue | None:
    """The issue by whose levels a cover is read: the latest, unless it came without its volume."""
    if not (latest := known.latest):
        return next(iter(known.stored), None) or _first_unopened(known)
    if len(latest.designation.numbering) != 1:
        return latest
    later = (each for each in known.stored if each.pk in known.awaited and each.date > latest.date)
    coming = next(later, None) or _first_unopened(known)
    return coming if coming and len(coming.designation.numbering) > 1 else latest


def _first_unopened(known: KnownIssues) -> Issue | None:
    return next(iter(known.unopened(timezone.localdate())), None)


def _captions(model: Issue | None) -> str:
    """The captions of the levels that the title's issues really have."""
    if not model:
        return ""
    if model.pattern or hasattr(model.title, "schedule"):
        return issues.captions_of(model)
    return " ".join(f"${code} no." for code in "abcdef" if model.values.get(code)) or "$i (year)"


def _subscriptions(title: Title, staff: Staff, copy_id: int) -> list[Subscription]:
    own = title.subscriptions.prefetch_related("periods__sublibrary")
    if not copy_id:
        return [each for each in own.shown(staff) if not each.current_period.direct_delivery]
    if not (chosen := list(own.allowed(staff).filter(pk=copy_id))):
        raise Refusal(_("This title has no such subscription."), field="subscription")
    return chosen


def _items_of(
    named: list[Issue], staff: Staff, subscriptions: list[Subscription], copy_id: int
) -> list[Item]:
    items = Item.objects.allowed(staff) if copy_id else Item.objects.shown(staff)
    found = items.filter(issue__in=[each.pk for each in named if each.pk], extra_copy=False)
    own = {each.pk for each in subscriptions} | (set() if copy_id else {None})
    return [i for i in found.in_issue_order().select_related("issue") if i.subscription_id in own]


def _is_repeated(issue: Issue, items: list[Item], reading: Reading) -> bool:
    own = [item for item in items if item.issue_id == issue.pk]
    has_come = bool(own) and all(item.arrived_on for item in own)
    return has_come and reading.dates(issue.date).contradicts(issue.designation)


def _new(
    known: KnownIssues, model: Issue | None, reading: Reading, subscriptions: list[Subscription]
) -> Plan:
    if known.unit == Unit.MAIN:
        issue, captions = new_issues.unforeseen(known, model, reading)
        is_back_issue = not issue.predicted
    else:
        issue, captions = new_issues.supplement(known, reading), ""
        is_back_issue = following.is_long_past(issue.designation)
    running = [each for each in subscriptions if receives(each, timezone.localdate())]
    copies = [each for each in subscriptions if receives(each, issue.date)] or running
    kind = Kind.BACK_ISSUE if is_back_issue else Kind.UNFORESEEN
    made = Plan(known.title, kind, issue, [], copies or subscriptions, captions=captions)
    made.skipped = [] if is_back_issue else _skipped(made, known)
    return made


def _here_already(
    made: Plan,
    here: dict[int | None, Item],
    subscriptions: list[Subscription],
    reading: Reading,
    duplicate: str,
) -> Plan:
    made.kind, made.duplicate = Kind.HERE_ALREADY, duplicate
    # A damaged or missing copy is the likeliest to be replaced.
    holders = sorted(here.values(), key=lambda item: item.state == Item.State.ARRIVED)
    by_id = {each.pk: each for each in subscriptions}
    made.here = holders[0]
    made.copies = [by_id[item.subscription_id] for item in holders if item.subscription_id]
    if duplicate == Duplicate.REPEATED:
        made.issue = new_issues.repeated(made.issue, reading)
    return made


def _skipped(made: Plan, known: KnownIssues) -> list[Issue]:
    """The issues since the last arrival that the copy still waits for, and that are older."""
    if known.unit != Unit.MAIN or not made.copy:
        return []
    awaited = set(made.copy.items.owed().values_list("issue", flat=True))
    opened_now = [each for each in known.coming if made.named and not made.named[0].pk]
    return [
        each
        for each in known.stored
        if each.pk in awaited and each not in made.named and each.date < made.issue.date
        if not (made.named and made.named[0].pk and each.place > made.named[0].place)
        if each.predicted and not (known.latest and each.place < known.latest.place)
    ] + [
        each
        for each in opened_now
        if each.date < made.named[0].date and receives(made.copy, each.date)
    ]
