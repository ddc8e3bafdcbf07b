from datetime import date, timedelta

from library.models import Patron
from serials.models import RoutingList, RoutingMember, Stop, Subscription, Trip
from serials.services import routing, trips
from serials.services.barcodes import ensure_barcode
from serials.services.locks import changing

_LISTS = {
    "The Harbour Engineering Review": ["P002 P003 P005", "P004 P006"],
    "Lighthouse Weekly": ["P001 P004 P005"],
    "Zeitschrift für Küstenforschung": ["P002 P004"],
    "Journal of Tidal Pharmacy": ["P001 P003"],
}


def add_routing(today: date) -> None:
    """Add routing lists, send each routed title's latest issue out, and leave the last stuck."""
    for title, lists in _LISTS.items():
        copy = Subscription.objects.get(title__title=title, copy_number=1)
        for codes in lists:
            patrons = [Patron.objects.get(code=code) for code in codes.split()]
            routing_list = RoutingList(
                subscription=copy, leader=patrons[0], lends=True, days_per_member=3
            )
            routing.save_list(routing_list)
            for patron in patrons:
                routing.save_member(RoutingMember(routing_list=routing_list, patron=patron))
        item = copy.items.filter(state="arrived").latest("issue_date")
        ensure_barcode(item)
        item.save()
        with changing(item.title_id):
            trips.start_trip(item, trips.waiting_lists(item), by=None)
    stuck = Trip.objects.latest("pk")
    for stop in stuck.stops.all():
        stop.sent_on, stop.pass_on_by = (
            today - timedelta(9),
            (stop.pass_on_by or today) - timedelta(9),
        )
        stop.save()
    Trip.objects.filter(pk=stuck.pk).update(started_on=today - timedelta(9))
    trips.report(stuck.stops_of_leg[0], Stop.Report.HAS_IT)
