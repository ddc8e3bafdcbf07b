"""Loads routing lists (Z18) and their members (Z14).

They are saved directly, because the routing service would renumber what Aleph has numbered.
"""

from django.utils.translation import gettext as _

from library.models import Patron
from serials.exchange.aleph import columns
from serials.exchange.aleph.rows import Row
from serials.exchange.errors import DamagedRecord
from serials.models import RoutingList, RoutingMember, Title
from serials.services.importing import history
from serials.services.importing.aleph import lookups
from serials.services.importing.aleph.fields import fill
from serials.services.importing.aleph.vendors_and_patrons import named
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.routing import MOST_MEMBERS


def load_list(row: Row, run: ImportRun) -> Report:
    report = Report()
    title, (_number, copy, sequence) = lookups.title_of(row, run, report), row.key()
    lists = RoutingList.objects.filter(subscription__title=title, subscription__copy_number=copy)
    key = history.aleph_row(row.table, copy, sequence)
    if lists.filter(sequence=sequence).exists():
        history.remember(title, key, history.copy(copy))
        report.skipped["routing_lists"] += 1
        return report
    if deleted := _deleted(title, copy, [key], "routing_lists"):
        return deleted
    routing_list = RoutingList(
        subscription=lookups.subscription_of(title, copy),
        sequence=sequence,
        position=sequence,
        leader=named(Patron, row.text("ID"), row, "ID", report),
        active=row.choice("STATUS", ["AC", "NA"], "AC") == "AC",
    )
    fill(routing_list, row, columns.ROUTING_LIST, report)
    routing_list.validate_constraints()
    routing_list.save()
    history.remember(title, key, history.copy(copy))
    _log("routing.list_imported_from_aleph", routing_list, run)
    report.created["routing_lists"] += 1
    return report


def load_member(row: Row, run: ImportRun) -> Report:
    report = Report()
    title, (_number, copy, sequence) = lookups.title_of(row, run, report), row.key()
    patron = named(Patron, row.member_id(), row, "ID", report)
    keys = history.aleph_member(copy, sequence, patron)
    routing_list = RoutingList.objects.filter(
        subscription__title=title, subscription__copy_number=copy, sequence=sequence
    ).first()
    if routing_list and routing_list.members.filter(patron=patron).exists():
        history.remember(title, *keys)
        report.skipped["routing_members"] += 1
        return report
    absent_list = [] if routing_list else [history.aleph_row("Z18", copy, sequence)]
    if deleted := _deleted(title, copy, keys + absent_list, "routing_members"):
        report.add(deleted)
        return report
    if not routing_list:
        lookups.subscription_of(title, copy)
        message = _("%(title)s: copy %(copy)s has no list %(list)s. Import its Z18 row first.")
        raise DamagedRecord(message % {"title": title, "copy": copy, "list": sequence})
    _check_place(routing_list, patron, row)
    member = RoutingMember(routing_list=routing_list, title=title, patron=patron)
    fill(member, row, columns.ROUTING_MEMBER, report)
    member.save()
    history.remember(title, *keys)
    _log("routing.member_imported_from_aleph", routing_list, run, patron=patron.name)
    report.created["routing_members"] += 1
    return report


def _deleted(title: Title, copy: int, keys: list[history.Key], counter: str) -> Report | None:
    """Report an absent list or member as left out, if staff have deleted it or its copy."""
    if not title.subscriptions.filter(copy_number=copy).exists():
        keys = [*keys, history.copy(copy)]
    if history.has_seen(title, *keys):
        return history.left_out(title, counter)
    if not history.has_seen(title, history.anonymised_routing(copy)):
        return None
    report = Report.of("skipped", counter)
    note = _(
        "%(title)s: anonymising has hidden which lists and readers staff took off copy %(copy)s, "
        "so none were added. Add new ones by hand."
    )
    report.notes.append(note % {"title": title, "copy": copy})
    return report


def _check_place(routing_list: RoutingList, patron: Patron, row: Row) -> None:
    title = routing_list.subscription.title
    if RoutingMember.objects.filter(title=title, patron=patron).exists():
        mend = _("This patron is on another list of %(title)s, and can be on only one.")
        raise row.fault("ID", mend % {"title": title})
    if routing_list.members.count() >= MOST_MEMBERS:
        mend = _("A list can have at most %(most)s members.")
        raise row.fault("ID", mend % {"most": MOST_MEMBERS})


def _log(action: str, routing_list: RoutingList, run: ImportRun, **data: object) -> None:
    run.log(action, routing_list.subscription.current_period, subject=routing_list, **data)
