"""These views show readers the library's holdings, without a login."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db.models import Case, Exists, OuterRef, QuerySet, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from library.models import LibrarySettings
from library.plain_text import one_line
from library.text import has_words
from library.web import page_of
from serials.identifiers import issn_shaped
from serials.models import HoldingsRecord, Item, Title
from serials.models.items import is_out
from serials.services.search import LONGEST_QUERY
from serials.services.statements import Place, Statement, holdings_of, statements_in

TITLES_PER_PAGE = 20
LATEST_ISSUES = 12
_MOST_COPIES = 200
View = Callable[..., HttpResponse]


def _public(view: View) -> View:
    """Open a view to everyone and pass it the library's settings, or answer 404 if it is off."""

    @login_not_required
    @require_safe
    @wraps(view)
    def if_public(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        library = LibrarySettings.current()
        if not library.public_holdings:
            return render(request, "public/not_found.html", status=404)
        return view(request, library, **kwargs)

    return if_public


@_public
def search(request: HttpRequest, library: LibrarySettings) -> HttpResponse:
    query = one_line(request.GET.get("q", "")[:LONGEST_QUERY])
    page = page_of(request, _matching(query), TITLES_PER_PAGE)
    context = {"library": library, "query": query, "page": page, "rows": _held(list(page))}
    return render(request, "public/search.html", context)


@_public
def title(request: HttpRequest, library: LibrarySettings, title_id: int) -> HttpResponse:
    if not (found := _titles().filter(pk=title_id).first()):
        return render(request, "public/not_found.html", {"library": library}, status=404)
    statements = _held([found])[0][1]
    context = {"title": found, "statements": statements, "issues": _latest_issues(found)}
    return render(request, "public/title.html", {"library": library, **context})


def _titles() -> QuerySet[Title]:
    """Return the titles of which something is held, leaving out those that are only on order."""
    items = Item.objects.filter(title=OuterRef("pk"), state__in=Item.ON_SHELF)
    records = HoldingsRecord.objects.filter(title=OuterRef("pk")).exclude(
        statement="", supplements_statement="", indexes_statement="", entries=None
    )
    return Title.objects.filter(Exists(items) | Exists(records)).defer("source_record")


def _matching(query: str) -> QuerySet[Title]:
    if not query:
        return _titles()
    if issn := issn_shaped(query):
        return _titles().filter(issn=issn)
    found = _titles().filter(has_words("search_text", query))
    if found.exists():
        return found
    return _titles().filter(has_words("search_text", query, anywhere=True))


def _held(titles: list[Title]) -> list[tuple[Title, list[Statement]]]:
    return [
        (each.title, [s for s in statements_in(each) if s.main or s.supplements or s.indexes])
        for each in holdings_of(titles)
    ]


def _latest_issues(title: Title) -> list[dict[str, object]]:
    """List the latest loose issues, and for each location whether any copy is on the shelf."""
    items = (
        title.items.loose()
        .annotate(out=Case(When(is_out(), then=True), default=False))
        .select_related("issue", "sublibrary", "collection")
        .order_by("-issue__era", "-issue__sort_key", "issue", "sublibrary__code", "pk")
    )
    issues: dict[int, tuple[str, dict[str, bool]]] = {}
    for item in items[:_MOST_COPIES]:
        places = issues.setdefault(item.issue_id, (item.issue.description, {}))[1]
        place = str(Place(item.sublibrary, item.collection, item.call_number))
        places[place] = places.get(place, False) or not item.out  # type: ignore[attr-defined]
    latest = list(issues.values())[:LATEST_ISSUES]
    return [{"name": name, "places": list(places.items())} for name, places in latest]
