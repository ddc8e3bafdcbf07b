"""Decides which staff may do what, and in which sublibraries."""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, Self, TypeVar, cast

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _

from library.models import Role, StaffProfile, Sublibrary

FILTER_SESSION_KEY = "sublibrary_filter"
View = Callable[..., HttpResponseBase]
Row = TypeVar("Row", bound=models.Model)


class Staff:
    """Holds a logged-in user, the sublibraries they may see, and those ticked in the top bar."""

    def __init__(self, user: User, chosen: list[int] | None = None) -> None:
        self.user = user
        self.role = Role.ADMINISTRATOR if user.is_superuser else Role.VIEWER
        self.limit: set[int] | None = None
        self._chosen = set(chosen or ())
        if not user.is_superuser:
            rows = StaffProfile.objects.filter(user=user).values_list("role", "sublibraries")
            for role, sublibrary in rows:
                self.role = Role(role)
                if sublibrary and role != Role.ADMINISTRATOR:
                    self.limit = {sublibrary, *(self.limit or ())}

    @property
    def is_clerk(self) -> bool:
        return self.role >= Role.CLERK

    @property
    def is_manager(self) -> bool:
        return self.role >= Role.MANAGER

    @cached_property
    def sublibraries(self) -> models.QuerySet[Sublibrary]:
        everything = Sublibrary.objects.all()
        return everything if self.limit is None else everything.filter(pk__in=self.limit)

    @cached_property
    def chosen(self) -> list[Sublibrary]:
        return [each for each in self.sublibraries if each.pk in self._chosen]

    @property
    def shown(self) -> set[int] | None:
        return {each.pk for each in self.chosen} if self._chosen and self.chosen else self.limit

    def may_use(self, sublibrary_id: int | None) -> bool:
        return self.limit is None or sublibrary_id in self.limit


class BySublibrary(models.QuerySet[Row]):
    """This queryset narrows rows that belong to a sublibrary to those that staff may see."""

    sublibrary_path = "sublibrary"

    def in_sublibraries(self, ids: set[int]) -> Self:
        return self.filter(**{f"{self.sublibrary_path}__in": ids})

    def allowed(self, staff: Staff) -> Self:
        return self.all() if staff.limit is None else self.in_sublibraries(staff.limit)

    def shown(self, staff: Staff) -> Self:
        """Return the rows that this user may see, narrowed by the filter in the top bar."""
        return self.all() if staff.shown is None else self.in_sublibraries(staff.shown)


class StaffRequest(HttpRequest):
    user: User
    staff: Staff


def staff_of(request: HttpRequest) -> Staff:
    request = cast(StaffRequest, request)
    if not hasattr(request, "staff"):
        request.staff = Staff(request.user, request.session.get(FILTER_SESSION_KEY))
    return request.staff


def requires(role: Role, *, to_change: Role | None = None) -> Callable[[View], View]:
    """Make a view demand one role to open it and, optionally, another to post to it."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            needed = role if request.method in ("GET", "HEAD") else to_change or role
            if staff_of(request).role < needed:
                raise PermissionDenied(
                    _("This needs the role “%(role)s”.") % {"role": needed.label}
                )
            return view(request, *args, **kwargs)

        guarded.roles = (role, to_change or role)  # type: ignore[attr-defined]
        return guarded

    return guard


def staff_context(request: HttpRequest) -> dict[str, Any]:
    logged_in = hasattr(request, "user") and request.user.is_authenticated
    return {"staff": staff_of(request) if logged_in else None, "demo": settings.DEMO}
