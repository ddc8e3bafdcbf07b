"""This module finds out who calls the API, and whether their role is enough."""

from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _
from ninja.errors import HttpError
from ninja.security import HttpBearer

from library.access import Staff, View
from library.models import Role
from library.token_secrets import user_of
from serials.api.errors import problem


class ApiRequest(HttpRequest):
    auth: Staff


class Token(HttpBearer):
    """Authenticates a call by its token. A session never counts, so no CSRF check is needed."""

    def __init__(self, role: Role) -> None:
        super().__init__()
        self.role = role

    def authenticate(self, request: HttpRequest, token: str) -> Staff | None:
        if not (user := user_of(token.strip())):
            return None
        staff = Staff(user)
        if staff.role < self.role:
            raise HttpError(403, _("This needs the role “%(role)s”.") % {"role": self.role.label})
        return staff


def needs_login_or_token(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        if request.user.is_authenticated or Token(Role.VIEWER)(request):
            return view(request, **kwargs)
        return problem(401, _("Log in to Serialdesk first, or send a valid token."))

    return guarded
