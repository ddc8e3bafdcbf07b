"""A row of routing lists: one member, and the list if it is new."""

from django.db.models import Max
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Patron
from serials.exchange.spreadsheets import cells
from serials.models import RoutingList, RoutingMember, Subscription
from serials.services import log, routing
from serials.services.importing.spreadsheets import names, patrons, titles
from serials.services.importing.spreadsheets.fields import checked, read_fields
from serials.services.importing.spreadsheets.loading import Loading


def load_routing(loading: Loading) -> None:
    row, title = loading.row, titles.known_title(loading)
    subscription = titles.named_copy(loading, title) or title.subscriptions.first()
    if not subscription:
        raise Refusal(_("“%(title)s” has no subscription to route.") % {"title": title})
    given = patrons.given_patron(loading)
    patron = patrons.member_of(loading, given) if given.code or given.name else None
    listed = RoutingMember.objects.filter(title=title, patron=patron).first() if patron else None
    if listed and not loading.is_used(listed):
        loading.use(listed.routing_list, "routing_lists")
        loading.use(listed, "routing_members")
        return
    leader = _leader(loading, patron)
    if not (first := leader or patron):
        raise row.fault("patron.name", _("Give the member's name or ID."))
    routing_list = _list(loading, subscription, first)
    if patron:
        _add_member(loading, routing_list, patron)
        is_ours = loading.is_new(routing_list) or leader == patron
        if leader and is_ours and leader.pk != routing_list.leader_id:
            routing_list.leader = leader
            routing.save_list(routing_list)


def _leader(loading: Loading, member: Patron | None) -> Patron | None:
    """The column says yes beside the leader, or names the leader."""
    row = loading.row
    if row["row.leader_id"]:
        return patrons.patron_in(loading, "row.leader_id")
    if (is_leader := cells.yes_or_no(row["row.leader"])) is not None:
        return member if is_leader else None
    if cells.says_nothing(row["row.leader"]):
        return None
    if member and names.folded(row["row.leader"]) == names.folded(member.name):
        return member
    return patrons.leader_in(loading, "row.leader")


def _list(loading: Loading, subscription: Subscription, leader: Patron) -> RoutingList:
    """By its number, else by its name, which is kept as its note, else the copy's first."""
    row, lists = loading.row, subscription.routing_lists.all()
    values = read_fields(loading, "list", RoutingList, besides=("sequence",))
    name, number = row.identifier("list.sequence"), None
    if name.isdecimal():
        number = row.whole_number("list.sequence", routing.MOST_LISTS) or 0
        found = lists.filter(sequence=number).first()
    else:
        found = next((each for each in lists if not name or _is_called(each, name)), None)
        note = ": ".join(filter(None, [name, values.get("note")]))
        values["note"] = checked(row, "list.sequence", RoutingList._meta.get_field("note"), note)
    if found:
        loading.use(found, "routing_lists")
        days = values.get("days_per_member", found.days_per_member)
        if loading.is_new(found) and days != found.days_per_member:
            loading.note(_("All members of a list get the days of its first row."))
        return found
    made = RoutingList(subscription=subscription, leader=leader, **values)
    if made.lends and not made.days_per_member:
        raise row.fault("list.days_per_member", _("“Loan serial” needs loan days per member."))
    routing.save_list(made, by=loading.run.by)
    made.sequence = made.sequence if number is None else number
    made.position = values.get("position", made.position)
    made.save()
    loading.use(made, "routing_lists", created=True)
    return made


def _is_called(routing_list: RoutingList, name: str) -> bool:
    return f"{routing_list.note}:".casefold().startswith(f"{name}:".casefold())


def _add_member(loading: Loading, routing_list: RoutingList, patron: Patron) -> None:
    """Not by `save_member`, which renumbers the list and would lose the order given."""
    title_id, members = routing_list.subscription.title_id, routing_list.members
    if RoutingMember.objects.filter(title=title_id, patron=patron).exists():
        column = "patron.name" if loading.row["patron.name"] else "patron.code"
        raise loading.row.fault(column, _("A patron can be on only one routing list of a title."))
    if members.count() >= routing.MOST_MEMBERS:
        raise Refusal(
            _("A list can have at most %(most)s members.") % {"most": routing.MOST_MEMBERS}
        )
    last = members.aggregate(last=Max("priority"))["last"] or 0
    values = {"priority": min(last + 1, routing.MOST_MEMBERS)}
    values |= read_fields(loading, "member", RoutingMember)
    member = members.create(title_id=title_id, patron=patron, **values)
    loading.use(member, "routing_members", created=True)
    note = _("%(patron)s added") % {"patron": patron.name}
    period = routing_list.subscription.current_period
    log.record("routing.imported", period, loading.run.by, subject=routing_list, remark=note)
