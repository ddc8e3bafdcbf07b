"""These views run the loan desk. The URL holds action and patron, so each tab has its own."""

from typing import TYPE_CHECKING

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from circulation.forms.desk import Action, DeskForm
from circulation.models import Hold, Loan
from circulation.services import holds, loans, scanning
from circulation.views.shared.accounts import account_of
from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import Patron, Role
from library.web import id_in, redirect_back, url_with

if TYPE_CHECKING:
    from serials.models import Item

LATEST_LOANS = 10


@requires(Role.VIEWER, to_change=Role.CLERK)
def loan_desk(request: StaffRequest) -> HttpResponse:
    if request.method == "POST":
        return _scan(request)
    patron = Patron.objects.filter(pk=id_in(request.GET, "patron")).first()
    action = request.GET.get("action")
    initial = {"action": action if action in Action.values else Action.LEND, "patron": patron}
    if patron:
        context = account_of(request, patron)
    else:
        latest = Loan.objects.shown(request.staff).open().with_names().order_by("-pk")
        context = {"loans": latest[:LATEST_LOANS]}
    return render(request, "circulation/desk.html", context | {"form": DeskForm(initial=initial)})


def _scan(request: StaffRequest) -> HttpResponse:
    form = DeskForm(request.POST)
    if not form.is_valid():
        raise Refusal(_("That could not be read. Choose the action and patron, and scan again."))
    action, patron, code = (form.cleaned_data[name] for name in ("action", "patron", "code"))
    if code:
        item = scanning.item_with(code)
        needs_patron = not patron and action in (Action.LEND, Action.HOLD)
        if (needs_patron or not item) and (scanned := scanning.patron_with(code)):
            patron = scanned
        else:
            # Caught here, so that the desk keeps the action and patron that were just chosen.
            try:
                _act(request, action, _usable(request, item, code), patron)
            except Refusal as refusal:
                messages.error(request, str(refusal))
    chosen = {"patron": patron.pk} if patron else {}
    return redirect(url_with("loan_desk", action=action, **chosen))


def _usable(request: StaffRequest, item: "Item | None", code: str) -> "Item":
    if not item:
        raise Refusal(_("No item or patron has the barcode or ID “%(code)s”.") % {"code": code})
    if not request.staff.may_use(item.sublibrary_id):
        raise Refusal(
            _("This item belongs to %(sublibrary)s, which is not one of your sublibraries.")
            % {"sublibrary": item.sublibrary}
        )
    return item


def _act(request: StaffRequest, action: str, item: "Item", patron: Patron | None) -> None:
    if action in (Action.RETURN, Action.RENEW):
        if not (loan := loans.open_loan(item)):
            raise Refusal(_("%(item)s is not on loan.") % {"item": item})
        (_return if action == Action.RETURN else _renew)(request, loan)
    elif not patron:
        raise Refusal(_("Choose a patron or scan their card first, then scan the item again."))
    elif action == Action.LEND:
        loan = loans.lend(item, patron, by=request.user)
        _report(request, _("Lent %(item)s to %(patron)s, due %(due)s."), loan)
    else:
        holds.place_hold(item, patron)
        place = Hold.objects.filter(item=item).waiting().count()
        message = _("Placed a hold on %(item)s for %(patron)s, number %(place)s in the queue.")
        messages.success(request, message % {"item": item, "patron": patron, "place": place})


def _report(request: StaffRequest, message: str, loan: Loan) -> None:
    names = {"item": loan.item, "patron": loan.patron, "due": loans.in_words(loan.due_at)}
    messages.success(request, message % names)


def _renew(request: StaffRequest, loan: Loan) -> None:
    _report(request, _("Renewed %(item)s for %(patron)s, due %(due)s."), loans.renew(loan))


def _return(request: StaffRequest, loan: Loan) -> None:
    message = (
        _("Returned %(item)s from %(patron)s. It was due %(due)s.")
        if loan.is_overdue
        else _("Returned %(item)s from %(patron)s.")
    )
    remarks = loans.return_loan(loan, by=request.user)
    _report(request, message, loan)
    hold = Hold.objects.filter(item=loan.item).waiting().first()
    if hold and not loans.open_loan(loan.item):
        remarks.append(_("Put it aside: %(patron)s has a hold on it.") % {"patron": hold.patron})
    for remark in remarks:
        messages.warning(request, remark)


@requires(Role.CLERK)
@require_POST
def change_loan(request: StaffRequest, loan_id: int, action: str) -> HttpResponse:
    loan = get_object_or_404(Loan.objects.allowed(request.staff), pk=loan_id)
    (_return if action == Action.RETURN else _renew)(request, loan)
    return redirect_back(request)


@requires(Role.CLERK)
@require_POST
def cancel_hold(request: StaffRequest, hold_id: int) -> HttpResponse:
    hold = get_object_or_404(Hold.objects.allowed(request.staff), pk=hold_id)
    holds.cancel_hold(hold)
    messages.success(request, _("Cancelled the hold on %(item)s.") % {"item": hold.item})
    return redirect_back(request)
