from typing import Any

from axes.backends import AxesStandaloneBackend
from django.http import HttpRequest


class Throttle(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """Throttle logins from the web. A script's check has no request, and is not throttled."""
        if request is not None:
            super().authenticate(request, **credentials)
