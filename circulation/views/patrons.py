"""These views list, show and edit patrons."""

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from circulation.forms.patrons import PatronForm
from circulation.models import Loan
from circulation.services.patrons import save_patron
from circulation.views.shared.accounts import account_of
from library.access import StaffRequest, requires
from library.models import Patron, Role
from library.text import has_words
from library.web import page_of, posted

LATEST_RETURNS = 10


@requires(Role.VIEWER)
def patrons(request: StaffRequest) -> HttpResponse:
    words = request.GET.get("words", "").strip()
    found = Patron.objects.filter(has_words("search_text", words) if words else Q())
    page = page_of(request, found.select_related("borrower_status"))
    loans = Loan.objects.shown(request.staff).open().filter(patron__in=list(page))
    counts = dict(loans.values_list("patron").annotate(Count("pk")))
    context = {
        "page": page,
        "rows": [(each, counts.get(each.pk, 0)) for each in page],
        "words": words,
        "today": timezone.localdate(),
    }
    return render(request, "circulation/patrons.html", context)


@requires(Role.VIEWER)
def patron(request: StaffRequest, patron_id: int) -> HttpResponse:
    found = get_object_or_404(Patron, pk=patron_id)
    returned = Loan.objects.allowed(request.staff).filter(patron=found).exclude(returned_at=None)
    history = {"returned": returned.with_names().order_by("-returned_at")[:LATEST_RETURNS]}
    return render(request, "circulation/patron.html", account_of(request, found) | history)


@requires(Role.MANAGER)
def edit_patron(request: StaffRequest, patron_id: int | None = None) -> HttpResponse:
    found = None if patron_id is None else get_object_or_404(Patron, pk=patron_id)
    heading = str(found or _("Add patron"))
    form = PatronForm(posted(request), instance=found)
    if form.is_valid():
        with form.saving():
            save_patron(form.instance)
            messages.success(request, _("Saved %(patron)s.") % {"patron": form.instance})
            return redirect("patron", form.instance.pk)
    return render(request, "circulation/edit_patron.html", {"form": form, "heading": heading})
