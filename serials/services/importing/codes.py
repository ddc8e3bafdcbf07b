"""Creates the codes that a file uses and the library has not configured yet."""

from typing import TypeVar

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from library.models import Coded
from serials.exchange.errors import DamagedRecord
from serials.services.importing.report import Report

Code = TypeVar("Code", bound=Coded)
LONGEST_CODE = 20


def configured(model: type[Code], code: str, report: Report, name: str = "") -> Code:
    """Return the row with this code, which is created and reported if it is new."""
    code, kind = code.strip().upper(), capfirst(model._meta.verbose_name)
    if not 0 < len(code) <= LONGEST_CODE:
        message = _("%(kind)s: the code “%(code)s” must have 1 to %(most)s characters.")
        raise DamagedRecord(message % {"kind": kind, "code": code, "most": LONGEST_CODE})
    row, is_new = model._default_manager.get_or_create(code=code, defaults={"name": name or code})
    if is_new:
        report.created["codes"] += 1
        report.notes.append(
            _("%(kind)s %(code)s was not configured, and was created.")
            % {"kind": kind, "code": code}
        )
    return row
