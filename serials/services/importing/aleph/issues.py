"""Finds or creates the issue that a Z30 row is a copy of."""

from django.utils import timezone
from django.utils.translation import gettext as _

from library.plain_text import squash
from serials.exchange.aleph import columns
from serials.exchange.aleph.numbering import values_of
from serials.exchange.aleph.rows import Row
from serials.models import Issue, Item, Pattern, Title, Unit
from serials.prediction import earliest_date
from serials.services.importing.aleph.fields import checked, fill
from serials.services.importing.report import Report
from serials.services.issues import description_of

_UNITS = {unit.value[-1]: unit for unit in Unit}


def read_issue(title: Title, row: Row, report: Report) -> Issue:
    """Read the row's issue without saving it.

    Unless the row gives a date, that is an estimate and the issue is not `predicted`.
    """
    values, stated = values_of(row, tidy=not row.has(columns.OWN_DUMP)), row.day("ISSUE_DATE")
    description = " ".join(row.text("DESCRIPTION").split())
    unit = _UNITS.get(row.text("85X_TYPE"), Unit.MAIN)
    issue = Issue(
        title=title,
        unit=unit,
        pattern=_pattern(title, unit, row),
        values=values,
        predicted=bool(stated),
        date=stated
        or earliest_date(values)
        or row.day("EXPECTED_ARRIVAL_DATE")
        or row.day("ARRIVAL_DATE")
        or earliest_date({"i": description})
        or row.day("OPEN_DATE")
        or timezone.localdate(),
    )
    fill(issue, row, columns.ISSUE, report)
    checked(Issue._meta.get_field("description"), description, row, "DESCRIPTION")
    issue.description = description or (values and description_of(issue)) or _("Unnumbered")
    return issue


def _pattern(title: Title, unit: str, row: Row) -> Pattern | None:
    patterns = sorted(title.patterns.filter(unit=unit), key=lambda each: not each.current)
    link = row.number("LINKING_NUMBER")
    linked = [each for each in patterns if each.link == link]
    if not link and not row.has(columns.OWN_DUMP):
        linked += [each for each in patterns if each.current]
    return linked[0] if linked else None


def stored(issue: Issue, item: Item) -> Issue:
    """Return the title's issue that is the same as this one, or else save this one."""
    key = issue.derive_sort_key()
    numbered = {"sort_key__startswith" if issue.designation.numbering else "sort_key": key}
    known = Issue.objects.filter(title=issue.title, unit=issue.unit, merged_into=None, **numbered)
    alike = [each for each in known if _could_be(each, issue, item)]
    for each in alike:
        if squash(each.description) == squash(issue.description):
            return each
    # Where the wording differs, only the subscription vouches that it is not a part or an extra.
    if key and item.subscription_id:
        for each in alike:
            if not each.items.filter(
                subscription=item.subscription_id, aleph_sequence__isnull=False
            ):
                return each
    issue.save()
    return issue


def _could_be(known: Issue, issue: Issue, item: Item) -> bool:
    if known.designation.numbering != issue.designation.numbering:
        return False
    if not (known.predicted and issue.predicted) or known.date == issue.date:
        return True
    # Numbers come round again, but a copy with its own starting point has its own dates.
    copies = known.items.filter(subscription=item.subscription_id, aleph_sequence__isnull=False)
    is_same = known.designation.is_same_issue(issue.designation)
    return is_same and not (item.subscription_id and copies.exists())
