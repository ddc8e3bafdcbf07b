"""This view shows the phone page behind a slip's QR code. The token stands in for a login."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from library.models import LibrarySettings
from library.web import id_in
from serials.models import Stop, Trip
from serials.services import trips


@login_not_required
@never_cache
def reader(request: HttpRequest, token: str) -> HttpResponse:
    library = LibrarySettings.current()
    trip = Trip.objects.filter(token=token, ended_on=None).with_stops().first()
    if not (trip and library.reader_links):
        return render(request, "routing/reader.html", status=404)
    if request.method == "POST":
        for what in Stop.Report:
            if what.value in request.POST:
                trips.report(
                    get_object_or_404(trip.stops, pk=id_in(request.POST, what.value)), what
                )
        return redirect("reader", token)
    return render(request, "routing/reader.html", {"trip": trip, "library": library})
