"""A trip is one item's way through its routing lists, with a stop for each reader."""

import secrets
from datetime import date
from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from circulation.models import Loan
from library.access import BySublibrary
from library.models import Patron
from serials.models.items import Item
from serials.models.routing import RoutingList


def new_token() -> str:
    return secrets.token_urlsafe(16)


class TripQuerySet(BySublibrary["Trip"]):
    sublibrary_path = "item__sublibrary"

    def with_stops(self) -> Self:
        """Fetch the trips together with all that a slip or the routing board shows."""
        stops = Stop.objects.select_related("patron", "routing_list__leader")
        related = self.select_related(
            "item__title", "item__issue", "item__sublibrary", "routing_list__leader"
        ).defer("item__title__source_record")
        return related.prefetch_related(models.Prefetch("stops", stops))

    def sent_on(self, day: date) -> Self:
        """Keep the trips that went to their first list, or on to another, on this day."""
        return self.filter(models.Q(started_on=day) | models.Q(returned_at__date=day))


class Trip(models.Model):
    item = models.ForeignKey(Item, models.CASCADE, related_name="trips")
    token = models.CharField(max_length=32, unique=True, default=new_token)
    started_on = models.DateField(default=timezone.localdate, db_index=True)
    ended_on = models.DateField(null=True)
    # Each list is one leg, at whose end the item comes back to the library.
    leg = models.PositiveSmallIntegerField(default=0)
    routing_list = models.ForeignKey(RoutingList, models.SET_NULL, null=True, related_name="trips")
    loan = models.OneToOneField(Loan, models.SET_NULL, null=True, related_name="trip")
    returned_at = models.DateTimeField(null=True)
    stuck_after = models.DateField(null=True)

    objects = TripQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["item"],
                condition=models.Q(ended_on=None),
                name="one_open_trip_per_item",
                violation_error_message=_("This item is already being routed."),
            )
        ]

    def __str__(self) -> str:
        return str(self.item)

    @property
    def is_stuck(self) -> bool:
        return (self.stuck_after or date.max) < timezone.localdate()

    @property
    def stops_of_leg(self) -> list["Stop"]:
        return [stop for stop in self.stops.all() if stop.leg == self.leg]

    @property
    def last_report(self) -> "Stop | None":
        reported = [stop for stop in self.stops_of_leg if stop.reported_at]
        return max(reported, key=lambda stop: stop.reported_at or timezone.now(), default=None)


class Stop(models.Model):
    """A stop is one reader's turn on a trip, and a line on the routing slip."""

    class Report(models.TextChoices):
        HAS_IT = "has_it", _("Has it")
        PASSED_ON = "passed_on", _("Passed on")

    trip = models.ForeignKey(Trip, models.CASCADE, related_name="stops")
    leg = models.PositiveSmallIntegerField()
    routing_list = models.ForeignKey(RoutingList, models.SET_NULL, null=True, related_name="stops")
    patron = models.ForeignKey(Patron, models.SET_NULL, null=True, related_name="+")
    # This is the day that the item went to this list, and is blank while the list waits for it.
    sent_on = models.DateField(null=True)
    pass_on_by = models.DateField(null=True)
    report = models.CharField(max_length=10, choices=Report, blank=True)
    reported_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["leg", "pk"]

    def __str__(self) -> str:
        return self.patron.name if self.patron else "–"
