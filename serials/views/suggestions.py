from itertools import islice

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import Role
from library.web import id_in, ids_in, page_of, redirect_back
from serials.models import Subscription, Title
from serials.prediction import PatternError
from serials.services import suggestions as service
from serials.services.locks import changing
from serials.views.shared.title_page import title_view

TITLES_PER_PAGE = 25


@title_view(Role.MANAGER)
def suggest_pattern(request: StaffRequest, title: Title) -> HttpResponse:
    lines = [line for line in request.GET.get("covers", "").splitlines() if line.strip()]
    context = {"restart": id_in(request.GET, "restart"), "typed": bool(lines)}
    try:
        if lines:
            found = service.suggest_from_covers(title, lines)
        else:
            known = service.with_evidence(Title.objects.filter(pk=title.pk)).get()
            found = list(islice(service.suggest(known), service.MOST_SUGGESTIONS))
    except PatternError as error:
        return render(request, "prediction/suggestions.html", {"problem": error.message})
    return render(request, "prediction/suggestions.html", {**context, "suggestions": found})


@requires(Role.VIEWER)
def worklist(request: StaffRequest) -> HttpResponse:
    titles = service.without_prediction()
    if "subscribed" in request.GET:
        titles = titles.filter(pk__in=Subscription.objects.shown(request.staff).values("title"))
    page = page_of(request, service.with_evidence(titles), TITLES_PER_PAGE)
    rows = [(title, next(service.suggest(title), None)) for title in page]
    return render(request, "titles/worklist.html", {"page": page, "rows": rows})


@requires(Role.MANAGER)
@require_POST
def accept_suggestions(request: StaffRequest) -> HttpResponse:
    ids = (ids_in(request.POST, "only") or ids_in(request.POST, "title"))[:TITLES_PER_PAGE]
    if not ids:
        raise Refusal(gettext("Tick at least one row first."))
    accepted = 0
    with changing(*ids):
        for title in service.with_evidence(service.without_prediction().filter(pk__in=ids)):
            if suggestion := next(service.suggest(title), None):
                service.accept(title, suggestion, by=request.user)
                accepted += 1
    message = ngettext("%(count)s pattern accepted.", "%(count)s patterns accepted.", accepted)
    messages.success(request, message % {"count": accepted})
    return redirect_back(request, "pattern_worklist")
