"""An entry's data as JSON, in which dates, amounts and labels can follow the reader's language."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Choices
from django.utils import translation
from django.utils.formats import date_format, number_format
from django.utils.functional import Promise
from django.utils.text import capfirst
from django.utils.translation import gettext


@dataclass(frozen=True)
class Change:
    """One field that was given another value."""

    label: object
    old: object
    new: object


@dataclass(frozen=True)
class Phrase:
    """A lazily translated text with values for its placeholders, such as "Copy %(number)s"."""

    text: object
    values: Mapping[str, object] = field(default_factory=dict)

    def __str__(self) -> str:
        return str(self.text) % self.values if self.values else str(self.text)


def stored(value: object) -> Any:
    match value:
        case Choices():
            return stored(value.label)
        case Promise():
            return stored(Phrase(value))
        case Phrase():
            with translation.override(None):
                text = str(value.text)
            return {"text": text, "values": {k: stored(v) for k, v in value.values.items()}}
        case Change():
            return {"change": [stored(value.label), stored(value.old), stored(value.new)]}
        case date():
            return {"date": value.isoformat()}
        case Decimal():
            return {"amount": str(value)}
        case list() | tuple():
            return [stored(each) for each in value]
        case None | int():
            return value
    as_phrase = getattr(value, "as_phrase", None)
    return stored(as_phrase()) if as_phrase else str(value)


def shown(value: Any) -> str:
    match value:
        case {"text": text, "values": values}:
            words = {name: shown(each) for name, each in values.items()}
            return gettext(text) % words if words else gettext(text)
        case {"change": [label, old, new]}:
            return f"{capfirst(shown(label))}: {shown(old)} → {shown(new)}"
        case {"date": day}:
            return date_format(date.fromisoformat(day))
        case {"amount": amount}:
            return number_format(Decimal(amount), 2)
        case list():
            return "; ".join(map(shown, value))
        case bool():
            return gettext("Yes") if value else gettext("No")
        case None | "":
            return "–"
    return str(value)
