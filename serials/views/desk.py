"""These views show the home page, with the scan box and what needs doing today."""

from datetime import date, timedelta
from typing import Any

from django.db.models import Count, QuerySet, Window
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from library.access import Staff, StaffRequest, requires
from library.models import Letter, Role
from library.web import page_of
from serials.models import Item, LogEntry, Period, Title
from serials.models.item_status import COLUMNS
from serials.services import following
from serials.services.renewals import expiring
from serials.views.shared.desk_question import question_for

ROWS_ON_THE_DESK = 6
_ONLY_IF_ANY = ("letters", "silent", "corrections")


def _lists(staff: Staff) -> dict[str, dict[str, Any]]:
    today = timezone.localdate()
    items = Item.objects.shown(staff)
    this_week = items.owed().filter(expected_on__range=(today, today + timedelta(6)))
    actions = LogEntry.objects.shown(staff).filter(action_date__lte=today).order_by("action_date")
    return {
        "arrived": _items(
            items.filter(arrived_on=today, issue__is_volume=False).order_by("-checked_in_at"),
            _("Arrived today"),
            _("Nothing has been checked in today."),
        ),
        "week": _items(
            this_week.order_by("expected_on", "pk"),
            _("Expected this week"),
            _("Nothing is expected in the next seven days."),
        ),
        "late": _items(
            items.late(today).order_by("-expected_on", "-pk"), _("Late"), _("Nothing is late.")
        ),
        "letters": _letters(staff),
        "silent": _items(
            items.of_silent_copies(today).order_by("-expected_on", "-pk"),
            _("Gone silent"),
            _("No title has gone silent."),
        ),
        "corrections": {
            "rows": following.to_correct(items if staff.is_manager else items.none()),
            "template": "desk/corrections.html",
            "heading": _("Patterns that the arrivals contradict"),
            "empty": _("Every pattern fits its arrivals."),
        },
        "actions": {
            "rows": actions.select_related("title").defer("title__source_record"),
            "template": "desk/actions.html",
            "heading": _("Actions due"),
            "empty": _("A note in a title's log appears here on its action date."),
        },
        "renewals": _renewals(staff, today),
    }


def _letters(staff: Staff) -> dict[str, Any]:
    letters = Letter.objects.needing_staff().wholly_within(staff.limit).partly_within(staff.shown)
    return {
        "rows": letters.defer("text", "html", "file").order_by("pk"),
        "template": "desk/letters.html",
        "heading": _("Letters that need you"),
        "empty": _("No letter is waiting."),
        "url_name": "outbox",
    }


def _renewals(staff: Staff, today: date) -> dict[str, Any]:
    periods = expiring(Period.objects.shown(staff))
    own = ["ends_on", "subscription__copy_number", "subscription__title__title", "sublibrary__name"]
    return {
        "rows": periods.select_related("subscription__title", "sublibrary").only(*own),
        "template": "desk/renewals.html",
        "heading": _("Renewals due"),
        "empty": _("No subscription ends soon."),
        "url_name": "renewals",
        "today": today,
    }


def _items(items: Any, heading: str, empty: str) -> dict[str, Any]:
    own = ["arrived_on", "extra_copy", "title__title", "issue__description", "sublibrary__name"]
    rows = items.select_related("title", "issue", "period", "sublibrary", "subscription")
    rows = rows.only(*COLUMNS, *own, "subscription__copy_number")
    return {"rows": rows, "template": "desk/items.html", "heading": heading, "empty": empty}


def _counted_apart(rows: QuerySet) -> tuple[list[Any], int]:
    shown = list(rows[:ROWS_ON_THE_DESK])
    return shown, rows.count() if len(shown) == ROWS_ON_THE_DESK else len(shown)


def _counted_on_the_way(rows: QuerySet) -> tuple[list[Any], int]:
    """Return the first rows and the total in one query, for a short list that is slow to find."""
    shown = list(rows.annotate(total=Window(Count("*")))[:ROWS_ON_THE_DESK])
    return shown, shown[0].total if shown else 0


@requires(Role.VIEWER)
def desk(request: StaffRequest) -> HttpResponse:
    lists = _lists(request.staff)
    for name, each in lists.items():
        first = (
            _counted_on_the_way
            if name in (*_ONLY_IF_ANY, "actions", "renewals")
            else _counted_apart
        )
        each["rows"], each["count"] = first(each["rows"])
    lists = {
        name: each for name, each in lists.items() if each["count"] or name not in _ONLY_IF_ANY
    }
    context = {"lists": lists, "is_new": not Title.objects.exists(), **question_for(request)}
    return render(request, "desk/desk.html", context)


@requires(Role.VIEWER)
def desk_list(request: StaffRequest, name: str) -> HttpResponse:
    chosen = _lists(request.staff).get(name)
    if not chosen:
        raise Http404
    return render(
        request, "desk/list.html", {"list": chosen, "page": page_of(request, chosen["rows"])}
    )
