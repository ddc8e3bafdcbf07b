"""Holds the small helpers that many views share."""

from collections.abc import Iterable
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

ROWS_PER_PAGE = 50
TYPE_AHEAD_ROWS = 20


def redirect_back(request: HttpRequest, fallback: str = "/") -> HttpResponse:
    for url in (request.POST.get("next", ""), request.headers.get("Referer", "")):
        is_path_or_url = url.startswith(("/", "http://", "https://")) and url.isprintable()
        if is_path_or_url and url_has_allowed_host_and_scheme(url, {request.get_host()}):
            return redirect(url)
    return redirect(fallback)


def url_with(name: str, *args: object, **query: Any) -> str:
    return reverse(name, args=args, query=query)


def page_of(request: HttpRequest, rows: Any, per_page: int = ROWS_PER_PAGE) -> Page:
    return Paginator(rows, per_page).get_page(request.GET.get("page"))


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def ids_in(data: QueryDict, name: str) -> list[int]:
    return [int(value) for value in data.getlist(name) if value.isdecimal() and len(value) < 19]


def id_in(data: QueryDict, name: str) -> int:
    """Read an id from a request's data. An absent or malformed one gives 0, which no row has."""
    return next(iter(ids_in(data, name)), 0)


def type_ahead(rows: Iterable[Any]) -> JsonResponse:
    return JsonResponse({"results": [{"value": row.pk, "text": str(row)} for row in rows]})
