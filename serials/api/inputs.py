"""These types bound the values that callers send, so that both databases take them."""

from datetime import date
from typing import Annotated

from django.utils.translation import gettext as _
from pydantic import AfterValidator, BaseModel, ConfigDict, Field
from pydantic_core import PydanticCustomError

from library.forms import EARLIEST_DATE, LATEST_DATE

LARGEST_ID = 2**63 - 1


def _without_nul(text: str) -> str:
    if "\0" in text:
        raise PydanticCustomError("nul", _("Null characters are not allowed."))
    return text


NO_NUL = AfterValidator(_without_nul)
Id = Annotated[int, Field(ge=1, le=LARGEST_ID)]
Day = Annotated[date, Field(ge=EARLIEST_DATE, le=LATEST_DATE)]
Text = Annotated[str, Field(max_length=300), NO_NUL]
Code = Annotated[str, Field(max_length=20), NO_NUL, AfterValidator(str.upper)]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")
