"""These views show a title's Claims tab, and show and edit the claims of one item."""

from functools import partial

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library import outbox
from library.access import StaffRequest
from library.models import LibrarySettings, Role
from library.web import page_of, posted
from serials.forms.claims import NewClaimForm, ReplyForm
from serials.models import Claim, Item, Period, Title
from serials.services import claims as service
from serials.services.claim_dates import suggested_delays
from serials.services.struck_claims import strike_out
from serials.services.subscriptions import edit_periods
from serials.views.shared.lookups import item_of, period_of
from serials.views.shared.title_page import is_preview, render_tab, title_view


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
    if request.method == "GET" and is_preview(request):
        return render(request, "claims/letters.html", _letter_for(item, NewClaimForm(request.GET)))
    form = NewClaimForm(posted(request))
    if form.is_valid():
        with form.saving():
            letter = service.claim_item(
                item, text=form.instance.text, wording=form.instance.letter_format
            )
            transaction.on_commit(partial(outbox.mail, letter, by=request.user))
            return redirect(letter)
    if obstacle := service.why_not_claimable(item):
        return _render_item(request, item, form=form, obstacle=obstacle)
    reasons = service.reasons_to_wait(item)
    return _render_item(
        request, item, form=form, reasons_to_wait=reasons, **_letter_for(item, form)
    )


def _letter_for(item: Item, form: NewClaimForm) -> dict[str, object]:
    """Preview the letter with whatever is valid in the form."""
    typed = form.cleaned_data if form.is_valid() or form.errors else {}
    batch = service.preview(
        Item.objects.filter(pk=item.pk).ready_to_claim(),
        text=typed.get("text", ""),
        wording=typed.get("letter_format"),
    )
    return {
        "batch": batch,
        "library": LibrarySettings.current(),
        "mail_is_set_up": outbox.mail_is_set_up(),
    }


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


@title_view(Role.CLERK)
@require_POST
def strike_claim(request: StaffRequest, title: Title, item_id: int, claim_id: int) -> HttpResponse:
    item = item_of(request, title, item_id)
    strike_out(item, claim_id, by=request.user)
    messages.success(request, _("The claim is struck out. The vendor has not been told."))
    return redirect("item_claims", title.pk, item.pk)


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
