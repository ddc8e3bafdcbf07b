from collections.abc import Sequence
from functools import partial

from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.models import Role
from library.web import id_in, page_of, posted
from serials.forms.holdings import HoldingsForm
from serials.models import HoldingsRecord, Item, Period, Title
from serials.services import holdings as service
from serials.services.inheritance import SET_BY_HOLDINGS
from serials.services.relocation import Location
from serials.services.statements import holdings_of, statements_of
from serials.views.shared.lookups import period_of
from serials.views.shared.relocating import goes_back, save_or_ask
from serials.views.shared.title_page import render_tab, title_view

TITLES_PER_GAP_LIST = 250


def _render(request: StaffRequest, title: Title, **context: object) -> HttpResponse:
    records = title.holdings_records.shown(request.staff).select_related("sublibrary", "collection")
    periods = Period.objects.shown(request.staff).filter(subscription__title=title).latest_of_each()
    periods = periods.select_related("subscription", "sublibrary", "collection").order_by(
        "subscription__copy_number"
    )
    rows = [
        (record, [(period, _if_linked(period, record)) for period in periods]) for record in records
    ]
    context |= {"statements": statements_of(title, request.staff.shown), "rows": rows}
    return render_tab(
        request, title, "holdings/tab.html", records=records, periods=periods, **context
    )


def _if_linked(period: Period, record: HoldingsRecord) -> str:
    names = {"old": Location.of(period), "new": service.location_if_linked(period, record)}
    if names["old"] == names["new"]:
        return _("Its location stays %(old)s.") % names
    return _("Linking changes its location from %(old)s to %(new)s.") % names


@title_view(Role.VIEWER)
def holdings(request: StaffRequest, title: Title) -> HttpResponse:
    return _render(request, title)


@title_view(Role.MANAGER)
def edit_holdings(
    request: StaffRequest, title: Title, record_id: int | None = None
) -> HttpResponse:
    record, period = HoldingsRecord(title=title), None
    if record_id:
        record = get_object_or_404(title.holdings_records.allowed(request.staff), pk=record_id)
    elif "period" in request.GET:
        period = period_of(request, title, id_in(request.GET, "period"))
        for name in SET_BY_HOLDINGS:
            setattr(record, name, getattr(period, name))
    form = HoldingsForm(posted(request), instance=record, staff=request.staff)

    def save() -> None:
        service.save_record(record, by=request.user)
        if period:
            service.link(period, record, by=request.user)

    linked = Period.objects.allowed(request.staff).filter(holdings=record_id or 0)
    following = [period] if period else linked.select_related("subscription")
    copies = dict.fromkeys(each.subscription for each in following if not each.temporary_location)
    if not goes_back(request) and form.is_valid():
        with form.saving():
            question = save_or_ask(request, [title.pk], save, _("Holdings record saved."))
            return question or redirect("holdings", title.pk)
    return _render(request, title, form=form, following=list(copies))


@title_view(Role.MANAGER)
@require_POST
def link_holdings(request: StaffRequest, title: Title) -> HttpResponse:
    period, record = period_of(request, title, id_in(request.POST, "period")), None
    if record_id := id_in(request.POST, "record"):
        record = get_object_or_404(title.holdings_records.allowed(request.staff), pk=record_id)
    if goes_back(request):
        return redirect("holdings", title.pk)
    done = _("Unlinked.")
    if record:
        names = {"copy": period.subscription, "place": service.location_if_linked(period, record)}
        done = _("Linked. The location of %(copy)s is %(place)s.") % names
    save = partial(service.link, period, record, by=request.user)
    return save_or_ask(request, [title.pk], save, done) or redirect("holdings", title.pk)


@title_view(Role.VIEWER)
def title_gaps(request: StaffRequest, title: Title) -> HttpResponse:
    rows = _gap_rows([title], request.staff.shown)
    return render(request, "print/gaps.html", {"title": title, "rows": rows})


@requires(Role.VIEWER)
def gaps(request: StaffRequest) -> HttpResponse:
    """Show the gap list. Gaps are not stored, so a page covers a fixed number of titles."""
    ids, chosen = request.staff.shown, None
    if request.GET.get("sublibrary"):
        chosen = get_object_or_404(request.staff.sublibraries, pk=id_in(request.GET, "sublibrary"))
        ids = {chosen.pk}
    titles = Title.objects.defer("source_record")
    if ids is not None:
        items = Item.objects.in_sublibraries(ids).filter(title=OuterRef("pk"))
        records = HoldingsRecord.objects.in_sublibraries(ids).filter(title=OuterRef("pk"))
        titles = titles.filter(Exists(items) | Exists(records))
    page = page_of(request, titles, TITLES_PER_GAP_LIST)
    context = {"page": page, "chosen": chosen, "rows": _gap_rows(list(page), ids)}
    return render(request, "print/gaps.html", context)


def _gap_rows(titles: Sequence[Title], ids: set[int] | None) -> list[dict[str, object]]:
    places = [(place, each) for each in holdings_of(titles, ids) for place in each.places]
    places.sort(key=lambda pair: (not pair[0].sublibrary, str(pair[0].sublibrary)))
    return [
        {"title": each.title, "place": place, "gaps": found}
        for place, each in places
        if (found := each.gaps(place))
    ]


@title_view(Role.MANAGER)
@require_POST
def delete_holdings(request: StaffRequest, title: Title, record_id: int) -> HttpResponse:
    record = get_object_or_404(title.holdings_records.allowed(request.staff), pk=record_id)
    service.delete_record(record, by=request.user)
    messages.success(request, _("Deleted."))
    return redirect("holdings", title.pk)
