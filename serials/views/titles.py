from string import ascii_lowercase

import pymarc
from django.contrib import messages
from django.db.models import Count, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.models import Role
from library.web import TYPE_AHEAD_ROWS, id_in, page_of, posted, type_ahead
from serials.forms.titles import TitleForm
from serials.models import Subscription, Title
from serials.services import scanning, search
from serials.services import titles as service
from serials.views.shared.title_page import render_tab, title_view

LETTERS = ["0-9", *ascii_lowercase]


@requires(Role.VIEWER)
def titles(request: StaffRequest) -> HttpResponse:
    query, letter = request.GET.get("q", "").strip(), request.GET.get("letter", "").lower()
    ids = _filed_under(letter).values_list("pk", flat=True)
    page = page_of(request, search.search_widely(query, request.staff) if query else ids)
    if query and page.paginator.count == 1:
        return redirect("check_in", page[0])
    listed = list(page)
    shown = Title.objects.filter(pk__in=listed)
    subscriptions = Subscription.objects.shown(request.staff).filter(title__in=listed)
    copies = dict(subscriptions.order_by().values_list("title").annotate(Count("pk")))
    supplied = search.supplied_by(query, request.staff).filter(subscription__title__in=listed)
    vendors = dict(supplied.values_list("subscription__title", "vendor__name"))
    rows = [
        {**row, "copies": copies.get(row["pk"], 0), "vendor": vendors.get(row["pk"], "")}
        for row in shown.values("pk", "title", "issn", "publisher", "system_number")
    ]
    rows.sort(key=lambda row: listed.index(row["pk"]))
    context = {"page": page, "rows": rows, "query": query, "letter": letter, "letters": LETTERS}
    return render(request, "titles/list.html", context | {"names_vendors": bool(vendors)})


def _filed_under(letter: str) -> QuerySet[Title]:
    if letter == "0-9":
        return Title.objects.filter(filing_title__lt="a")
    return Title.objects.filter(filing_title__startswith=letter if letter in LETTERS else "")


@requires(Role.VIEWER)
def find_titles(request: StaffRequest) -> HttpResponse:
    return type_ahead(search.find_titles(request.GET.get("q", ""), request.staff)[:TYPE_AHEAD_ROWS])


@requires(Role.MANAGER)
def add_title(request: StaffRequest) -> HttpResponse:
    form = TitleForm(posted(request))
    if form.is_valid():
        title = _save(request, form)
        return redirect("add_subscription", title.pk)
    return render(request, "titles/add.html", {"form": form})


@title_view(Role.VIEWER, to_change=Role.MANAGER)
def edit_title(request: StaffRequest, title: Title) -> HttpResponse:
    form = TitleForm(posted(request), instance=Title.objects.get(pk=title.pk))
    if form.is_valid():
        return redirect(_save(request, form))
    source = [str(record) for record in pymarc.JSONReader(title.source_record or "[]")]
    return render_tab(request, title, "titles/edit.html", form=form, source="".join(source))


@title_view(Role.CLERK)
@require_POST
def forget_cover_code(request: StaffRequest, title: Title) -> HttpResponse:
    if code := title.cover_codes.filter(pk=id_in(request.POST, "cover_code")).first():
        scanning.forget_cover_code(code, by=request.user)
    return redirect("edit_title", title.pk)


def _save(request: StaffRequest, form: TitleForm) -> Title:
    title = service.save_title(form.instance, by=request.user)
    messages.success(request, _("Title saved."))
    twin = (
        Title.objects.filter(issn=title.issn).exclude(pk=title.pk).first() if title.issn else None
    )
    if twin:
        messages.warning(request, _("“%(title)s” has the same ISSN.") % {"title": twin})
    return title


@title_view(Role.MANAGER)
@require_POST
def delete_title(request: StaffRequest, title: Title) -> HttpResponse:
    service.delete_title(title, by=request.user)
    messages.success(request, _("Deleted: %(what)s") % {"what": title})
    return redirect("titles")
