"""The API pages lists by id, so a late page costs no more than the first and no row comes twice."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja import Field, Schema

from serials.api.errors import invalid
from serials.api.inputs import Id

USUAL_PAGE, LARGEST_PAGE = 50, 200


class Paging(Schema):
    limit: int = Field(USUAL_PAGE, ge=1, le=LARGEST_PAGE, description="Rows on a page.")
    after: Id | None = Field(None, description="Start after the row with this id.")


class Page(Schema):
    next: str | None = Field(description="The path of the next page; null on the last.")


def narrowed(rows: QuerySet, **lookups: object) -> QuerySet:
    """Filter the rows by those lookups that were given a value."""
    return rows.filter(**{name: value for name, value in lookups.items() if value is not None})


def paged(request: HttpRequest, rows: QuerySet, query: Paging) -> dict[str, Any]:
    _refuse_unknown_filters(request, query)
    found = list(narrowed(rows, pk__gt=query.after).order_by("pk")[: query.limit + 1])
    results, following = found[: query.limit], None
    if len(found) > query.limit:
        onward = request.GET.copy()
        onward["after"] = str(results[-1].pk)
        following = f"{request.path}?{onward.urlencode()}"
    return {"results": results, "next": following}


def _refuse_unknown_filters(request: HttpRequest, query: Paging) -> None:
    """Refuse a filter that the list does not have, as a misspelt one would give every row."""
    known = type(query).model_fields
    for name in request.GET:
        if name not in known:
            message = _("There is no such filter. Use one of: %(known)s.")
            raise invalid(name, message % {"known": ", ".join(known)})
