"""This module holds the decorator and the rendering that the tabs of a title's page share."""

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
    """Make a view check the role, take the title for its id, and lock it for a POST that saves."""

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
    """Render a tab of the title's page. The template's folder names the tab marked as current."""
    tab = template.partition("/")[0]
    return render(request, template, {"title": title, "tab": tab, **context})
