from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Query, Router

from library.access import Staff
from serials.api import records
from serials.api.access import ApiRequest
from serials.api.errors import PROBLEMS, Problem, invalid
from serials.api.inputs import Text
from serials.api.paging import Page, Paging, narrowed, paged
from serials.identifiers import issn_shaped
from serials.models import Title
from serials.services.search import find_titles

router = Router(tags=["Titles"])


class TitleQuery(Paging):
    q: Text = Field("", description="Words of a title, or any of its numbers.")
    issn: Text | None = None

    def titles(self, staff: Staff) -> QuerySet[Title]:
        issn = issn_shaped(self.issn or "")
        if self.issn is not None and not issn:
            raise invalid("issn", _("Write an ISSN as 1234-5679."))
        found = find_titles(self.q, staff) if self.q.strip() else all_titles()
        return narrowed(found, issn=issn)


class TitlePage(Page):
    results: list[records.Title]


def all_titles() -> QuerySet[Title]:
    return Title.objects.defer("source_record")


@router.get("/titles", response={200: TitlePage, **PROBLEMS})
def list_titles(request: ApiRequest, query: Query[TitleQuery]) -> dict[str, Any]:
    return paged(request, query.titles(request.auth), query)


@router.get("/titles/{int:id}", response={200: records.Title, 404: Problem, **PROBLEMS})
def get_title(request: ApiRequest, id: int) -> Title:
    return get_object_or_404(all_titles(), pk=id)
