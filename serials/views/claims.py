"""These views show a title's Claims tab, and show and edit the claims of one item."""

from functools import partial

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library import outbox
from library.access import StaffRequest
from library.models import Role
from library.web import page_of, posted
from serials.forms.claims import NewClaimForm, ReplyForm
from serials.models import Claim, Item, Period, Title
from serials.services import claims as service
from serials.services.claim_dates import suggested_delays
from serials.services.subscriptions import edit_periods
from serials.views.shared.lookups import item_of, period_of
from serials.views.shared.title_page import render_tab, title_view


@title_view(Role.VIEWER)
def title_claims(request: StaffRequest, title: Title) -> HttpResponse:
    items = Item.objects.shown(request.staff).filter(title=title)
    claims = Claim.objects.filter(item__in=items).select_related(
        "item__issue", "item__subscription", "item__period", "vendor"
    )
    periods = Period.objects.shown(request.staff).filter(subscription__title=title).latest_of_each()
    periods = periods.select_related("subscription").order_by("subscription__copy_number")
    delays = suggested_delays(list(periods)).items()
    return render_tab(
        request,
        title,
        "claims/tab.html",
        page=page_of(request, claims.order_by("-pk")),
        delays=delays,
    )


@title_view(Role.MANAGER)
@require_POST
def use_suggested_delay(request: StaffRequest, title: Title, period_id: int) -> HttpResponse:
    period = period_of(request, title, period_id)
    if (days := suggested_delays([period])[period]) is not None:
        edit_periods([period], {"first_claim_days": days}, by=request.user)
        messages.success(request, _("Subscription saved."))
    return redirect("title_claims", title.pk)


@title_view(Role.VIEWER, to_change=Role.CLERK)
def item_claims(request: StaffRequest, title: Title, item_id: int) -> HttpResponse:
    item = item_of(request, title, item_id)
    form = NewClaimForm(posted(request))
    if form.is_valid():
        with form.saving():
            letter = service.claim_item(
                item, text=form.instance.text, wording=form.instance.letter_format
            )
            transaction.on_commit(partial(outbox.mail, letter, by=request.user))
            return redirect(letter)
    return _render_item(request, item, form=form, obstacle=service.why_not_claimable(item))


@title_view(Role.VIEWER, to_change=Role.CLERK)
def edit_claim(request: StaffRequest, title: Title, item_id: int, claim_id: int) -> HttpResponse:
    item = item_of(request, title, item_id)
    claim = get_object_or_404(item.claims, pk=claim_id)
    form = ReplyForm(posted(request), instance=claim)
    if form.is_valid():
        service.record_reply(claim, by=request.user)
        messages.success(request, _("Reply saved."))
        return redirect("item_claims", title.pk, item.pk)
    return _render_item(request, item, form=form, selected=claim)


def _render_item(request: StaffRequest, item: Item, **context: object) -> HttpResponse:
    claims = item.claims.select_related("vendor")
    return render_tab(
        request,
        item.title,
        "claims/item.html",
        item=item,
        claims=claims,
        **context,
    )
