"""Two or more issues that came out as one."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from circulation.models import Hold, Loan
from library.errors import Refusal
from serials.models import Claim, Issue, Item
from serials.services import log
from serials.services.claim_dates import next_claim_on
from serials.services.descriptions import description_of
from serials.services.locks import changing


def merge(issues: Sequence[Issue], *, by: User | None = None) -> Issue:
    if len(issues) < 2:
        raise Refusal(_("Tick at least two issues to merge."))
    with changing(issues[0].title_id):
        parts = _neighbours(issues)
        first, last = parts[0], parts[-1]
        merged = Issue(
            title=first.title,
            unit=first.unit,
            pattern=first.pattern,
            date=first.date,
            values={
                code: _joined(value, last.values.get(code, value))
                for code, value in first.values.items()
            },
        )
        merged.description = description_of(merged)
        merged.save()
        copies: dict[object, list[Item]] = {}
        for item in Item.objects.filter(issue__in=parts).in_issue_order():
            is_own = item.extra_copy or not item.subscription_id
            copies.setdefault(("own", item.pk) if is_own else item.subscription_id, []).append(item)
        names = ", ".join(map(str, parts))
        for items in copies.values():
            log.record("item.merged", _merge_copy(items, merged), by, issues=names)
        Issue.objects.filter(merged_into__in=parts).update(merged_into=merged)
        Issue.objects.filter(pk__in=[each.pk for each in parts]).update(merged_into=merged)
    return merged


def _neighbours(issues: Sequence[Issue]) -> list[Issue]:
    run = Issue.objects.filter(
        title=issues[0].title_id, unit=issues[0].unit, merged_into=None, is_volume=False
    )
    parts = list(run.filter(pk__in=[issue.pk for issue in issues]))
    if len(parts) < len(issues):
        raise Refusal(_("Only issues of one kind that are not merged or bound can be merged."))
    between = run.filter(
        sort_key__gt=parts[0].sort_key, sort_key__lt=parts[-1].sort_key, predicted=True
    )
    if skipped := between.exclude(pk__in=[each.pk for each in parts]).exclude(items=None).first():
        raise Refusal(_("%(issue)s lies between these issues. Tick it too.") % {"issue": skipped})
    return parts


def _joined(first: str, last: str) -> str:
    return "/".join(dict.fromkeys([first.split("/")[0], last.split("/")[-1]]))


def _merge_copy(items: list[Item], merged: Issue) -> Item:
    """The item that has arrived stays, or else the last, whose later date is the one to expect."""
    arrived = [item for item in items if item.arrived_on]
    if len(arrived) > 1:
        message = _(
            "%(first)s and %(second)s have both arrived for %(copy)s. Undo one check-in first."
        )
        raise Refusal(
            message
            % {
                "first": arrived[0].issue,
                "second": arrived[1].issue,
                "copy": arrived[0].subscription,
            }
        )
    kept = arrived[0] if arrived else items[-1]
    # An unsent letter would name an issue that no longer exists.
    Claim.objects.filter(item__in=items, claimed_on=None).delete()
    Claim.objects.filter(item__in=items).update(item=kept)
    kept.claim_count = max(item.claim_count for item in items)
    kept.next_claim_on = next_claim_on(kept)
    kept.note = " ".join(dict.fromkeys(item.note for item in items if item.note))[:600]
    others = [item.pk for item in items if item != kept]
    Loan.objects.filter(item__in=others).update(item=kept)
    for hold in Hold.objects.filter(item__in=others):
        if not Hold.objects.filter(item=kept, patron=hold.patron_id).exists():
            Hold.objects.filter(pk=hold.pk).update(item=kept)
    Item.objects.filter(pk__in=others).delete()
    if not arrived:
        kept.state = Item.State.EXPECTED
        kept.expected_on = max(
            (item.expected_on for item in items if item.expected_on), default=None
        )
    kept.issue = merged
    kept.save()
    return kept
