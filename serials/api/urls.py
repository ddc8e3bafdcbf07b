"""This module lists the API's routes, none of which answers with a redirect or an error page."""

from functools import wraps
from typing import Any, cast

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern, include, path, re_path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from library.access import View
from serials.api.errors import problem
from serials.api.root import api


def no_such_path(request: HttpRequest) -> HttpResponseBase:
    message = _("The API has no such path. Its reference is at %(path)s.")
    return problem(404, message % {"path": reverse("api:openapi-view")})


def for_programs(view: View) -> View:
    """Exempt an API view from the login and CSRF checks, and answer a wrong method in JSON."""

    @wraps(view)
    def answer(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        response = view(request, **kwargs)
        if response.status_code != 405:
            return response
        refused = problem(405, _("This path takes %(method)s.") % {"method": response["Allow"]})
        refused["Allow"] = response["Allow"]
        return refused

    return login_not_required(csrf_exempt(never_cache(answer)))


routes, application, namespace = api.urls
for route in cast(list[URLPattern], routes):
    route.callback = for_programs(no_such_path if route.name == "api-root" else route.callback)

urlpatterns = [
    path("", include((routes, application), namespace)),
    re_path("", for_programs(no_such_path)),
]
