"""Routing lists (Z18) and their members (Z14).

They are saved directly, because the routing service would renumber what Aleph has numbered.
"""

from django.utils.translation import gettext as _

from library.models import Patron
from serials.exchange.aleph import columns
from serials.exchange.aleph.rows import Row
from serials.exchange.errors import DamagedRecord
from serials.models import RoutingList, RoutingMember
from serials.services import log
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
    if lists.filter(sequence=sequence).exists() or lookups.is_logged(title, lookups.receipt(row)):
        report.skipped["routing_lists"] += 1
        return report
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
    _log(routing_list, lookups.receipt(row), run)
    report.created["routing_lists"] += 1
    return report


def load_member(row: Row, run: ImportRun) -> Report:
    report = Report()
    title, (_number, copy, sequence) = lookups.title_of(row, run, report), row.key()
    patron = named(Patron, row.member_id(), row, "ID", report)
    # By number, because the log outlives a patron's name.
    receipt = lookups.receipt(row, patron.pk)
    if lookups.is_logged(title, receipt):
        report.skipped["routing_members"] += 1
        return report
    routing_list = (
        lookups.subscription_of(title, copy).routing_lists.filter(sequence=sequence).first()
    )
    if not routing_list:
        message = _("%(title)s: copy %(copy)s has no list %(list)s. Import its Z18 row first.")
        raise DamagedRecord(message % {"title": title, "copy": copy, "list": sequence})
    if routing_list.members.filter(patron=patron).exists():
        report.skipped["routing_members"] += 1
        return report
    _check_place(routing_list, patron, row)
    member = RoutingMember(routing_list=routing_list, title=title, patron=patron)
    fill(member, row, columns.ROUTING_MEMBER, report)
    member.save()
    _log(routing_list, receipt, run)
    report.created["routing_members"] += 1
    return report


def _check_place(routing_list: RoutingList, patron: Patron, row: Row) -> None:
    title = routing_list.subscription.title
    if RoutingMember.objects.filter(title=title, patron=patron).exists():
        mend = _("This patron is on another list of %(title)s, and can be on only one.")
        raise row.fault("ID", mend % {"title": title})
    if routing_list.members.count() >= MOST_MEMBERS:
        mend = _("A list can have at most %(most)s members.")
        raise row.fault("ID", mend % {"most": MOST_MEMBERS})


def _log(routing_list: RoutingList, receipt: str, run: ImportRun) -> None:
    period = routing_list.subscription.current_period
    log.record("routing.imported", period, run.by, remark=lookups.imported_note(receipt))
