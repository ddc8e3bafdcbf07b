"""What the tabs of a title's page share."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from library.access import StaffRequest, View, requires
from library.models import Role
from serials.models import Title
from serials.services.locks import changing


def is_preview(request: StaffRequest) -> bool:
    return "HX-Request" in request.headers


def title_view(
    role: Role, *, to_change: Role | None = None, previews: bool = False
) -> Callable[[View], View]:
    """Passes the title in place of its id, and holds its lock through a POST that is no preview."""

    def decorate(view: View) -> View:
        @requires(role, to_change=to_change)
        @wraps(view)
        def with_title(request: StaffRequest, title_id: int, **kwargs: Any) -> Any:
            is_change = request.method == "POST" and not (previews and is_preview(request))
            with changing(title_id) if is_change and title_id < 2**63 else nullcontext():
                title = get_object_or_404(Title.objects.defer("source_record"), pk=title_id)
                return view(request, title, **kwargs)

        return with_title

    return decorate


def render_tab(request: StaffRequest, title: Title, template: str, **context: Any) -> HttpResponse:
    """The template's folder names the tab that is marked as current."""
    tab = template.partition("/")[0]
    return render(request, template, {"title": title, "tab": tab, **context})
