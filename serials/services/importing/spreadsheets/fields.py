"""Reads cells as the values of a model's fields, checked alike on every database."""

from functools import partial
from hashlib import sha256
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from library.models import Coded
from library.plain_text import squash
from serials.exchange.spreadsheets import cells
from serials.exchange.spreadsheets.columns import IDENTIFIERS
from serials.exchange.spreadsheets.rows import Row
from serials.services.importing.codes import LONGEST_CODE, configured
from serials.services.importing.spreadsheets.loading import Loading

_LARGEST_SMALL, _LARGEST = 2**15 - 1, 2**31 - 1
_OTHER_WORDS = {"letter": "print", "post": "print", "brief": "print", "unregelmassig": "I"}
_OTHER_WORDS |= dict.fromkeys(
    ["ayear", "oneyear", "peryear", "yearly", "annual", "jahr", "einjahr", "projahr", "jahrlich"],
    "year",
)
_OTHER_WORDS |= dict.fromkeys(
    ["thisperiod", "theperiod", "wholeperiod", "zeitraum", "denzeitraum", "diesenzeitraum"],
    "period",
)


def read_fields(
    loading: Loading,
    record: str,
    model: type[models.Model],
    *,
    besides: tuple[str, ...] = (),
    only: str = "",
) -> dict[str, Any]:
    """Read a model's fields from the columns named `record.field`.

    An empty cell leaves the field's default, unless the field is optional text.
    """
    row, values = loading.row, {}
    for field in model._meta.fields:
        name = f"{record}.{field.name}"
        if name not in row.values or field.name in besides or only not in ("", field.name):
            continue
        value: Any
        if field.is_relation:
            value = _coded(loading, name, field.related_model)  # type: ignore[arg-type]
        else:
            value = checked(row, name, field, _value(row, name, field))
        if value is not None and (value != "" or field.blank):
            values[field.name] = value
    return values


def _value(row: Row, name: str, field: models.Field) -> Any:
    if isinstance(field, models.BooleanField):
        return row.read(name, cells.flag)
    if isinstance(field, models.DateField):
        return row.date(name)
    if field.name == "keep_months":
        return row.read(name, cells.months)
    if isinstance(field, models.IntegerField):
        is_small = isinstance(field, models.SmallIntegerField)
        return row.whole_number(name, _LARGEST_SMALL if is_small else _LARGEST)
    if field.choices:
        return row.read(name, partial(_choice, field))
    if isinstance(field, models.EmailField):
        return row.read(name, lambda text: text.removeprefix("mailto:"))
    if field.name in IDENTIFIERS:
        return row.identifier(name)
    return row.values[name] if isinstance(field, models.TextField) else row[name]


def checked(row: Row, name: str, field: models.Field, value: Any) -> Any:
    try:
        field.run_validators(value)
    except ValidationError as error:
        raise row.fault(name, " ".join(error.messages)) from error
    return value


def _choice(field: models.Field, text: str) -> str:
    labels = {str(value): str(label) for value, label in field.flatchoices}
    word = squash(cells.identifier(text))
    meant = {True: "Y", False: "N", None: _OTHER_WORDS.get(word)}[cells.yes_or_no(text)]
    for value, label in labels.items():
        if word in (squash(value), squash(label)) or value == meant:
            return value
    raise ValueError(_("Write one of: %(choices)s.") % {"choices": ", ".join(labels.values())})


def fingerprint(*texts: str, length: int) -> str:
    """Hash the texts, so that a rerun finds a record that staff have renamed since."""
    return sha256("|".join(texts).encode()).hexdigest()[:length].upper()


def code_for(name: str) -> str:
    code = squash(name).upper()
    if 0 < len(code) <= LONGEST_CODE:
        return code
    return code[: LONGEST_CODE - 6] + fingerprint(code or name, length=6)


def _coded(loading: Loading, name: str, model: type[Coded]) -> Coded | None:
    """Find a code by its text, with or without leading zeros, or by its name, or create it."""
    if not (text := loading.row.identifier(name)):
        return None
    rows = model._default_manager
    code = text.upper() if len(text.upper()) <= LONGEST_CODE else code_for(text)
    found = rows.filter(code=code).first() or rows.filter(code__in=cells.zero_padded(text)).first()
    found = found or next((each for each in rows.all() if squash(each.name) == squash(text)), None)
    checked(loading.row, name, model._meta.get_field("name"), text)
    return found or configured(model, code, loading.report, text)
