from typing import Any

from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router, Schema

from serials.api import records
from serials.api.access import ApiRequest
from serials.api.errors import PROBLEMS, Problem
from serials.api.paging import Page, paged
from serials.api.titles import TitleQuery, all_titles
from serials.services.statements import holdings_of, statements_in, statements_of

router = Router(tags=["Holdings"])
# Pages are small, because statements are worked out from all of a title's items.
USUAL_PAGE, LARGEST_PAGE = 20, 50


class HoldingsQuery(TitleQuery):
    limit: int = Field(USUAL_PAGE, ge=1, le=LARGEST_PAGE, description="Titles on a page.")


class Statement(records.Shelved):
    main: str
    supplements: str
    indexes: str
    public_note: str


class Holdings(Schema):
    title: records.TitleName
    statements: list[Statement] = Field(description="One for each location.")


class HoldingsPage(Page):
    results: list[Holdings]


@router.get("/holdings", response={200: HoldingsPage, **PROBLEMS})
def list_holdings(request: ApiRequest, query: Query[HoldingsQuery]) -> dict[str, Any]:
    """List each title with its holdings statements, which are empty if nothing of it is held."""
    page = paged(request, query.titles(request.auth), query)
    rows = [
        {"title": holdings.title, "statements": statements_in(holdings)}
        for holdings in holdings_of(page["results"], request.auth.limit)
    ]
    return page | {"results": rows}


@router.get("/holdings/{int:title_id}", response={200: Holdings, 404: Problem, **PROBLEMS})
def get_holdings(request: ApiRequest, title_id: int) -> dict[str, Any]:
    title = get_object_or_404(all_titles(), pk=title_id)
    return {"title": title, "statements": statements_of(title, request.auth.limit)}
