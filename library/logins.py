from typing import Any

from axes.backends import AxesStandaloneBackend
from django.contrib.auth import views as auth
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect


class Throttle(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """Throttle logins from the web. A script's check has no request, and is not throttled."""
        if request is not None:
            super().authenticate(request, **credentials)


class LoginView(auth.LoginView):
    template_name = "account/login.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Send a tab that was waiting here on its way, if its user has logged in in another."""
        if request.user.is_authenticated and (onward := self.get_redirect_url()):
            return HttpResponseRedirect(onward)
        return super().get(request, *args, **kwargs)
