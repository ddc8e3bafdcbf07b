"""Adds the baseline page, which the others are measured against, to the product's routes."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path

from library.access import StaffRequest, requires
from library.models import Role
from serialdesk import urls


@requires(Role.VIEWER)
def baseline(request: StaffRequest) -> HttpResponse:
    return render(request, "base.html")


urlpatterns = [path("baseline/", baseline, name="baseline"), *urls.urlpatterns]
