"""This module finds the title that a scan names, and the item that is likeliest to be in hand."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import product

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from library.access import Staff
from serials.models import Issue, Item, Subscription, Title, Unit
from serials.models.claim_dates import likely_arrival
from serials.scans import BOUNCE, Scan
from serials.services import search
from serials.services.catching_up import open_when_run_out
from serials.services.scanning.codes import matches_sici, meanings_that_fit, on_the_weekday

MOST_TITLES = 12
# An add-on holds no year, so it names an issue for sure only this close to today.
_NEAR_PAST, _NEAR_FUTURE = timedelta(days=200), timedelta(days=90)
_RECENT, _SOON = timedelta(days=400), timedelta(days=21)


@dataclass
class Finding:
    """A finding lists the items that a scan may mean. It is `sure` if only `likeliest` can be."""

    expected: list[Item] = field(default_factory=list)
    likeliest: Item | None = None
    sure: bool = False
    has_run_out: bool = False
    remark: str = ""


def titles_for(text: str, scan: Scan | None, staff: Staff) -> list[Title]:
    titles = Title.objects.defer("source_record")
    found: list[Title] = []
    if scan and scan.cover_code:
        found = list(titles.filter(cover_codes__code=scan.cover_code))
    if scan and scan.issn and not found:
        found = list(titles.filter(issn=scan.issn)[: MOST_TITLES + 1])
    return found or list(search.find_titles(text, staff)[: MOST_TITLES + 1])


def find_item(title: Title, scan: Scan | None, staff: Staff) -> Finding:
    today = timezone.localdate()
    recent = Q(state=Item.State.EXPECTED) | Q(issue_date__gte=today - _RECENT)
    if scan and scan.chronology and 1000 < scan.chronology[0] < 3000:
        recent |= Q(issue_date__year=scan.chronology[0])
    items = list(
        Item.objects.shown(staff)
        .filter(recent, title=title, issue__is_volume=False)
        .in_issue_order()
        .select_related("issue", "period")
    )
    finding = _by_turn(items, today)
    if scan and (named := _named_issues(title, scan, items, today)) is not None:
        _narrow(finding, items, named, staff.user)
        if finding.sure and not _leaves_no_doubt(title, scan, named, finding, today):
            finding.sure = False
            if title.add_on or not scan.add_on:
                finding.remark = _("The code could also mean another year's issue. Check the year.")
        if scan.check_failed:
            finding.remark = _("The SICI's check character does not fit, so it may be misread.")
    return finding


def find_or_open(title: Title, scan: Scan | None, staff: Staff) -> tuple[Finding, int]:
    """Return the finding, and how many items were opened because the cycle had run out."""
    finding = find_item(title, scan, staff)
    if not finding.has_run_out:
        return finding, 0
    own = Subscription.objects.shown(staff).filter(title=title).values_list("pk", flat=True)
    opened = open_when_run_out(title, set(own), by=staff.user)
    return (find_item(title, scan, staff) if opened else finding), opened


def _by_turn(items: list[Item], today: date) -> Finding:
    """Guess the item without the code: the issue whose turn it is, or else the last one overdue."""
    main = [item for item in items if item.issue.unit == Unit.MAIN]
    last_here = max((item.issue.place for item in main if item.arrived_on), default=())
    expected = [item for item in items if item.is_owed]
    ahead = [item for item in main if item.is_owed and item.issue.place >= last_here]
    overdue = [item for item in expected if likely_arrival(item) <= today]
    overdue.sort(key=likely_arrival, reverse=True)
    in_turn = [item for item in ahead if last_here and likely_arrival(item) <= today + _SOON]
    # An issue that was put off to a day still to come gives way to those that are due.
    in_turn.sort(key=lambda item: max(likely_arrival(item), today))
    likeliest = next(
        iter([*in_turn, *overdue, *sorted(ahead, key=likely_arrival), *expected]), None
    )
    is_behind = all(item.issue_date < today and item.expected_on for item in main)
    return Finding(expected, likeliest, has_run_out=not ahead or is_behind)


def _named_issues(title: Title, scan: Scan, items: list[Item], today: date) -> list[Issue] | None:
    """List the issues that the code fits, nearest to today first, or None if it names no issue."""
    issues = sorted({item.issue for item in items}, key=lambda issue: abs(issue.date - today))
    if scan.numbering or scan.chronology:
        return [issue for issue in issues if matches_sici(scan, issue)]
    if not scan.add_on:
        return None
    fits = {
        issue: meanings_that_fit(scan, issue)
        for issue in issues
        if issue.date <= today + _NEAR_FUTURE
    }
    if title.add_on:
        return on_the_weekday(scan, [issue for issue in fits if title.add_on in fits[issue]])
    awaited = {item.issue for item in items if item.is_owed}
    for earliest, meaning in product([today - _NEAR_PAST, date.min], Title.AddOn):
        if fitting := [
            i for i in fits if meaning in fits[i] and i in awaited and i.date >= earliest
        ]:
            return on_the_weekday(scan, fitting)
    return None


def _narrow(finding: Finding, items: list[Item], named: list[Issue], user: User) -> None:
    if not named:
        finding.likeliest, finding.remark = None, _("No issue here matches the code.")
        return
    copies = [item for item in items if item.issue == named[0]]
    awaited = [item for item in copies if item.is_owed]
    if not awaited:
        awaited = [
            item for item in copies if item.state == Item.State.MISSING and not item.bound_in_id
        ]
        finding.expected = sorted([*finding.expected, *awaited], key=lambda item: item.issue.place)
    finding.likeliest = next(iter(awaited), None)
    just_now = timezone.now() - BOUNCE
    bounced = any(
        item.arrived_by_id == user.pk and item.checked_in_at and item.checked_in_at > just_now
        for item in copies
    )
    if not awaited:
        finding.remark = _("%(issue)s is not expected: %(status)s.") % {
            "issue": named[0],
            "status": copies[0].status_label,
        }
    elif bounced:
        finding.remark = _(
            "You checked this issue in a moment ago. Confirm if this is another copy."
        )
    elif len(awaited) > 1:
        finding.remark = _("Several copies of this issue are expected. Which is it?")
    finding.sure = len(awaited) == 1 and not bounced
    finding.has_run_out = (
        finding.has_run_out and abs(named[0].date - timezone.localdate()) > _NEAR_PAST
    )


def _leaves_no_doubt(
    title: Title, scan: Scan, named: list[Issue], finding: Finding, today: date
) -> bool:
    awaited = {item.issue for item in finding.expected}
    if scan.check_failed or awaited.intersection(named[1:]):
        return False
    return not scan.add_on or bool(title.add_on and named[0].date >= today - _NEAR_PAST)
