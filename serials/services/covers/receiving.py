"""Carrying a plan out: making the item that the cover names, and checking it in."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext as _

from library.access import Staff
from library.errors import Refusal
from serials.models import Issue, Item, Title, Unit
from serials.services import (
    catching_up,
    following,
    issues,
    items,
    life_cycle,
    log,
    merging,
    permissions,
    prediction,
    revisions,
)
from serials.services.covers.new_issues import left_over
from serials.services.covers.planning import plan
from serials.services.covers.plans import Duplicate, Kind, Plan
from serials.services.locks import changing
from serials.services.opening import Opened, Opener, add_for_all_copies, receives

_WATCHED_BEFORE = timedelta(days=31)


def receive(
    title: Title,
    text: str,
    staff: Staff,
    *,
    copy_id: int = 0,
    duplicate: str = "",
    on: date | None = None,
    edits: Mapping[str, Any] | None = None,
) -> life_cycle.Receipt | Plan:
    """Check the piece in. If the clerk must be asked first, return the plan and change nothing."""
    by = staff.user
    with changing(title.pk):
        made = plan(title, text, staff, copy_id=copy_id, duplicate=duplicate)
        if made.question:
            return made
        unopened = [each.date for each in made.named if not each.pk]
        copies = title.subscriptions.prefetch_related("periods")
        if any(receives(each, day) for day in unopened for each in copies):
            catching_up.open_through(title.pk, made.issue.unit, max(unopened), by=by)
            made = plan(title, text, staff, copy_id=made.copy.pk if made.copy else 0)
        item, revision = _expected_item(made, staff), None
        if not item:
            since = min((each.date for each in made.opened), default=date.max) - _WATCHED_BEFORE
            with revisions.recording(title.pk, since) as revision, permissions.for_the_publisher():
                item = _prepare(made, staff)
                revision.arrival, revision.prepared_arrival = item, True
        if not staff.may_use(item.sublibrary_id):
            raise Refusal(_("On that date the subscription belongs to another sublibrary."))
        receipt = life_cycle.arrive(item, on=on, by=by, edits=edits, routed=_is_routed(made))
        receipt.remarks[:0] = _what_was_done(made)
        if made.kind != Kind.BACK_ISSUE and made.duplicate in ("", Duplicate.REPEATED):
            following.after_arrival(receipt, surprising=_is_surprising(made, title), by=by)
        if not receipt.revision:
            receipt.remarks += made.skipped_remarks
    return receipt


def _own_item(made: Plan, issue: Issue, staff: Staff) -> Item | None:
    own = issue.items.filter(subscription=made.copy, extra_copy=False, arrived_on=None)
    return (own if made.copy else own.shown(staff)).first()


def _expected_item(made: Plan, staff: Staff) -> Item | None:
    """The item that needs no preparing, if there is one."""
    if made.duplicate == Duplicate.FOUND:
        return made.here
    if made.kind != Kind.EXPECTED or not made.opened:
        return None
    issue = made.named[0]
    if made.copy and issue.predicted and not _own_item(made, issue, staff):
        # A copy that began in mid-cycle lacks the issues after this one too.
        forecasts = catching_up.title_forecasts(made.title.pk)
        catching_up.catch_up(made.copy, Opener(Opened(), staff.user), forecasts, since=issue.date)
    return _own_item(made, issue, staff)


def _prepare(made: Plan, staff: Staff) -> Item:
    if made.here and made.duplicate != Duplicate.REPEATED:
        item = _add(made, made.here.issue, staff)
        if made.duplicate == Duplicate.REPLACEMENT:
            life_cycle.take_the_place_of(made.here, item, by=staff.user)
        return item
    parts = [each for each in made.opened if not made.here or each != made.here.issue]
    if not parts:
        issue = _store(made)
    elif made.issue.pk:
        issue = made.issue
    else:
        issue = _become(made, parts, staff)
    if own := _own_item(made, issue, staff):
        if not parts:
            log.record("item.added", own, staff.user)
        return own
    return _add(made, issue, staff)


def _store(made: Plan) -> Issue:
    """A current issue of the main run is owed to every copy. Any other may have come for one."""
    issue = made.issue
    if made.captions:
        issue.pattern = prediction.keep_captions(made.title, made.captions)
    if issue.predicted and issue.unit == Unit.MAIN:
        return add_for_all_copies(made.title, issue.designation, issue.pattern)
    return issues.store(issue)


def _become(made: Plan, parts: list[Issue], staff: Staff) -> Issue:
    """Turn the expected issues into the one on the cover, for all copies if none has arrived."""
    by, wanted = staff.user, made.issue
    if Item.objects.filter(issue__in=parts).exclude(arrived_on=None).exists():
        issue = issues.store(wanted)
        own = Item.objects.filter(issue__in=parts, subscription=made.copy, extra_copy=False)
        if copies := list(own.filter(arrived_on=None).in_issue_order()):
            merging.merge_one_copy(copies, issue, by=by)
        return issue
    known = merging.merge(parts, by=by) if len(parts) > 1 else parts[0]
    was = known.designation
    if (known.values, known.date) != (wanted.values, wanted.date):
        known = (
            items.edit_issue(list(known.items.all()), wanted, by=by)
            if known.items.exists()
            else issues.store(wanted)
        )
    for other in left_over(was, wanted.designation):
        add_for_all_copies(made.title, other, known.pattern)
    return known


def _add(made: Plan, issue: Issue, staff: Staff) -> Item:
    sublibrary = (
        made.here.sublibrary if made.here else next(iter(staff.chosen or staff.sublibraries))
    )
    return items.add_to_issue(issue, made.copies[:1], sublibrary=sublibrary, by=staff.user)[0]


def _is_routed(made: Plan) -> bool:
    if made.here and made.duplicate == Duplicate.REPLACEMENT:
        return not made.here.trips.exists()
    return made.kind != Kind.BACK_ISSUE


def _is_surprising(made: Plan, title: Title) -> bool:
    """A double issue on its dates, or an extra such as no. 4a, leaves a given pattern standing."""
    issue = made.issue.designation
    if made.kind == Kind.UNFORESEEN and issue.numbering:
        return issue.numbers[0][-1].isdecimal()
    if made.kind == Kind.MERGED and not following.follows(title.pk):
        return (
            made.named[0].designation.joined_with(made.named[-1].designation).values != issue.values
        )
    return made.kind != Kind.EXPECTED


def _what_was_done(made: Plan) -> list[str]:
    old = {"old": issues.listed(made.named)}
    texts: dict[object, str] = {
        Kind.CHANGED: _("It was expected as %(old)s.") % old,
        Kind.MERGED: _("It was merged from %(old)s.") % old,
        Kind.UNFORESEEN: _("It was not expected, and has been added."),
        Kind.BACK_ISSUE: _("It has been added as a back issue."),
        Duplicate.EXTRA: _("It has been added as an extra copy."),
        Duplicate.REPLACEMENT: _("It takes the place of the copy that came before."),
        Duplicate.REPEATED: _("It has been added as a new issue under the same number."),
    }
    text = texts.get(made.duplicate or made.kind)
    return [text] if text else []
