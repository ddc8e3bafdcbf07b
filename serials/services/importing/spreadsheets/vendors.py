"""Loads vendors, from their own sheet or as subscriptions name them."""

from typing import Any

from django.utils.translation import gettext as _

from serials.exchange.spreadsheets import cells
from serials.models import Vendor
from serials.services.importing.spreadsheets import names
from serials.services.importing.spreadsheets.fields import code_for, read_fields
from serials.services.importing.spreadsheets.loading import Loading


def load_vendor(loading: Loading) -> None:
    given = read_fields(loading, "vendor", Vendor)
    code, name = given.get("code", ""), given.get("name", "")
    if not code and not name:
        raise loading.row.fault("vendor.name", _("A vendor needs a name or a code."))
    vendor = _find(loading, code, name)
    if not vendor:
        _create(loading, given)
        return
    if code and name and loading.is_new(vendor) and names.folded(name) != names.folded(vendor.name):
        mend = _("An earlier row gives this code to %(name)s.") % {"name": vendor.name}
        raise loading.row.fault("vendor.code", mend)
    loading.count("vendors", created=False)


def vendor_of(loading: Loading) -> Vendor | None:
    """Return the vendor that a subscription's row names, which is created if it is new."""
    given = read_fields(loading, "vendor", Vendor)
    code, name = given.get("code", ""), given.get("name", "")
    if not code and cells.says_nothing(name):
        return None
    return _find(loading, code, name) or _create(loading, given)


def _find(loading: Loading, code: str, name: str) -> Vendor | None:
    """Find a vendor by code. Without a code, try the name as a code and then as a name."""
    exact = Vendor.objects.filter(code=(code or name).upper()).first()
    padded = Vendor.objects.filter(code__in=cells.zero_padded(code or name))
    if code:
        alike = (each for each in padded if not name or each.name.casefold() == name.casefold())
        return exact or next(alike, None)
    found = [exact] if exact else names.named(loading, Vendor, name) or list(padded)
    if len(found) > 1:
        raise loading.row.fault("vendor.name", _("Several vendors have this name. Give the code."))
    return found[0] if found else Vendor.objects.filter(code=code_for(name)).first()


def _create(loading: Loading, given: dict[str, Any]) -> Vendor:
    vendor = Vendor(**given)
    vendor.code, vendor.name = vendor.code or code_for(vendor.name), vendor.name or vendor.code
    vendor.clean()
    vendor.clean_fields()
    vendor.save()
    names.remember(loading, vendor)
    loading.use(vendor, "vendors", created=True)
    return vendor
