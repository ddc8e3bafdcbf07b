"""This view lists overdue loans and sends their notices."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from circulation.models.loans import DAYS_BETWEEN_NOTICES, Loan
from circulation.services.notices import send_overdue_notices
from library.access import StaffRequest, requires
from library.models import Role
from library.web import page_of


@requires(Role.VIEWER, to_change=Role.CLERK)
def overdue(request: StaffRequest) -> HttpResponse:
    loans = Loan.objects.shown(request.staff)
    if request.method == "POST":
        letters = send_overdue_notices(loans, by=request.user)
        waiting = sum(letter.awaits_staff for letter in letters)
        gone = sum(bool(letter.sent_at) for letter in letters)
        message = _("Notices sent: %(sent)s. Waiting for you in the outbox: %(waiting)s.")
        messages.success(request, message % {"sent": gone, "waiting": waiting})
        return redirect("outbox" if waiting else "overdue")
    context = {
        "page": page_of(request, loans.overdue().with_names()),
        "needs_notices": loans.due_for_notice().exists(),
        "days_between": DAYS_BETWEEN_NOTICES,
    }
    return render(request, "circulation/overdue.html", context)
