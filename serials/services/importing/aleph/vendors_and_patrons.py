"""Loads vendors (Z70, Z72) and patrons (Z303, Z304, Z305)."""

import re
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from library.models import Patron
from serials.exchange.aleph import columns
from serials.exchange.aleph.rows import Row
from serials.models import Vendor
from serials.services.importing.aleph.fields import checked, fill, require
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report

Party = TypeVar("Party", Vendor, Patron)
_COUNTED_AS = {Vendor: "vendors", Patron: "patrons"}
_VENDOR_CODE_WIDTH, _PATRON_ID_WIDTH = 20, 12
_CLAIM_ADDRESS, _EDI_ADDRESS = "2", "5"
_LONGEST_EMAIL = 254


def named(model: type[Party], code: str, row: Row, column: str, report: Report) -> Party:
    """Find or create the vendor or patron with this code. A new one has the code as its name."""
    code = _code(model, code, row, column)
    party, is_new = model.objects.get_or_create(code=code, defaults={"name": code})
    if is_new:
        report.created[_COUNTED_AS[model]] += 1
        note = _("%(kind)s %(code)s is defined in no file, and was created without a name.")
        report.notes.append(note % {"kind": capfirst(model._meta.verbose_name), "code": code})
    return party


def _code(model: type[Party], code: str, row: Row, column: str) -> str:
    require(row, column, code)
    return str(checked(model._meta.get_field("code"), code.strip().upper(), row, column))


def load_vendor(row: Row, run: ImportRun) -> Report:
    code = row.text("VENDOR_CODE") or row.text("REC_KEY")[:_VENDOR_CODE_WIDTH]
    active = row.text("STATUS").upper() in ("AC", "")
    return _define(Vendor, code, row, columns.VENDOR, active=active)


def load_patron(row: Row, run: ImportRun) -> Report:
    if not row.text("NAME"):
        row.cells["NAME"] = ", ".join(filter(None, map(row.text, ("LAST_NAME", "FIRST_NAME"))))
    return _define(Patron, row.text("ID", "REC_KEY"), row, columns.PATRON)


def _define(
    model: type[Party], code: str, row: Row, fields: dict[str, str], **values: Any
) -> Report:
    report, code = Report(), _code(model, code, row, "REC_KEY")
    party = model.objects.filter(code=code).first() or model(code=code, name=code)
    if party.pk and (party.name != code or row.text(fields["name"]) in ("", code)):
        return Report.of("skipped", _COUNTED_AS[model])
    (report.updated if party.pk else report.created)[_COUNTED_AS[model]] += 1
    fill(party, row, fields, report)
    for name, value in values.items():
        setattr(party, name, value)
    party.validate_constraints()
    party.save()
    return report


def is_claim_address(row: Row) -> bool:
    return _address_type(row) == _CLAIM_ADDRESS


def _address_type(row: Row) -> str:
    return row.text("ADDRESS_TYPE") or _split_key(row, _VENDOR_CODE_WIDTH, "[0-9]")[1]


def load_vendor_address(row: Row, run: ImportRun) -> Report:
    if _address_type(row) == _EDI_ADDRESS:
        return Report.of("skipped", "addresses")
    report = Report()
    code = row.text("VENDOR_CODE") or _split_key(row, _VENDOR_CODE_WIDTH, "[0-9]")[0]
    vendor = named(Vendor, code, row, "REC_KEY", report)
    town = " ".join(filter(None, map(row.text, ("VENDOR_POSTAL_CODE", "VENDOR_CITY"))))
    given = {
        "email": _email(row, "VENDOR_EM", code, report),
        "phone": checked(
            Vendor._meta.get_field("phone"), row.text("VENDOR_TEL"), row, "VENDOR_TEL"
        ),
        "address": _address(
            row, "VENDOR_ADDRESS", town, row.text("VENDOR_STATE"), row.text("VENDOR_COUNTRY")
        ),
    }
    if vendor.send_type == Vendor.SendType.PRINT and not vendor.email:
        if given["email"]:
            vendor.send_type = Vendor.SendType.EMAIL
        fill(vendor, row, columns.SEND_TYPE, report)
        vendor.save()
    return _fill_blanks(vendor, given, report)


def is_current_address(row: Row) -> bool:
    until = row.text("DATE_TO")
    return not until.strip("0") or until >= f"{timezone.localdate():%Y%m%d}"


def load_patron_address(row: Row, run: ImportRun) -> Report:
    report = Report()
    patron = _patron_of(row, "[0-9]{2}", report)
    given = {
        "email": _email(row, "EMAIL_ADDRESS", patron.code, report),
        "address": _address(row, "ADDRESS", row.text("ZIP")),
    }
    return _fill_blanks(patron, given, report)


def is_local_status(row: Row) -> bool:
    return not row.text("SUB_LIBRARY", "REC_KEY").upper().endswith("ALEPH")


def load_borrower(row: Row, run: ImportRun) -> Report:
    report, given = Report(), Patron()
    patron = _patron_of(row, r"\S{1,5}", report)
    fill(given, row, columns.BORROWER, report)
    expires_on = row.day("EXPIRY_DATE", may_be_open=True)
    if patron.borrower_status_id:
        # An expiry date belongs to the status that it was given with.
        return _fill_blanks(patron, {}, report)
    values = {"borrower_status": given.borrower_status, "expires_on": expires_on}
    return _fill_blanks(patron, values, report)


def _split_key(row: Row, width: int, ending: str) -> tuple[str, str]:
    """Split a key into its padded code and what follows, however wide the padding now is."""
    key = row.text("REC_KEY")
    if found := re.fullmatch(rf"(.*\S)\s+({ending})", key):
        return found[1], found[2]
    return key[:width].strip(), key[width:].strip()


def _patron_of(row: Row, ending: str, report: Report) -> Patron:
    code = row.text("ID") or _split_key(row, _PATRON_ID_WIDTH, ending)[0]
    key = row.text("REC_KEY")
    if row.table == "Z304" and not row.text("ID") and key.isdecimal():
        # The key may have lost its zeros, and the ID in Z303 with it or not.
        known = Patron.objects.filter(code__in=[key[:-2], key[:-2].zfill(_PATRON_ID_WIDTH)])
        code = known.values_list("code", flat=True).first() or code
    return named(Patron, code, row, "REC_KEY", report)


def _email(row: Row, column: str, code: str, report: Report) -> str:
    """Return the cell's first address if it is valid, and report what is left out."""
    given = row.text(column)
    first = re.split(r"[\s,;]+", given)[0]
    try:
        validate_email(first if len(first) <= _LONGEST_EMAIL else "")
    except ValidationError:
        first = ""
    if first != given:
        kept = _("Only the first address was kept.") if first else _("It was left out.")
        report.notes.append(f"{code}: {row.remark(column, kept)}")
    return first


def _address(row: Row, column: str, *more: str) -> str:
    """Return an address as lines. Aleph pads and joins them, or numbers their columns."""
    parts = [column, *(f"{column}_{number}" for number in range(6))]
    lines = [each for part in parts for line in row.lines(part) for each in re.split("  +", line)]
    lines += [line for line in more if line not in " ".join(lines)]
    return "\n".join(filter(None, lines))


def _fill_blanks(party: Vendor | Patron, given: dict[str, Any], report: Report) -> Report:
    new = {name: value for name, value in given.items() if value and not getattr(party, name)}
    for name, value in new.items():
        setattr(party, name, value)
    if new:
        party.save()
    (report.created if new else report.skipped)["addresses"] += 1
    return report
