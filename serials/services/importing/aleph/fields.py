"""Fills a model's fields from a row, within the limits of the database's columns."""

import re
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from library.models import BorrowerStatus, Coded, ItemStatus
from serials.exchange.aleph.rows import Row
from serials.exchange.errors import DamagedRecord
from serials.services.importing.codes import Code, configured
from serials.services.importing.report import Report

# PostgreSQL's, so that both databases take the same files.
_LARGEST_SMALL, _LARGEST = 2**15 - 1, 2**31 - 1
_SUBFIELD_CODE = re.compile(r"\s*\$\$\w")


def fill(record: models.Model, row: Row, columns: Mapping[str, str], report: Report) -> None:
    """Set the record's fields from their columns.

    A field keeps its value if its column is absent, or is blank and the field may not be.
    """
    for name, column in columns.items():
        field: Any = record._meta.get_field(name)
        if not row.has(column) or not (field.blank or row.text(column)):
            continue
        value = _value(field, row, column, report)
        if value is not None or field.null:
            setattr(record, name, value)


def _value(field: Any, row: Row, column: str, report: Report) -> Any:
    if field.is_relation:
        return coded(field.related_model, row, column, report)
    if isinstance(field, models.BooleanField):
        return row.choice(column, ["Y", "N"], "N") == "Y"
    if isinstance(field, models.DateField):
        return row.day(column)
    if isinstance(field, models.IntegerField):
        return checked(field, row.number(column), row, column)
    if isinstance(field, models.TextField):
        return "\n".join(row.lines(column))
    text = row.text(column)
    if field.name.endswith("call_number"):
        text = _SUBFIELD_CODE.sub(" ", text).strip()
    # Libraries add call number types of their own.
    elif field.choices and not field.name.endswith("call_number_type"):
        spelled = {str(value).upper(): value for value, _label in field.flatchoices}
        text = spelled[row.choice(column, list(spelled), "")]
    return checked(field, text, row, column)


def checked(field: Any, value: Any, row: Row, column: str) -> Any:
    largest = _LARGEST_SMALL if "Small" in field.get_internal_type() else _LARGEST
    if isinstance(value, int) and value > largest:
        raise row.fault(column, _("Give a smaller number."))
    try:
        field.run_validators(value)
    except ValidationError as error:
        raise row.fault(column, " ".join(error.messages)) from error
    return value


def coded(model: type[Code], row: Row, column: str, report: Report) -> Code | None:
    if not (code := row.text(column)):
        return None
    try:
        return configured(model, _with_lost_zero(model, code), report)
    except DamagedRecord as error:
        raise row.fault(column, str(error)) from error


def _with_lost_zero(model: type[Coded], code: str) -> str:
    """Give a status its two digits again, if a spreadsheet has made a number of it."""
    number = model in (ItemStatus, BorrowerStatus) and re.fullmatch(r"([0-9])|([0-9]+)\.0", code)
    if not number or model._default_manager.filter(code=code).exists():
        return code
    return (number[1] or number[2]).zfill(2)


def require(row: Row, column: str, value: object) -> None:
    if not value:
        raise row.fault(column, _("It is needed. Fill it in, or add the column."))
