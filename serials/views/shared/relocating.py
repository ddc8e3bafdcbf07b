"""This module saves whatever may change a location, and asks about the issues that are here."""

from collections.abc import Callable, Collection, Sequence

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from library.access import StaffRequest
from serials.models import Title
from serials.services import relocation
from serials.services.locks import changing
from serials.services.relocation import Relocation, Run

# Pages post "ask", and the question posts "move", "leave" or "back". Anything else leaves them.
ANSWER = "issues_here"


def goes_back(request: StaffRequest) -> bool:
    """Say whether staff have left the question for the form, which is then shown unsaved."""
    return request.POST.get(ANSWER) == "back"


def save_or_ask(
    request: StaffRequest, title_ids: Collection[int], save: Callable[[], object], done: str
) -> HttpResponse | None:
    """Save and say what was done, or else save nothing and return a page with the question.

    To learn what would change, it does it all and rolls it back.
    """
    answer = request.POST.get(ANSWER)
    with changing(*title_ids):
        before = relocation.Locations(title_ids)
        save()
        found = relocation.since(before, request.staff)
        if found and answer == "ask":
            question = _question(request, found)
            transaction.set_rollback(True)
            return question
        if answer == "move":
            relocation.move(found, request.staff)
    messages.success(request, " ".join([done, *_what_was_done(found, moved=answer == "move")]))
    return None


def _question(request: StaffRequest, found: Relocation) -> HttpResponse:
    runs = [*found.movable, *found.elsewhere]
    titles = Title.objects.only("title").in_bulk({run.items[0].title_id for run in runs})
    context = {
        "rows": [
            (titles[run.items[0].title_id], run, place < len(found.movable))
            for place, run in enumerate(runs)
        ],
        "can_move": bool(found.movable),
        "out_of_reach": _pieces(found.out_of_reach),
        "typed": [
            (name, value)
            for name, values in request.POST.lists()
            for value in values
            if name != ANSWER
        ],
    }
    return render(request, "subscriptions/relocation.html", context)


def _pieces(runs: Sequence[Run]) -> str:
    return relocation.in_words([item for run in runs for item in run.items])


def _what_was_done(found: Relocation, *, moved: bool) -> list[str]:
    carried = found.movable if moved else []
    left = [*([] if moved else found.movable), *found.elsewhere, *found.out_of_reach]
    said = []
    if destinations := {run.destination for run in carried}:
        place = destinations.pop() if len(destinations) == 1 else _("their new locations")
        names = {"place": place, "pieces": _pieces(carried)}
        said.append(_("Moved to %(place)s: %(pieces)s.") % names)
    if left:
        said.append(_("Not moved: %(pieces)s.") % {"pieces": _pieces(left)})
    return said
