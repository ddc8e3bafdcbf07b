from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from library import outbox
from library.access import StaffRequest, requires
from library.csv_files import download
from library.errors import Refusal
from library.models import Letter, LibrarySettings, Role
from library.models.outbox import LetterQuerySet
from library.web import ids_in, page_of, url_with


def _letters(request: StaffRequest) -> LetterQuerySet:
    return Letter.objects.wholly_within(request.staff.limit)


@requires(Role.VIEWER, to_change=Role.CLERK)
def letters(request: StaffRequest) -> HttpResponse:
    to_print = _letters(request).open().filter(channel=Letter.Channel.PRINT)
    if request.method == "POST":
        return _act_on_ticked(request) if "action" in request.POST else _print(to_print)
    shown = _letters(request) if "all" in request.GET else _letters(request).open()
    context = {
        "page": page_of(request, shown.defer("text", "html", "file")),
        "to_print": to_print.count(),
    }
    return render(
        request, "outbox/list.html", context | {"mail_is_set_up": outbox.mail_is_set_up()}
    )


def _print(chosen: Iterable[Letter]) -> HttpResponse:
    ready = [outbox.take_out(each, on_paper=True) for each in chosen]
    return redirect(
        url_with("print_letters", letter=[each.pk for each in ready if each.awaits_staff])
    )


def _act_on_ticked(request: StaffRequest) -> HttpResponse:
    if not (ids := ids_in(request.POST, "ticked")):
        raise Refusal(_("Tick at least one letter."))
    ticked = [each for each in _letters(request).filter(pk__in=ids) if each.awaits_staff]
    if not ticked:
        raise Refusal(_("None of the ticked letters is waiting any more."))
    match request.POST["action"]:
        case "print":
            if any(each.channel == Letter.Channel.FILE for each in ticked):
                raise Refusal(_("A file cannot be printed. Open its letter to download it."))
            return _print(ticked)
        case "confirm":
            for each in ticked:
                outbox.confirm(each, by=request.user)
            messages.success(request, _("Marked as sent."))
        case "discard":
            for each in ticked:
                outbox.discard(each)
            messages.success(request, _("Letters discarded: %(count)s.") % {"count": len(ticked)})
    return redirect("outbox")


@requires(Role.VIEWER, to_change=Role.CLERK)
def letter(request: StaffRequest, letter_id: int) -> HttpResponse:
    found = get_object_or_404(_letters(request), pk=letter_id)
    if request.method != "POST":
        return render(request, "outbox/letter.html", {"letter": found})
    match request.POST.get("action"):
        case "print" if outbox.take_out(found, on_paper=True).state != Letter.State.DISCARDED:
            return redirect(url_with("print_letters", letter=found.pk))
        case "download" if (
            ready := outbox.take_out(found, on_paper=False)
        ).state != Letter.State.DISCARDED:
            return download(ready.file_name, bytes(ready.file))
        case "mail":
            outbox.mail(found, even_if_unknown=True, by=request.user)
        case "confirm":
            outbox.confirm(found, by=request.user)
        case "discard":
            outbox.discard(found)
    return redirect(found)


@requires(Role.VIEWER, to_change=Role.CLERK)
def print_letters(request: StaffRequest) -> HttpResponse:
    chosen = _letters(request).filter(pk__in=ids_in(request.GET, "letter")).order_by("pk")
    if request.method == "POST":
        for each in chosen.open():
            outbox.confirm(each, by=request.user)
        messages.success(request, _("Marked as sent."))
        return redirect("outbox")
    context = {
        "letters": chosen,
        "unconfirmed": chosen.open().exists(),
        "library": LibrarySettings.current(),
    }
    return render(request, "print/letters.html", context)
