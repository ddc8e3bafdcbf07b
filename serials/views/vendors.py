from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from library.access import StaffRequest, requires
from library.models import Role
from library.text import has_words
from library.web import TYPE_AHEAD_ROWS, page_of, posted, type_ahead
from serials.forms.vendors import VendorForm
from serials.models import Vendor
from serials.services.vendors import save_vendor


@requires(Role.VIEWER, to_change=Role.MANAGER)
def vendors(request: StaffRequest, vendor_id: int | None = None) -> HttpResponse:
    vendor = get_object_or_404(Vendor, pk=vendor_id) if vendor_id else None
    form = VendorForm(posted(request), instance=vendor)
    if form.is_valid():
        with form.saving():
            saved = form.instance
            save_vendor(saved)
            messages.success(request, _("Vendor %(vendor)s saved.") % {"vendor": saved})
            if saved.send_type == Vendor.SendType.EMAIL and not saved.email:
                messages.warning(
                    request, _("Claims by e-mail cannot go until the vendor has an address.")
                )
            return redirect("vendors")
    context = {"page": page_of(request, Vendor.objects.all()), "form": form, "vendor": vendor}
    return render(request, "vendors/list.html", context)


@requires(Role.VIEWER)
def find_vendors(request: StaffRequest) -> HttpResponse:
    found = Vendor.objects.filter(active=True)
    if query := request.GET.get("q", "").strip():
        found = found.filter(has_words("search_text", query))
    return type_ahead(found[:TYPE_AHEAD_ROWS])
