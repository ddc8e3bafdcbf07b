"""Loads a row of routing lists, which is one member, and its list if that is new."""

from django.db.models import Max
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Patron
from serials.exchange.spreadsheets import cells
from serials.models import RoutingList, RoutingMember, Subscription, Title
from serials.services import routing
from serials.services.importing import history
from serials.services.importing.spreadsheets import names, patrons, titles
from serials.services.importing.spreadsheets.fields import checked, read_fields
from serials.services.importing.spreadsheets.loading import Loading


def load_routing(loading: Loading) -> None:
    title = titles.known_title(loading)
    copy, name = titles.copy_number(loading), _list_name(loading)
    if not (subscription := _subscription(loading, title)):
        loading.leave_out(title, "routing_members")
        return
    given = patrons.given_patron(loading)
    patron = patrons.member_of(loading, given) if given.code or given.name else None
    stored, list_key = _stored_list(subscription, name), history.sheet_list(copy, name)
    member_keys = history.sheet_member(copy, name, patron) if patron else []
    listed = RoutingMember.objects.filter(title=title, patron=patron).first() if patron else None
    # A list that has no name or number is known only by its members.
    deletable = [list_key] if not stored and (name or not patron) else []
    if patron:
        deletable += member_keys + history.member_of_any_list(patron)
    if not listed and loading.was_imported_before(title, *deletable):
        loading.leave_out(title, "routing_members" if patron else "routing_lists")
        return
    if listed and not loading.is_used(listed):
        loading.use(listed.routing_list, "routing_lists")
        loading.use(listed, "routing_members")
    else:
        stored = _save_row(loading, subscription, stored, patron)
    loading.remember(
        title, history.copy(subscription.copy_number), *member_keys, *([list_key] if stored else [])
    )


def _subscription(loading: Loading, title: Title) -> Subscription | None:
    """Find the row's copy, or else the title's first. Return None if staff have deleted it."""
    number, there = titles.copy_number(loading), title.subscriptions.all()
    if found := (there if number is None else there.filter(copy_number=number)).first():
        return found
    if history.has_seen(title, history.copy(1 if number is None else number)):
        return None
    titles.named_copy(loading, title)
    raise Refusal(_("“%(title)s” has no subscription to route.") % {"title": title})


def _save_row(
    loading: Loading, subscription: Subscription, stored: RoutingList | None, patron: Patron | None
) -> RoutingList:
    leader = _leader(loading, patron)
    if not (first := leader or patron):
        raise loading.row.fault("patron.name", _("Give the member's name or ID."))
    routing_list = _use_list(loading, stored) if stored else _add_list(loading, subscription, first)
    if patron:
        _add_member(loading, routing_list, patron)
        is_ours = loading.is_new(routing_list) or leader == patron
        if leader and is_ours and leader.pk != routing_list.leader_id:
            routing_list.leader = leader
            routing.save_list(routing_list)
    return routing_list


def _leader(loading: Loading, member: Patron | None) -> Patron | None:
    """Find the row's leader. The column says yes beside the leader, or names the leader."""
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


def _list_name(loading: Loading) -> str:
    """Return what the row calls its list: a name, a number without leading zeros, or nothing."""
    name = loading.row.identifier("list.sequence")
    if name.isdecimal():
        return str(loading.row.whole_number("list.sequence", routing.MOST_LISTS) or 0)
    return name


def _stored_list(subscription: Subscription, name: str) -> RoutingList | None:
    """Find a list by its number or by the name in its note. With neither, take the first."""
    lists = subscription.routing_lists.all()
    if name.isdecimal():
        return lists.filter(sequence=int(name)).first()
    return next((each for each in lists if not name or _is_called(each, name)), None)


def _use_list(loading: Loading, stored: RoutingList) -> RoutingList:
    loading.use(stored, "routing_lists")
    values = read_fields(loading, "list", RoutingList, besides=("sequence",))
    days = values.get("days_per_member", stored.days_per_member)
    if loading.is_new(stored) and days != stored.days_per_member:
        loading.note(_("All members of a list get the days of its first row."))
    return stored


def _add_list(loading: Loading, subscription: Subscription, leader: Patron) -> RoutingList:
    row, name = loading.row, _list_name(loading)
    values = read_fields(loading, "list", RoutingList, besides=("sequence",))
    if not name.isdecimal():
        note = ": ".join(filter(None, [name, values.get("note")]))
        values["note"] = checked(row, "list.sequence", RoutingList._meta.get_field("note"), note)
    made = RoutingList(subscription=subscription, leader=leader, **values)
    if made.lends and not made.days_per_member:
        raise row.fault("list.days_per_member", _("“Loan serial” needs loan days per member."))
    routing.save_list(made, by=loading.run.by)
    made.sequence = int(name) if name.isdecimal() else made.sequence
    made.position = values.get("position", made.position)
    made.save()
    loading.use(made, "routing_lists", created=True)
    return made


def _is_called(routing_list: RoutingList, name: str) -> bool:
    return f"{routing_list.note}:".casefold().startswith(f"{name}:".casefold())


def _add_member(loading: Loading, routing_list: RoutingList, patron: Patron) -> None:
    """Add a member without `save_member`, which renumbers and would lose the sheet's order."""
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
    period = routing_list.subscription.current_period
    loading.run.log("routing.member_added", period, subject=routing_list, patron=patron.name)
